#pragma once

#include <string>
#include <vector>

#include "core/model/plan.hpp"
#include "core/model/problem.hpp"

namespace cutplan {

/// The part of a cut list that is of one material. Materials share no stock, so each is a problem of its own.
struct MaterialProblem {
    std::string material{};
    Problem problem{};
};

struct MaterialPlan {
    std::string material{};
    Plan plan{};
};

/// The plan for a whole cut list, one material after another. Never empty; all parts have the same unit and machine.
using ListPlan = std::vector<MaterialPlan>;

Summary total_summary(const ListPlan& parts);
bool is_complete(const ListPlan& parts);

/// Extends the trade-off of a list (empty at first) by that of one more material. Each next plan has fewer patterns
/// and costs more stock.
std::vector<ListPlan> extend_front(const std::vector<ListPlan>& front, const std::string& material,
                                   const std::vector<Plan>& plans);

}  // namespace cutplan
