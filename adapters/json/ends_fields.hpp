#pragma once

#include "adapters/json/reader.hpp"
#include "adapters/json/writer.hpp"

// The keys for slanted ends, which problems, orders, plans and stock share.
namespace cutplan {

/// `start_angle`, `end_angle`, `start_tilt` and `end_tilt`.
Ends read_ends(const JsonField& object);
/// `depth` and `turn`.
Profile read_profile(const JsonField& object, Unit unit);

/// Both angles, and both tilts if there is one.
void write_ends(JsonWriter& json, const Ends& ends);
/// What the profile states.
void write_profile(JsonWriter& json, const Profile& profile, Unit unit);

}  // namespace cutplan
