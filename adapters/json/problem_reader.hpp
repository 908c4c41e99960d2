#pragma once

#include <string>
#include <vector>

#include "core/model/input_error.hpp"
#include "core/model/materials.hpp"

namespace cutplan {

/// A problem as a file states it, before it is split by material. Its stock may be empty.
struct ProblemFile {
    Problem problem{};
    /// One for each of the problem's lines, stock entries and start patterns; empty where none is named.
    std::vector<std::string> line_materials{};
    std::vector<std::string> stock_materials{};
    std::vector<std::string> start_materials{};
    std::vector<Fault> warnings{};
};

class JsonField;

/// The `machine` keys of a problem; those that are left out stay as `known`. Faults go to the field's reader.
Machine read_machine_limits(const JsonField& field, Unit unit, const Machine& known);

/// Reads a problem, or an order as `submit` takes it. `unit` stands in where the document names none.
/// Throws InputError with every fault. An unknown key is one if it may have been meant as a limit, else a warning.
ProblemFile read_problem(std::string_view bytes, Unit unit = Unit::mm);

}  // namespace cutplan
