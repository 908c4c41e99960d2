#include "adapters/json/problem_reader.hpp"

#include <array>
#include <set>

#include "adapters/json/ends_fields.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

void know_keys(const JsonField& object, std::initializer_list<std::string_view> keys) {
    for (const std::string_view key : keys) {
        object[key];
    }
}

Fraction read_part(const JsonField& field, Fraction (*parse)(std::string_view)) {
    const std::optional<std::string> text = field.present() ? field.text() : std::nullopt;
    try {
        return text && !text->empty() ? parse(*text) : Fraction{};
    } catch (const InputError& error) {
        field.fail(error.faults().front().code, error.faults().front().message);
        return {};
    }
}

Machine read_machine(const JsonField& field, Unit unit) {
    // In an order, `machine` is a name.
    if (field.present() && field.raw()->kind == JsonValue::Kind::string) {
        return {};
    }
    know_keys(field, {"id", "name", "materials", "feedback"});
    return read_machine_limits(field, unit, {});
}

/// Hands out ids, by position where there is none, and notes a fault for one that is taken within its scope.
class UniqueIds {
public:
    std::string next(const JsonField& entry, const std::string& scope) {
        ++position_;
        std::string id = entry["id"].id().value_or(std::to_string(position_));
        if (!taken_.emplace(scope, id).second) {
            entry["id"].fail("duplicate_id", "the id " + in_quotes(id) + " is taken by an earlier entry" +
                                                 (entry["id"].present() ? "" : " (a missing id is the position)"));
        }
        return id;
    }

private:
    std::size_t position_ = 0;
    std::set<std::pair<std::string, std::string>> taken_;
};

void read_stock(const JsonField& field, ProblemFile& file) {
    const Unit unit = file.problem.unit;
    UniqueIds ids;
    for (const JsonField& entry : field.items(0, limits::max_stock_entries)) {
        const std::string& material = file.stock_materials.emplace_back(entry["material"].id().value_or(""));
        const Length length = entry["length"].required().length(unit).value_or(Length{});
        file.problem.stock.push_back({.id = ids.next(entry, material),
                                      .length = length,
                                      .quantity = entry["quantity"].quantity(0),
                                      .cost = entry["cost"].cost().value_or(Cost::of_length(length, unit)),
                                      .profile = read_profile(entry, unit)});
    }
}

void read_lines(const JsonField& field, const std::string& material, ProblemFile& file) {
    const Unit unit = file.problem.unit;
    UniqueIds ids;
    for (const JsonField& entry : field.required().items(1, limits::max_lines)) {
        file.line_materials.push_back(entry["material"].id().value_or(material));
        Line& line = file.problem.lines.emplace_back();
        line.order = entry["order"].id().value_or("");
        line.id = ids.next(entry, line.order);
        line.length = entry["length"].required().length(unit).value_or(Length{});
        line.quantity = entry["quantity"].required().quantity().value_or(1);
        line.max_quantity = entry["max_quantity"].quantity(line.quantity);
        line.min_quantity = entry["min_quantity"].whole(0, line.quantity);
        line.label = entry["label"].text().value_or("");
        line.ends = read_ends(entry);
        line.profile = read_profile(entry, unit);
    }
}

/// A plan's own `patterns` will do as a start, so their other keys are known too.
void read_start(const JsonField& field, ProblemFile& file) {
    Problem& problem = file.problem;
    for (const JsonField& entry : field.items(0, max_json_values)) {
        know_keys(entry, {"seq", "stock_length", "rest", "remnant"});
        file.start_materials.push_back(entry["material"].id().value_or(""));
        StartPattern& pattern = problem.start.emplace_back();
        const bool one_stock = problem.stock.size() == 1;
        pattern.stock = (one_stock ? entry["stock"] : entry["stock"].required())
                            .id()
                            .value_or(one_stock ? problem.stock.front().id : "");
        pattern.repeat = entry["repeat"].required().quantity().value_or(1);
        for (const JsonField& cut : entry["cuts"].required().items(1, limits::max_lines)) {
            know_keys(cut, {"lines", "depth"});
            pattern.cuts.push_back({cut["length"].required().length(problem.unit).value_or(Length{}),
                                    cut["count"].required().quantity().value_or(1), read_ends(cut)});
        }
    }
}

