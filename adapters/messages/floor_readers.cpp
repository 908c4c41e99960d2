#include "adapters/messages/floor_readers.hpp"

#include "adapters/json/ends_fields.hpp"
#include "adapters/messages/unique_ids.hpp"

namespace cutplan {
namespace {

/// A heat or location. A scanner may add a line end, and put separators within it.
std::string read_marking(const JsonField& field) {
    return std::string{trimmed(field.text().value_or(""))};
}

std::vector<Scrap> read_scrap(const JsonField& field, Unit unit) {
    std::vector<Scrap> scrap;
    for (const JsonField& entry : field.items(0, limits::max_lines)) {
        // A PLC sends its whole array, the unused entries filled with zeros.
        const JsonField length = entry["length"];
        const Count cut = entry["cut"].quantity(0).value_or(0);
        if (const Count count = entry["count"].required().quantity(0).value_or(0); count > 0 && cut > 0) {
            scrap.push_back({length.length_or_zero(unit).value_or(Length{}), count, cut});
        } else if (count > 0) {
            scrap.push_back({length.required().length(unit).value_or(Length{}), count});
        }
    }
    return scrap;
}

void read_counts(JsonReader& json, Unit unit, Command& command) {
    command.heat = read_marking(json["heat"]);
    command.corrections = json["corrections"].quantity(0).value_or(0);
    if (command.action == Action::stopped) {
        for (const JsonField& count : json["done"].required().items(0, max_json_values)) {
            if (!count.present()) {
                count.fail("invalid", "must be a whole number, 0 for a pattern that was not begun");
            }
            command.done_by_seq.push_back(count.quantity(0).value_or(0));
        }
        return;
    }
    command.seq = json["seq"].required().quantity().value_or(0);
    command.done = json["done"].required().quantity(0).value_or(0);
    if (command.action == Action::skip) {
        command.reason = json["reason"].required().text().value_or("");
    } else if (json["scrap"].present()) {
        command.scrap = read_scrap(json["scrap"], unit);
    }
}

}  // namespace

StockSet read_stock_set(JsonReader& json, Receipt& receipt) {
    receipt.request_id = json["request_id"].required().id();
    StockSet request{receipt.request_id.value_or(""), json["material"].required().id().value_or("")};
    const Unit unit = json["unit"].unit().value_or(Unit::mm);
    const Profile profile = read_profile(json.root(), unit);
    UniqueIds ids;
    for (const JsonField& entry : json["stock"].required().items(1, limits::max_stock_entries)) {
        request.stock.push_back({.id = entry["id"].required().id().value_or(""),
                                 .length = entry["length"].required().length(unit).value_or(Length{}),
                                 .quantity = entry["quantity"].required().quantity(0).value_or(0),
                                 .cost = entry["cost"].cost(),
                                 .heat = read_marking(entry["heat"]),
                                 .location = read_marking(entry["location"]),
                                 .profile = read_profile(entry, unit).over(profile)});
        ids.note(request.stock.back().id, entry["id"]);
    }
    return request;
}

StockAdjust read_stock_adjust(JsonReader& json, Receipt& receipt) {
    receipt.request_id = json["request_id"].required().id();
    StockAdjust request{receipt.request_id.value_or(""), json["material"].required().id().value_or("")};
    const Unit unit = json["unit"].unit().value_or(Unit::mm);
    const Profile profile = read_profile(json.root(), unit);
    UniqueIds ids;
    for (const JsonField& entry : json["stock"].required().items(1, limits::max_stock_entries)) {
        request.stock.push_back({.id = entry["id"].required().id().value_or(""),
                                 .change = entry["change"].required().quantity(-limits::max_quantity).value_or(0),
                                 .length = entry["length"].length(unit),
                                 .cost = entry["cost"].cost(),
                                 .heat = read_marking(entry["heat"]),
                                 .location = read_marking(entry["location"]),
                                 .profile = read_profile(entry, unit).over(profile)});
        ids.note(request.stock.back().id, entry["id"]);
    }
    return request;
}

Progress read_progress(JsonReader& json, Unit job_unit, Receipt& receipt) {
    receipt.plan_id = json["plan_id"].required().whole(1, max_plan_id);
    return {.machine = receipt.machine.value_or(""),
            .plan_id = receipt.plan_id.value_or(0),
            .seq = json["seq"].required().quantity().value_or(0),
            .done = json["done"].required().quantity(0).value_or(0),
            .scrap = read_scrap(json["scrap"], job_unit),
            .heat = read_marking(json["heat"]),
            .corrections = json["corrections"].quantity(0).value_or(0)};
}

Command read_command(JsonReader& json, Unit job_unit, Receipt& receipt) {
    receipt.request_id = json["request_id"].required().id();
    const JsonField name = json["command"].required();
    const std::optional<std::string> word = name.id();
    const std::optional<Action> action = parse_action(ascii_lower(word.value_or("")));
    if (word && !action) {
        name.fail("invalid", in_quotes(*word) + " is not hold, resume, abort, complete, stopped, correct or skip");
    }
    Command command{receipt.machine.value_or(""), receipt.request_id.value_or(""), action.value_or(Action::hold)};
    const JsonField plan_id = json["plan_id"];
    if (command.action != Action::hold && command.action != Action::resume) {
        receipt.plan_id = plan_id.required().whole(1, max_plan_id);
    } else if (const PlanId id = plan_id.whole(0, max_plan_id).value_or(0); id > 0) {
        receipt.plan_id = id;
    }
    command.plan_id = receipt.plan_id;
    if (action == Action::stopped || action == Action::correct || action == Action::skip) {
        read_counts(json, job_unit, command);
    } else if (action == Action::complete) {
        command.heat = read_marking(json["heat"]);
    }
    return command;
}

}  // namespace cutplan
