#pragma once

#include <string>
#include <vector>

#include "adapters/json/writer.hpp"
#include "core/model/materials.hpp"

namespace cutplan {

/// Writes `cuts` into an open object: all with their ends, if any is slanted.
void write_cuts(JsonWriter& json, const Pattern& pattern, Unit unit);

/// Writes `unit`, `patterns`, `unplanned` and `summary` into an open object, to which the caller may add fields.
/// A share names its `order` and `label` where it has them.
void write_plan_fields(JsonWriter& json, const Plan& plan);

/// One indented plan for the whole list. Where it has materials, each pattern names its own.
std::string plan_json(const ListPlan& parts);
std::string front_json(const std::vector<ListPlan>& front);

}  // namespace cutplan
