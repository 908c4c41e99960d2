#pragma once

#include <CLI/CLI.hpp>

#include "adapters/cutlist/cut_list.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {

/// The flags of every command that reads a cut list. `options` must outlive the parsing.
inline void add_cut_list_flags(CLI::App& command, CutListOptions& options) {
    const auto describe = [](CLI::Option* option, const char* value) { option->type_name(value)->group("Cut lists"); };
    describe(command.add_option_function<std::string>(
                 "--unit",
                 [&options](const std::string& name) {
                     options.unit = read_at("--unit", [&] { return require_unit(name); });
                 },
                 "Unit of lengths that name none: mm (default), cm, m, in or ft"),
             "UNIT");
    describe(command
                 .add_option("--column", options.columns,
                             "Which column holds a field, by header or number: length=Cut, quantity=3, label=none")
                 ->allow_extra_args(false),
             "FIELD=NAME");
    describe(command.add_option("--decimal", options.decimal, "The decimal mark: point or comma"), "MARK");
    describe(command.add_option("--separator", options.separator, "What stands between cells: one character, or tab"),
             "CHAR");
    describe(command.add_option("--encoding", options.encoding, "The text's encoding, such as windows-1250"), "NAME");
    describe(command.add_option("--rows", options.rows, "The rows that hold the list, such as 5-40"), "FIRST-LAST");
    describe(command.add_option("--sheet", options.sheet, "The sheet of a workbook, by name or number"), "SHEET");
}

}  // namespace cutplan
