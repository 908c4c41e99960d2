#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/model/materials.hpp"

/// A plan for people. For a single plan, pass `{{material, plan}}`; the material may be empty.
namespace cutplan {

/// What stands above a plan, such as `{"Plan 17", {{"Machine", "saw-1"}, {"State", "running"}}}`. Raw text.
struct Heading {
    std::string title{};
    std::vector<std::pair<std::string, std::string>> facts{};
    /// For each pattern of a released plan, the id that its remnant gets; empty where there is none.
    std::vector<std::string> remnant_ids{};
    /// What another setting would gain; they follow the totals.
    std::vector<std::string> hints{};
};

std::string plan_text(const ListPlan& parts, const Heading& heading = {});
/// One row for each cut and line.
std::string plan_csv(const ListPlan& parts);
/// A whole page that loads nothing and has no script. Its only styling is one `<style>` element.
std::string plan_html(const ListPlan& parts, const Heading& heading = {});

std::string front_text(const std::vector<ListPlan>& front, const Heading& heading = {});
/// As plan_csv, with the number of the plan in a first column.
std::string front_csv(const std::vector<ListPlan>& front);
std::string front_html(const std::vector<ListPlan>& front, const Heading& heading = {});

}  // namespace cutplan
