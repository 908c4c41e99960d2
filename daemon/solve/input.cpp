#include "daemon/solve/input.hpp"

#include <iostream>
#include <set>

#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"
#include "daemon/solve/flag_values.hpp"
#include "daemon/solve/list_stock.hpp"
#include "daemon/solve/list_unit.hpp"
#include "daemon/solve/printing.hpp"

namespace cutplan {
namespace {

/// Each material gets a copy of the common stock, and a search of its own.
constexpr std::size_t max_materials = 1'000;

ProblemFile read_json_problem(const InputFile& input, const CutListOptions& options, std::vector<Fault>& warnings) {
    const std::string text = decoded_text(input, options.encoding, warnings);
    ProblemFile file = read_at(input.name, [&] { return read_problem(text, options.unit.value_or(Unit::mm)); });
    if (options.unit && options.unit != file.problem.unit) {
        throw InputError{"invalid", "--unit", input.name + " is in " + std::string{unit_name(file.problem.unit)}};
    }
    for (const Fault& warning : file.warnings) {
        warnings.push_back({warning.code, input.name + ": " + warning.path, warning.message});
    }
    return file;
}

Length longest_of(const std::vector<Stock>& stock) {
    Length longest;
    for (const Stock& entry : stock) {
        longest = std::max(longest, entry.length);
    }
    return longest;
}

/// Reads both files before it refuses either, so that one refusal has every doubt.
class InputReader {
public:
    InputReader(const SolveOptions& options, std::vector<Fault>& warnings)
        : options_{options}, flags_{with_saved_readings(options.lists)}, warnings_{warnings} {}

    ReadProblem read() {
        const InputFile input = read_files();
        if (is_json(input)) {
            read_.file = read_json_problem(input, flags_.pieces, warnings_);
        } else {
            read_lines(input);
        }
        if (!options_.stock.empty() || !options_.stock_file.empty()) {
            replace_stock();
        }
        const std::vector<Stock>& stock = read_.file.problem.stock;
        if (pieces_) {
            doubt_assumed_millimetres(*pieces_, stock.empty() ? std::nullopt : std::optional{longest_of(stock)});
        }
        report();
        if (stock.empty() && !flags_.reading.explain) {
            throw InputError{"missing", input.name + ": stock", "there is none; give its length, as in --stock 6000"};
        }
        return std::move(read_);
    }

private:
    [[nodiscard]] InputFile read_files() const {
        std::vector<std::string> paths{options_.file};
        paths.insert(paths.end(), flags_.more_files.begin(), flags_.more_files.end());
        std::vector<InputFile> files = read_input_files(paths);
        if (files.size() > 1) {
            throw InputError{"invalid", files.front().name, "is planned by itself; only DSTV files can be several"};
        }
        return std::move(files.front());
    }

    void read_lines(const InputFile& input) {
        CutListOptions how = flags_.pieces;
        how.unit = flags_.list_unit ? flags_.list_unit : how.unit;
        const CutList& list =
            pieces_.emplace(read_cut_list(input, how, {.has_kerf = !options_.overrides.at("--kerf").empty()}));
        Problem& problem = read_.file.problem;
        problem.unit = list.account.doubts.empty() ? working_unit(list, options_, flags_.pieces.unit, warnings_)
                                                   : flags_.pieces.unit.value_or(Unit::mm);
        for (const CutListRow& row : list.rows) {
            problem.lines.push_back({.id = row.id,
                                     .length = row.length,
                                     .quantity = row.quantity.value_or(1),
                                     .max_quantity = row.max_quantity,
                                     .label = row.label,
                                     .order = row.order,
                                     .min_quantity = row.min_quantity,
                                     .ends = row.ends,
                                     .profile = row.profile});
            read_.file.line_materials.push_back(row.material);
            read_.line_sections.try_emplace(row.material, row.section);
        }
    }

    void replace_stock() {
        Problem& problem = read_.file.problem;
        problem.stock.clear();
        read_.file.stock_materials.clear();
        read_.names_are_loose = true;
        std::vector<Stock> flagged;
        for (const std::string& text : options_.stock) {
            flagged.push_back(read_at("--stock", [&] { return StockFlag{text}.stock("", problem.unit); }));
        }
        if (!options_.stock_file.empty()) {
            read_stock_file(longest_of(flagged));
        }
        for (std::size_t index = 0; index < flagged.size(); ++index) {
            Stock& stock = flagged[index];
            stock.id = std::to_string(problem.stock.size() + 1);
            while (std::any_of(problem.stock.begin(), problem.stock.end(),
                               [&](const Stock& old) { return old.id == stock.id; })) {
                stock.id += '+';
            }
            problem.stock.push_back(stock);
            read_.file.stock_materials.push_back(StockFlag{options_.stock[index]}.material);
        }
        if (problem.stock.size() > limits::max_stock_entries) {
            throw InputError{"too_large", "--stock",
                             "the limit is " + std::to_string(limits::max_stock_entries) + " entries"};
        }
    }

