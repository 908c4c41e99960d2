#pragma once

#include <CLI/CLI.hpp>

#include "adapters/cutlist/cut_list.hpp"

// The flags of the commands that read lists. What they fill must outlive the parsing.
namespace cutplan {

/// One flag for each option. With a `kind`, only those for that kind of list; with a `prefix`, such as `stock-`,
/// they are for a second file.
inline void add_cut_list_flags(CLI::App& command, CutListOptions& options, std::optional<ListOf> kind = std::nullopt,
                               const std::string& prefix = "") {
    for (const ListOption& option : list_options()) {
        if (kind && !(kind == ListOf::pieces ? option.for_pieces : option.for_stock)) {
            continue;
        }
        const std::string flag = "--" + prefix + option.name;
        const auto store = [&options, flag, name = option.name](const std::vector<std::string>& values) {
            for (const std::string& value : values) {
                read_at(flag, [&] { apply_setting(options, {name, value}); });
            }
        };
        CLI::Option* const added = command.add_option_function<std::vector<std::string>>(flag, store, option.help);
        added->type_name(option.value_name)
            ->group(prefix.empty() ? "Cut lists" : "Stock file")
            ->allow_extra_args(false);
        if (option.many == nullptr) {
            added->expected(1)->multi_option_policy(CLI::MultiOptionPolicy::Throw);
        }
    }
}

inline void add_reading_flags(CLI::App& command, ReadingFlags& flags) {
    command.add_option("--reading", flags.reading, "A reading that the configuration has saved; flags add to it")
        ->type_name("NAME")
        ->group("Cut lists");
    command.add_flag("--explain", flags.explain, "Say how each column and row is read, and do nothing else")
        ->group("Cut lists");
}

}  // namespace cutplan
