#include "adapters/messages/order_reader.hpp"

#include "adapters/json/ends_fields.hpp"
#include "adapters/messages/unique_ids.hpp"

namespace cutplan {
namespace {

/// The largest whole number that every JSON library holds exactly; a time in milliseconds will do as a revision.
constexpr std::int64_t max_exact_number = (std::int64_t{1} << 53) - 1;

/// A day alone means by the end of that day.
void read_due(const JsonField& field, const TimeZone& zone, Order& order) {
    const std::optional<Timestamp> time = field.time(zone);
    if (!time) {
        return;
    }
    const bool whole_day = field.raw()->text.find(':') == std::string::npos;
    order.due = whole_day ? date_text(*time, zone) : time_text(*time);
    order.due_at = whole_day ? end_of_day(*time, zone) : *time;
}

std::vector<OrderLine> read_order_lines(const JsonField& object, Unit unit) {
    const JsonField shared_material = object["material"];
    const std::string material = shared_material.id().value_or("");
    const Profile profile = read_profile(object, unit);
    const std::vector<JsonField> entries = object["lines"].required().items(1, limits::max_lines);

    std::vector<OrderLine> lines;
    lines.reserve(entries.size());
    UniqueIds ids;
    std::vector<JsonField> without_material;
    for (const JsonField& entry : entries) {
        OrderLine& line = lines.emplace_back();
        const JsonField id = entry["id"];
        line.id = id.present() ? id.id().value_or("") : std::to_string(lines.size());
        ids.note(line.id, id);
        const JsonField own_material = entry["material"];
        line.material = own_material.id().value_or(material);
        if (!own_material.present() && !shared_material.present()) {
            without_material.push_back(own_material);
        }
        line.length = entry["length"].required().length(unit).value_or(Length{});
        line.quantity = entry["quantity"].required().quantity().value_or(1);
        line.max_quantity = entry["max_quantity"].quantity(line.quantity);
        line.min_quantity = entry["min_quantity"].whole(0, line.quantity);
        line.label = entry["label"].text().value_or("");
        line.ends = read_ends(entry);
        // A square piece is the same whatever its profile, so a repeat of its order stays a duplicate.
        const Profile stated = read_profile(entry, unit).over(profile);
        line.profile = line.ends.square() ? Profile{} : stated;
    }
    if (!lines.empty() && without_material.size() == lines.size()) {
        without_material = {shared_material};
    }
    for (const JsonField& field : without_material) {
        field.fail("missing", "is missing: name the material on the order, or on each line");
    }
    return lines;
}

}  // namespace

Order read_order(const JsonField& object, Unit unit, const TimeZone& zone) {
    object["order_id"].required();
    return read_quoted_order(object, unit, zone);
}

Order read_quoted_order(const JsonField& object, Unit unit, const TimeZone& zone) {
    Order order;
    order.id = object["order_id"].id().value_or("");
    order.revision = object["revision"].whole(1, max_exact_number).value_or(1);
    read_due(object["due"], zone, order);
    order.not_before = object["not_before"].time(zone);
    order.late_cost = object["late_cost"].cost();
    order.priority = object["priority"].whole(-max_exact_number, max_exact_number).value_or(0);
    order.customer = object["customer"].text().value_or("");
    order.machine = object["machine"].id().value_or("");
    order.surplus = object["surplus"].surplus();
    order.shortfall_millionths = object["shortfall"].shortfall().value_or(Fraction{}).millionths;
    order.lines = read_order_lines(object, object["unit"].unit().value_or(unit));
    return order;
}

}  // namespace cutplan