    void read_stock_file(Length other_stock) {
        ProblemFile& file = read_.file;
        const CutListOptions how =
            overridden({.unit = file.problem.unit, .decimal = flags_.pieces.decimal}, flags_.stock);
        ListPurpose purpose{.kind = ListOf::stock,
                            .wanted_materials = {file.line_materials.begin(), file.line_materials.end()},
                            .other_stock = other_stock};
        purpose.wanted_materials.erase("");
        CutList& list = stock_.emplace(read_cut_list(read_input_file(options_.stock_file), how, purpose));
        for (const CutListRow& row : list.rows) {
            file.problem.stock.push_back(
                {row.id, row.length, row.quantity, row.cost.value_or(Cost::of_length(row.length, file.problem.unit))});
            file.stock_materials.push_back(row.material);
            read_.stock_sections.push_back(row.section);
        }
        if (list.has_bare_lengths && !flags_.stock.unit) {
            list.account.unit_reason = "like the pieces";
            doubt_stock_unit(list, file.problem);
        }
    }

    void report() {
        const Advice advice = has_bare_lengths(options_) ? Advice::list_unit_flags : Advice::flags;
        std::vector<Fault> doubts;
        std::string text;
        for (const auto& [list, how] : {std::pair{&pieces_, advice}, {&stock_, Advice::stock_flags}}) {
            if (!*list) {
                continue;
            }
            const ListAccount& account = (*list)->account;
            const std::vector<Fault> faults = doubts_as_faults(account, how);
            doubts.insert(doubts.end(), faults.begin(), faults.end());
            text += flags_.reading.explain ? (text.empty() ? "" : "\n") + account_text(account) : summary_text(account);
            warnings_.insert(warnings_.end(), account.warnings.begin(), account.warnings.end());
        }
        if (flags_.reading.explain) {
            print_result(text.empty() ? "A JSON problem is read as it stands.\n" : text);
        }
        if (!doubts.empty()) {
            throw InputError{std::move(doubts)};
        }
        std::cerr << (flags_.reading.explain ? "" : text);
    }

    const SolveOptions& options_;
    ListFlags flags_;
    std::vector<Fault>& warnings_;
    ReadProblem read_;
    std::optional<CutList> pieces_;
    std::optional<CutList> stock_;
};

/// The planner passes over a start that it cannot use, and a mistyped id would be hard to find.
void warn_of_foreign_start(const Problem& problem, std::vector<Fault>& warnings) {
    std::set<std::string> stock;
    std::set<Length> lengths;
    for (const Stock& entry : problem.stock) {
        stock.insert(entry.id);
    }
    for (const Line& line : problem.lines) {
        lengths.insert(line.length);
    }
    const auto is_foreign = [&](const StartCut& cut) { return !lengths.contains(cut.length); };
    for (std::size_t index = 0; index < problem.start.size(); ++index) {
        const StartPattern& pattern = problem.start[index];
        if (!stock.contains(pattern.stock) || std::any_of(pattern.cuts.begin(), pattern.cuts.end(), is_foreign)) {
            warnings.push_back({"start", "start[" + std::to_string(index) + "]",
                                "has a stock id or a length that the problem does not have"});
        }
    }
}

std::vector<MaterialProblem> split_by_material(const ReadProblem& read) {
    const ProblemFile& file = read.file;
    const Problem& whole = file.problem;
    std::vector<MaterialProblem> parts;
    std::map<std::string, std::size_t> places;
    for (std::size_t index = 0; index < whole.lines.size(); ++index) {
        const auto [place, is_new] = places.try_emplace(file.line_materials[index], parts.size());
        if (is_new) {
            parts.push_back({place->first,
                             {.unit = whole.unit,
                              .machine = whole.machine,
                              .surplus = whole.surplus,
                              .shortfall = whole.shortfall,
                              .profile = whole.profile}});
        }
        parts[place->second].problem.lines.push_back(whole.lines[index]);
    }
    if (parts.size() > max_materials) {
        throw InputError{
            "too_large", "",
            "the list has more than the limit of " + grouped_text(std::to_string(max_materials)) + " materials"};
    }
    for (std::size_t index = 0; index < whole.start.size(); ++index) {
        const auto place = parts.size() == 1 ? places.begin() : places.find(file.start_materials[index]);
        if (place != places.end()) {
            parts[place->second].problem.start.push_back(whole.start[index]);
        }
    }
    hand_out_stock(read, parts);
    return parts;
}

}  // namespace

std::vector<MaterialProblem> read_problems(const SolveOptions& options, std::vector<Fault>& warnings) {
    ReadProblem read = InputReader{options, warnings}.read();
    if (options.lists.reading.explain) {
        return {};
    }
    for (const OverrideFlag& flag : override_flags()) {
        if (const std::string& text = options.overrides.at(flag.name); !text.empty()) {
            read_at(flag.name, [&] { flag.apply(text, read.file.problem); });
        }
    }
    warn_of_foreign_start(read.file.problem, warnings);
    return split_by_material(read);
}

}  // namespace cutplan
