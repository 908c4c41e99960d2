#include "adapters/config/shop_tables.hpp"

#include "adapters/zones/zones.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

std::string parse_name(const std::string& text) {
    if (text.empty() || text.size() > limits::max_id_bytes) {
        throw InputError{"bad_value", "", "must have 1 to " + std::to_string(limits::max_id_bytes) + " bytes"};
    }
    return text;
}

Unit parse_known_unit(const std::string& text) {
    const std::optional<Unit> unit = parse_unit(text);
    if (!unit) {
        throw InputError{"bad_value", "", in_quotes(text) + " is not one of mm, cm, m, in, ft"};
    }
    return *unit;
}

Machine read_limits(TableReader& table, Unit unit) {
    const auto length = [&](const std::string& key) {
        return table.value(key, [unit](const std::string& text) { return parse_length(text, unit); });
    };
    const auto count = [&](const std::string& key) {
        return table.value(key, [](const std::string& text) { return parse_whole(text, 1, limits::max_quantity); });
    };
    return {.kerf = length("kerf").value_or(Length{}),
            .trim_start = length("trim_start").value_or(Length{}),
            .trim_end = length("trim_end").value_or(Length{}),
            .max_pieces = count("max_pieces"),
            .max_distinct = count("max_distinct"),
            .max_waste = length("max_waste"),
            .min_repeat = count("min_repeat").value_or(1),
            .max_open_stacks = count("max_open_stacks"),
            .min_remnant = length("min_remnant"),
            .setup_cost = table.value("setup_cost", parse_cost).value_or(Cost{}),
            .remnant_value = table.value("remnant_value", parse_fraction).value_or(Fraction{}),
            .max_angle = table.value("max_angle", parse_max_angle).value_or(Angle{})};
}

template <typename Parse>
auto read_list(TableReader& table, const std::string& key, const Parse& parse) {
    std::vector<decltype(parse(key))> items;
    for (const std::string& text : table.texts(key).value_or(std::vector<std::string>{})) {
        try {
            items.push_back(parse(text));
        } catch (const InputError& error) {
            table.fail(key, error.faults().front().message);
        }
    }
    return items;
}

void read_material_changes(TableReader& pairs, MachineTimes& times) {
    for (const std::string& from : pairs.keys()) {
        pairs.table(from, [&](TableReader& row) {
            for (const std::string& to : row.keys()) {
                times.material_changes[{from, to}] = row.value(to, parse_machine_time).value_or(Duration{});
            }
        });
    }
}

void read_times(TableReader& table, MachineSettings& machine) {
    const auto read = [&](const std::string& key, Duration& time) {
        const std::optional<Duration> stated = table.value(key, parse_machine_time);
        time = stated.value_or(time);
        return stated.has_value();
    };
    MachineTimes& times = machine.times;
    machine.stated = {.load = read("load_time", times.load),
                      .cut = read("cut_time", times.cut),
                      .changeover = read("changeover_time", times.changeover),
                      .material_change = read("material_change_time", times.material_change)};
    table.table("material_change_times", [&](TableReader& pairs) { read_material_changes(pairs, times); });
}

void read_machine_table(TableReader& table, ShopSettings& shop) {
    MachineSettings machine;
    table.require("id");
    machine.id = table.value("id", parse_name).value_or("");
    if (!machine.id.empty() && shop.machine(machine.id) != nullptr) {
        table.fail("id", in_quotes(machine.id) + " is taken by an earlier machine");
    }
    machine.materials = table.texts("materials").value_or(machine.materials);
    machine.feedback = table.boolean("feedback").value_or(machine.feedback);
    machine.limits = read_limits(table, shop.unit);
    read_times(table, machine);
    machine.calendar = Calendar{read_list(table, "shifts", parse_shift), shop.time_zone, shop.closed_days};
    machine.release_ahead = table.value("release_ahead", parse_machine_time);
    machine.recall = table.boolean("recall").value_or(machine.recall);
    if (machine.recall && !machine.feedback) {
        table.fail("recall", "needs a controller that reports; leave it out, or set feedback = true");
    }
    shop.machines.push_back(std::move(machine));
}

void read_stock_table(TableReader& table, ShopSettings& shop) {
    const auto parse_stock_length = [&shop](const std::string& text) {
        const Length length = parse_length(text, shop.unit);
        if (length == Length{}) {
            throw InputError{"bad_value", "", "must be more than zero"};
        }
        return length;
    };
    const auto parse_depth = [&shop](const std::string& text) { return parse_length(text, shop.unit); };
    table.require("material");
    table.require("length");
    StandardStock stock{.material = table.value("material", parse_name).value_or(""),
                        .length = table.value("length", parse_stock_length).value_or(Length{}),
                        .id = table.value("id", parse_name).value_or(""),
                        .cost = table.value("cost", parse_cost),
                        .profile = {table.value("depth", parse_depth), table.value("turn", parse_turn)}};
    for (const StandardStock& earlier : shop.stock) {
        if (earlier.material == stock.material && earlier.id == stock.id && !stock.id.empty()) {
            table.fail("id", in_quotes(stock.id) + " is taken by earlier stock of this material");
        }
    }
    shop.stock.push_back(std::move(stock));
}

}  // namespace

void read_shop_tables(TableReader& root, ShopSettings& shop) {
    shop.unit = root.value("unit", parse_known_unit).value_or(shop.unit);
    shop.time_zone = root.value("time_zone", find_time_zone).value_or(shop.time_zone);
    shop.closed_days = read_list(root, "closed_days", parse_closed_day);
    root.tables("machines", [&shop](TableReader& table) { read_machine_table(table, shop); });
    root.tables("stock", [&shop](TableReader& table) { read_stock_table(table, shop); });
}

}  // namespace cutplan
