#pragma once

#include <map>
#include <string>

#include "daemon/clients/outgoing.hpp"

// The requests of `cutplan adjust`.
namespace cutplan {

/// A delivery note has the form of a stock count, but its quantities are added.
void quantities_to_changes(RequestDocument& document);

/// `entry` has the keys of one entry of the message. Throws InputError, naming the flag, if one is missing.
RequestDocument one_change(const std::string& material, Unit unit, const std::map<std::string, std::string>& entry);

}  // namespace cutplan
