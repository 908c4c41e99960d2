#pragma once

#include "adapters/report/cut_sheet.hpp"
#include "adapters/report/table.hpp"

/// What a cut sheet says, in raw text, for the text and the HTML form alike.
namespace cutplan {

using Facts = std::vector<std::pair<std::string, std::string>>;

std::string count_text(Count count);
/// `1 pattern`, `1,200 patterns`.
std::string counted(Count count, std::string_view noun);
/// To two decimals: `60,000`, `1,070.25`.
std::string cost_text(Cost cost);

/// `10 × 6,000 mm`
std::string stock_phrase(const Pattern& pattern, Unit unit);
/// `Rest 144.5 mm: scrap`, for the pattern with this `seq`.
std::string rest_phrase(const Pattern& pattern, const Plan& plan, const Heading& heading, Count seq);
/// What the choice between the plans of a front is.
std::string front_advice(const std::vector<ListPlan>& front);

Facts machine_facts(const Plan& plan);
Facts total_facts(const ListPlan& parts);

/// Columns that are empty throughout are left out of these.
Table cuts_table(const Pattern& pattern, Unit unit);
Table stock_table(const ListPlan& parts);
Table missing_table(const ListPlan& parts, std::vector<Unplanned> Plan::*lines);
Table front_table(const std::vector<ListPlan>& front);

/// How to read the angles, and what is turned; none for a plan with only square ends.
std::vector<std::string> slant_notes(const ListPlan& parts);

}  // namespace cutplan
