#include "adapters/json/ends_fields.hpp"

#include "core/model/ends_text.hpp"

namespace cutplan {
namespace {

/// A key that is only asked for where it stands, so that `dept` or `start_time` is not refused as a misspelling.
bool states(const JsonField& object, std::string_view key) {
    return object.raw() != nullptr && object.raw()->find(key) != nullptr;
}

}  // namespace

Ends read_ends(const JsonField& object) {
    const auto angle = [&](std::string_view key) { return object[key].angle().value_or(Angle{}); };
    const auto tilt = [&](std::string_view key) { return states(object, key) ? angle(key) : Angle{}; };
    return {angle("start_angle"), angle("end_angle"), tilt("start_tilt"), tilt("end_tilt")};
}

Profile read_profile(const JsonField& object, Unit unit) {
    return {states(object, "depth") ? object["depth"].length_or_zero(unit) : std::nullopt,
            states(object, "turn") ? object["turn"].turn() : std::nullopt};
}

void write_ends(JsonWriter& json, const Ends& ends) {
    json.field("start_angle", ends.start).field("end_angle", ends.end);
    if (ends.tilted()) {
        json.field("start_tilt", ends.start_tilt).field("end_tilt", ends.end_tilt);
    }
}

void write_profile(JsonWriter& json, const Profile& profile, Unit unit) {
    if (profile.depth) {
        json.field("depth", *profile.depth, unit);
    }
    if (profile.turn) {
        json.field("turn", turn_name(*profile.turn));
    }
}

}  // namespace cutplan