/// What to write instead of a key that is no misspelling, but would still drop a limit if it were passed over.
std::string advice_on(const UnknownKey& unknown) {
    constexpr std::array machine_keys{"kerf",         "trim_start", "trim_end",      "max_pieces",
                                      "max_distinct", "max_waste",  "min_repeat",    "max_open_stacks",
                                      "min_remnant",  "setup_cost", "remnant_value", "max_angle"};
    const std::string key = ascii_lower(unknown.value->key);
    if (unknown.path.starts_with("machine.")) {
        std::string advice = "; a machine has";
        for (const std::string name : machine_keys) {
            advice += (name == machine_keys.front() ? " " : ", ") + name;
        }
        return advice;
    }
    for (const std::string name : machine_keys) {
        if (resembles_key(key, name) || unknown.value->find(name) != nullptr) {
            return " here; \"" + name + R"(" belongs in "machine")";
        }
    }
    const bool in_entry = unknown.path.starts_with("stock[") || unknown.path.starts_with("lines[");
    if (in_entry && (key == "unit" || key == "surplus" || key == "shortfall")) {
        return " here; it belongs at the top, and a length can carry its own unit, as in \"2.4 m\"";
    }
    if (unknown.path.starts_with("lines[") && (key == "angle" || key == "angles")) {
        return R"(; a line's angles go in "start_angle" and "end_angle")";
    }
    const bool counts = key == "qty" || key == "count" || key == "available" || key == "max_quantity";
    return counts && unknown.path.starts_with("stock[") ? R"(; how much there is goes in "quantity")" : "";
}

}  // namespace

Machine read_machine_limits(const JsonField& field, Unit unit, const Machine& known) {
    const auto either = [](const auto& stated, const auto& otherwise) { return stated ? stated : otherwise; };
    const JsonField remnant_value = field["remnant_value"];
    return {.kerf = field["kerf"].length_or_zero(unit).value_or(known.kerf),
            .trim_start = field["trim_start"].length_or_zero(unit).value_or(known.trim_start),
            .trim_end = field["trim_end"].length_or_zero(unit).value_or(known.trim_end),
            .max_pieces = either(field["max_pieces"].quantity(), known.max_pieces),
            .max_distinct = either(field["max_distinct"].quantity(), known.max_distinct),
            .max_waste = either(field["max_waste"].length_or_zero(unit), known.max_waste),
            .min_repeat = field["min_repeat"].quantity().value_or(known.min_repeat),
            .max_open_stacks = either(field["max_open_stacks"].quantity(), known.max_open_stacks),
            .min_remnant = either(field["min_remnant"].length_or_zero(unit), known.min_remnant),
            .setup_cost = field["setup_cost"].cost().value_or(known.setup_cost),
            .remnant_value = remnant_value.present() ? read_part(remnant_value, parse_fraction) : known.remnant_value,
            .max_angle = either(field["max_angle"].max_angle(), known.max_angle),
            .max_cuts = known.max_cuts};
}

ProblemFile read_problem(std::string_view bytes, Unit unit) {
    JsonReader json{bytes, limits::max_file_bytes};
    know_keys(json.root(), {"$schema", "order_id", "revision", "due", "priority", "customer"});
    ProblemFile file;
    file.problem.unit = json["unit"].unit().value_or(unit);
    file.problem.machine = read_machine(json["machine"], file.problem.unit);
    file.problem.surplus = json["surplus"].surplus().value_or(Surplus{});
    file.problem.shortfall = read_part(json["shortfall"], parse_shortfall);
    file.problem.profile = read_profile(json.root(), file.problem.unit);
    read_stock(json["stock"], file);
    read_lines(json["lines"], json["material"].id().value_or(""), file);
    read_start(json["start"], file);

    std::vector<Fault> faults = json.faults();
    for (const UnknownKey& unknown : json.unknown_keys()) {
        Fault fault = unknown.fault();
        const std::string advice = unknown.resembles.empty() ? advice_on(unknown) : "";
        const bool harmless = unknown.resembles.empty() && advice.empty();
        fault.message += harmless ? ", and is ignored" : advice;
        (harmless ? file.warnings : faults).push_back(std::move(fault));
    }
    if (!faults.empty()) {
        throw InputError{std::move(faults)};
    }
    return file;
}

}  // namespace cutplan
