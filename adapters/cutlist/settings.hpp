#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/length.hpp"

namespace cutplan {

/// What settles a cut list that does not speak for itself. Empty means: find it out, or ask.
struct CutListOptions {
    /// Of lengths that name no unit in their cell, row or header.
    std::optional<Unit> unit{};
    std::string decimal{};
    std::string separator{};
    std::string encoding{};
    std::string sheet{};
    std::vector<std::string> columns{};
    std::string rows{};
    std::vector<std::string> skip{};
    std::vector<std::string> keep{};
    std::string headings{};
    std::string blanks{};
    std::string times{};
    std::string dates{};
    std::string square{};
    std::string price_per{};
    std::string unpriced{};
    std::string uncounted{};
};

struct ReadingFlags {
    /// The name of a saved reading.
    std::string reading{};
    bool explain = false;
};

/// One option by its name, which is that of its flag without the dashes: `column` and `length=3`.
struct ListSetting {
    std::string name{};
    std::string value{};

    friend bool operator==(const ListSetting&, const ListSetting&) = default;
};

/// An option as the command line, the configuration and the pages know it. `unit` has neither member.
struct ListOption {
    const char* name;
    const char* value_name;
    const char* help;
    std::string CutListOptions::*one = nullptr;
    std::vector<std::string> CutListOptions::*many = nullptr;
    /// Whether it is about lists of pieces, and about lists of stock.
    bool for_pieces = true;
    bool for_stock = true;
};

std::span<const ListOption> list_options();

/// Sets an option, or adds to one that may be repeated. Throws InputError, with an empty path, for an unknown name or
/// a value that no list could take.
void apply_setting(CutListOptions& options, const ListSetting& setting);

/// A saved reading with what `given` says on top of it.
CutListOptions overridden(CutListOptions saved, const CutListOptions& given);

}  // namespace cutplan
