#include "adapters/config/shop_tables.hpp"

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
            .setup_cost = table.value("setup_cost", parse_cost).value_or(Cost{})};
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
    table.require("material");
    table.require("length");
    StandardStock stock{.material = table.value("material", parse_name).value_or(""),
                        .length = table.value("length", parse_stock_length).value_or(Length{}),
                        .id = table.value("id", parse_name).value_or(""),
                        .cost = table.value("cost", parse_cost)};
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
    root.tables("machines", [&shop](TableReader& table) { read_machine_table(table, shop); });
    root.tables("stock", [&shop](TableReader& table) { read_stock_table(table, shop); });
}

}  // namespace cutplan
