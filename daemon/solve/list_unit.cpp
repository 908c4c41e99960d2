#include "daemon/solve/list_unit.hpp"

#include <set>

#include "adapters/cutlist/table/length_column.hpp"
#include "core/model/length_text.hpp"
#include "daemon/solve/flag_values.hpp"

namespace cutplan {
namespace {

/// Hardly any stock is 2,000 inches or centimetres long.
constexpr Length surely_millimetres = Length::from_mm(2000);

struct StockFlagUnits {
    std::set<Unit> named;
    /// The largest bare number, taken as millimetres.
    Length longest_bare;
    Length longest;

    explicit StockFlagUnits(const std::vector<std::string>& flags) {
        for (const std::string& text : flags) {
            const StockFlag flag{text};
            const Length length = read_at("--stock", [&] { return parse_positive_length(flag.length, Unit::mm); });
            longest = std::max(longest, length);
            if (const std::optional<Unit> unit = own_unit(flag.length)) {
                named.insert(*unit);
            } else {
                longest_bare = std::max(longest_bare, length);
            }
        }
    }
};

[[noreturn]] void refuse_unit(const std::string& flag, const std::string& doubt) {
    throw InputError{"ambiguous", flag, doubt + "; say which with --unit"};
}

void check_assumed_millimetres(const StockFlagUnits& stock, Length longest_piece, std::vector<Fault>& warnings) {
    if (stock.named.contains(Unit::in) || stock.named.contains(Unit::ft)) {
        throw InputError{"ambiguous", "--stock",
                         "is in inches or feet, but the list names no unit; give it with --unit, or with --list-unit "
                         "if other flags have another"};
    }
    if (longest_piece * 100 < stock.longest) {
        warnings.push_back({"unit", "",
                            "the list names no unit, so its longest piece is read as " +
                                readable_text(longest_piece, Unit::mm) + "; --unit changes that"});
    }
}

const OverrideFlag* bare_machine_length(const SolveOptions& options) {
    for (const OverrideFlag& flag : override_flags()) {
        const std::string& text = options.overrides.at(flag.name);
        if (flag.value_name == std::string_view{"LENGTH"} && !own_unit(text) &&
            text.find_first_of("123456789") != std::string::npos) {
            return &flag;
        }
    }
    return nullptr;
}

}  // namespace

bool has_bare_lengths(const SolveOptions& options) {
    return StockFlagUnits{options.stock}.longest_bare > Length{} || bare_machine_length(options) != nullptr ||
           !options.stock_file.empty();
}

void doubt_stock_unit(CutList& stock, const Problem& problem) {
    Length longest;
    for (const CutListRow& row : stock.rows) {
        longest = std::max(longest, row.length);
    }
    const auto is_far_longer = [&](const Line& line) { return line.length > longest * 4; };
    const bool too_short = std::all_of(problem.lines.begin(), problem.lines.end(), is_far_longer);
    const bool too_long =
        problem.unit != Unit::mm && longest.nm() / length_of(problem.unit).nm() >= surely_millimetres.nm() / 1'000'000;
    if (longest > Length{} && !problem.lines.empty() && (too_short || too_long)) {
        stock.account.doubts.push_back(
            {.question = "names no unit, and its longest would be " + readable_text(longest, problem.unit),
             .choices = too_long ? unit_choices({Unit::mm, problem.unit})
                                 : unit_choices({Unit::m, Unit::ft, Unit::in, problem.unit})});
    }
}

Unit working_unit(const CutList& list, const SolveOptions& options, std::optional<Unit> given,
                  std::vector<Fault>& warnings) {
    const StockFlagUnits stock{options.stock};
    Length longest_piece;
    for (const CutListRow& row : list.rows) {
        longest_piece = std::max(longest_piece, row.length);
    }
    if (given == Unit::in && stock.longest_bare >= surely_millimetres && longest_piece <= stock.longest_bare) {
        const std::string figure = decimal_text(stock.longest_bare, Unit::mm);
        throw InputError{"ambiguous", "--stock",
                         "--unit is for flags too; write " + figure + "mm, or " + figure + "in if it is that long"};
    }
    if (given) {
        return *given;
    }
    if (list.assumes_mm) {
        check_assumed_millimetres(stock, longest_piece, warnings);
    }
    if (list.unit == Unit::mm || list.assumes_mm || stock.named.contains(Unit::mm)) {
        return Unit::mm;
    }
    const std::string list_unit = list.unit == Unit::in ? "inches" : std::string{unit_name(list.unit)};
    const std::string choice = " could be in mm, or in " + list_unit + " like the list";
    if (stock.longest_bare == Length{}) {
        if (const OverrideFlag* flag = bare_machine_length(options); flag != nullptr && list.unit != Unit::in) {
            refuse_unit(flag->name, in_quotes(options.overrides.at(flag->name)) + choice);
        }
        return list.unit;
    }
    const bool fits_as_mm = longest_piece <= stock.longest_bare;
    if (fits_as_mm != (stock.longest_bare >= surely_millimetres)) {
        refuse_unit("--stock", decimal_text(stock.longest_bare, Unit::mm) + choice);
    }
    warnings.push_back({"unit", "",
                        "the list is in " + list_unit + ", and the flags' lengths are read in " +
                            (fits_as_mm ? "mm" : list_unit) + "; --unit settles it"});
    return fits_as_mm ? Unit::mm : list.unit;
}

}  // namespace cutplan
