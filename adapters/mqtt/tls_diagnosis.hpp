#pragma once

#include <optional>
#include <string>

#include "adapters/mqtt/broker_settings.hpp"

namespace cutplan {

/// Paho gives one message for every way in which a TLS connection can fail. This repeats the handshake, sends nothing,
/// and tells what is wrong with the certificates, if anything.
std::optional<std::string> diagnose_tls(const BrokerSettings& settings);

}  // namespace cutplan
