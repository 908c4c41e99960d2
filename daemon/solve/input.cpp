#include "daemon/solve/input.hpp"

#include <set>

#include "adapters/cutlist/spelling.hpp"
#include "adapters/json/problem_reader.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"
#include "daemon/solve/flag_values.hpp"
#include "daemon/solve/list_unit.hpp"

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

CutList read_list(const InputFile& input, const CutListOptions& options, ListOf kind, std::vector<Fault>& warnings) {
    CutList list = read_cut_list(input, options, kind);
    warnings.insert(warnings.end(), list.warnings.begin(), list.warnings.end());
    return list;
}

ProblemFile read_listed_problem(const InputFile& input, const SolveOptions& options, std::vector<Fault>& warnings) {
    const CutList list = read_list(input, options.list, ListOf::pieces, warnings);
    ProblemFile file;
    file.problem.unit = working_unit(list, options, warnings);
    for (const CutListRow& row : list.rows) {
        file.problem.lines.push_back({.id = row.id,
                                      .length = row.length,
                                      .quantity = row.quantity.value_or(1),
                                      .max_quantity = row.max_quantity,
                                      .label = row.label,
                                      .order = row.order});
        file.line_materials.push_back(row.material);
    }
    return file;
}

/// Stock from flags or another file may spell a material a little differently from the lines.
void spell_as_lines(ProblemFile& file) {
    std::map<std::string, std::set<std::string>> spellings;
    for (const std::string& material : file.line_materials) {
        spellings[material_key(material)].insert(material);
    }
    for (std::string& material : file.stock_materials) {
        const std::set<std::string>& alike = spellings[material_key(material)];
        material = alike.size() == 1 ? *alike.begin() : material;
    }
}

void replace_stock(const SolveOptions& options, ProblemFile& file, std::vector<Fault>& warnings) {
    Problem& problem = file.problem;
    problem.stock.clear();
    file.stock_materials.clear();
    if (!options.stock_file.empty()) {
        const CutListOptions how{.unit = problem.unit, .decimal = options.list.decimal};
        for (const CutListRow& row :
             read_list(read_input_file(options.stock_file), how, ListOf::stock, warnings).rows) {
            problem.stock.push_back(
                {row.id, row.length, row.quantity, row.cost.value_or(Cost::of_length(row.length, problem.unit))});
            file.stock_materials.push_back(row.material);
        }
    }
    for (const std::string& text : options.stock) {
        std::string id = std::to_string(problem.stock.size() + 1);
        while (
            std::any_of(problem.stock.begin(), problem.stock.end(), [&](const Stock& old) { return old.id == id; })) {
            id += '+';
        }
        const StockFlag flag{text};
        problem.stock.push_back(read_at("--stock", [&] { return flag.stock(id, problem.unit); }));
        file.stock_materials.push_back(flag.material);
    }
    if (problem.stock.size() > limits::max_stock_entries) {
        throw InputError{"too_large", "--stock",
                         "the limit is " + std::to_string(limits::max_stock_entries) + " entries"};
    }
}

/// Stock of no material serves each one. Lines of no material take any stock, if that is all of one kind.
void hand_out_stock(const ProblemFile& file, MaterialProblem& part, std::size_t materials) {
    const std::vector<std::string>& named = file.stock_materials;
    const bool one_kind = std::adjacent_find(named.begin(), named.end(), std::not_equal_to{}) == named.end();
    const bool takes_any = materials == 1 && part.material.empty() && one_kind;
    for (std::size_t index = 0; index < named.size(); ++index) {
        const Stock& stock = file.problem.stock[index];
        if (named[index].empty() && stock.quantity && materials > 1) {
            throw InputError{"ambiguous", "stock " + printable(stock.id),
                             "is counted, and the list has several materials; say which it is, with its \"material\" "
                             "or as --stock MATERIAL=LENGTHxQUANTITY"};
        }
        if (named[index].empty() || named[index] == part.material || takes_any) {
            part.problem.stock.push_back(stock);
        }
    }
    if (part.problem.stock.empty()) {
        throw InputError{"missing", "stock",
                         part.material.empty() ? "names materials, but some lines name none"
                                               : "there is none of the material " + in_quotes(part.material) +
                                                     "; give it as --stock MATERIAL=LENGTH"};
    }
}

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

std::vector<MaterialProblem> split_by_material(const ProblemFile& file) {
    const Problem& whole = file.problem;
    std::vector<MaterialProblem> parts;
    std::map<std::string, std::size_t> places;
    for (std::size_t index = 0; index < whole.lines.size(); ++index) {
        const auto [place, is_new] = places.try_emplace(file.line_materials[index], parts.size());
        if (is_new) {
            parts.push_back({place->first, {.unit = whole.unit, .machine = whole.machine, .surplus = whole.surplus}});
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
    for (MaterialProblem& part : parts) {
        hand_out_stock(file, part, parts.size());
    }
    return parts;
}

}  // namespace

std::vector<MaterialProblem> read_problems(const SolveOptions& options, std::vector<Fault>& warnings) {
    const InputFile input = read_input_file(options.file);
    ProblemFile file = is_json(input) ? read_json_problem(input, options.list, warnings)
                                      : read_listed_problem(input, options, warnings);
    if (!options.stock.empty() || !options.stock_file.empty()) {
        replace_stock(options, file, warnings);
        spell_as_lines(file);
    }
    if (file.problem.stock.empty()) {
        throw InputError{"missing", input.name + ": stock", "there is none; give its length, as in --stock 6000"};
    }
    for (const OverrideFlag& flag : override_flags()) {
        if (const std::string& text = options.overrides.at(flag.name); !text.empty()) {
            read_at(flag.name, [&] { flag.apply(text, file.problem); });
        }
    }
    warn_of_foreign_start(file.problem, warnings);
    return split_by_material(file);
}

}  // namespace cutplan
