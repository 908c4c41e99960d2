#include "adapters/schedule/book_reader.hpp"

#include <set>

#include "adapters/json/ends_fields.hpp"
#include "adapters/json/problem_reader.hpp"
#include "adapters/json/reader.hpp"
#include "adapters/messages/order_reader.hpp"
#include "adapters/zones/zones.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

constexpr std::size_t max_listed_texts = 10'000;

template <typename Parse>
auto parse_field(const JsonField& field, const Parse& parse) -> std::optional<decltype(parse(std::string{}))> {
    try {
        if (const std::optional<std::string> text = field.present() ? field.text() : std::nullopt) {
            return parse(*text);
        }
    } catch (const InputError& error) {
        field.fail("invalid", error.faults().front().message);
    }
    return std::nullopt;
}

/// An array of texts, or one by itself.
template <typename Item, typename Parse>
std::vector<Item> parse_list(const JsonField& field, std::vector<Item> known, const Parse& parse) {
    if (!field.present()) {
        return known;
    }
    std::vector<Item> items;
    const bool single = field.raw()->kind == JsonValue::Kind::string;
    for (const JsonField& entry : single ? std::vector{field} : field.items(0, max_listed_texts)) {
        if (const std::optional<Item> item = parse_field(entry.required(), parse)) {
            items.push_back(*item);
        }
    }
    return items;
}

std::vector<std::string_view> keys_of(const JsonField& field) {
    std::vector<std::string_view> keys;
    if (field.present() && field.raw()->kind != JsonValue::Kind::object) {
        field.fail("invalid", R"(must be an object, as in {"red": {"white": 600}})");
    } else if (field.present()) {
        for (const JsonValue& member : field.raw()->children) {
            keys.push_back(member.key);
        }
    }
    return keys;
}

void read_machine_times(const JsonField& field, MachineTimes& times) {
    times.load = parse_field(field["load_time"], parse_machine_time).value_or(times.load);
    times.cut = parse_field(field["cut_time"], parse_machine_time).value_or(times.cut);
    times.changeover = parse_field(field["changeover_time"], parse_machine_time).value_or(times.changeover);
    times.material_change =
        parse_field(field["material_change_time"], parse_machine_time).value_or(times.material_change);
    const JsonField pairs = field["material_change_times"];
    std::set<std::string_view> named;
    for (const std::string_view from : keys_of(pairs)) {
        const JsonField row = pairs[from];
        for (const std::string_view to : keys_of(row)) {
            named.insert({from, to});
            if (named.size() > max_paired_materials) {
                pairs.fail("too_large", "names more than " + std::to_string(max_paired_materials) + " materials");
                return;
            }
            if (const std::optional<Duration> time = parse_field(row[to], parse_machine_time)) {
                times.material_changes[{std::string{from}, std::string{to}}] = *time;
            }
        }
    }
}

void read_book_machines(const JsonField& field, BookFile& file) {
    Book& book = file.book;
    const auto calendar_of = [&](const std::vector<Shift>& shifts) {
        return Calendar{shifts, book.zone, file.closed_days};
    };
    if (!field.present()) {
        for (BookMachine& machine : book.machines) {
            machine.calendar = calendar_of(machine.calendar.shifts());
        }
        return;
    }
    const std::vector<BookMachine> known = std::exchange(book.machines, {});
    std::set<std::string> ids;
    for (const JsonField& entry : field.items(1, max_book_machines)) {
        const std::string id = entry["id"].required().id().value_or("");
        if (!id.empty() && !ids.insert(id).second) {
            entry["id"].fail("duplicate_id", in_quotes(id) + " is taken by an earlier machine");
        }
        const auto same =
            std::find_if(known.begin(), known.end(), [&](const BookMachine& each) { return each.id == id; });
        BookMachine& machine = book.machines.emplace_back(same == known.end() ? BookMachine{.id = id} : *same);
        machine.materials = parse_list(entry["materials"], machine.materials, parse_id);
        machine.limits = read_machine_limits(entry, book.unit, machine.limits);
        read_machine_times(entry, machine.times);
        machine.calendar = calendar_of(parse_list(entry["shifts"], machine.calendar.shifts(), parse_shift));
        machine.loaded.material = entry["loaded"].id().value_or("");
        machine.free_at = entry["free_at"].time(book.zone);
        machine.held = entry["held"].flag().value_or(false);
        for (const std::string_view daemon_only : {"feedback", "release_ahead", "recall"}) {
            entry[daemon_only];
        }
    }
}

void read_book_stock(const JsonField& field, Book& book) {
    std::map<std::string, std::vector<Stock>> stated;
    std::set<std::pair<std::string, std::string>> ids;
    std::size_t position = 0;
    for (const JsonField& entry : field.items(0, limits::max_stock_entries)) {
        const std::string material = entry["material"].id().value_or("");
        const std::string id = entry["id"].id().value_or(std::to_string(position + 1));
        ++position;
        if (!ids.emplace(material, id).second) {
            entry["id"].fail("duplicate_id", in_quotes(id) + " is taken by earlier stock of this material");
        }
        const Length length = entry["length"].required().length(book.unit).value_or(Length{});
        stated[material].push_back({id, length, entry["quantity"].quantity(0),
                                    entry["cost"].cost().value_or(Cost::of_length(length, book.unit)),
                                    read_profile(entry, book.unit)});
        entry["heat"];
        entry["location"];
    }
    stated.merge(book.stock);
    book.stock = std::move(stated);
}

void read_book_orders(JsonReader& json, BookFile& file) {
    Book& book = file.book;
    const bool single = !json["orders"].present() && json.root().raw()->find("lines") != nullptr;
    std::set<std::string> ids;
    for (const JsonField& entry :
         single ? std::vector{json.root()} : json["orders"].required().items(0, max_book_orders)) {
        auto order = std::make_shared<const Order>(read_order(entry, book.unit, book.zone));
        if (!order->id.empty() && !ids.insert(order->id).second) {
            entry["order_id"].fail("duplicate_id", in_quotes(order->id) + " is taken by an earlier order");
        }
        book.orders.push_back(whole_order(std::move(order), file.surplus));
    }
}

}  // namespace

BookFile read_book(std::string_view bytes, BookFile known) {
    JsonReader json{bytes, limits::max_file_bytes};
    BookFile file = std::move(known);
    Book& book = file.book;
    json["$schema"];
    book.unit = json["unit"].unit().value_or(book.unit);
    book.zone = parse_field(json["time_zone"], find_time_zone).value_or(book.zone);
    book.now = json["now"].time(book.zone).value_or(book.now);
    file.closed_days = parse_list(json["closed_days"], file.closed_days, parse_closed_day);
    file.surplus = json["surplus"].surplus().value_or(file.surplus);
    read_book_machines(json["machines"], file);
    read_book_stock(json["stock"], book);
    read_book_orders(json, file);

    std::vector<Fault> faults = json.faults();
    for (const UnknownKey& unknown : json.unknown_keys()) {
        Fault fault = unknown.fault();
        const bool of_equipment = unknown.path.starts_with("machines[") || unknown.path.starts_with("stock[");
        const bool harmless = unknown.resembles.empty() && (!of_equipment || unknown.value->key == "name");
        fault.message += harmless ? ", and is ignored" : "";
        (harmless ? file.warnings : faults).push_back(std::move(fault));
    }
    if (!faults.empty()) {
        throw InputError{std::move(faults)};
    }
    return file;
}

}  // namespace cutplan
