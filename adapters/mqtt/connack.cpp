#include "adapters/mqtt/connack.hpp"

#include <mqtt/exception.h>

namespace cutplan {
namespace {

constexpr const char* wrong_version = "the broker does not speak this version of MQTT; set broker.protocol";
constexpr const char* wrong_login = "the broker refused the login; check the username, password and certificate";
constexpr const char* no_qos_1 = "the broker takes only QoS 0, and cutplan needs QoS 1";
constexpr const char* no_retain = "the broker keeps no retained messages, which cutplan needs";

std::string refusal_of_3_1_1(int code) {
    switch (code) {
        case 1:
            return wrong_version;
        case 2:
            return "the broker refused the connection: identifier rejected; check client_id, and that keep_alive is "
                   "within the broker's limit";
        case 3:
            return "the broker refused the connection: server unavailable";
        case 4:
        case 5:
            return wrong_login;
        default:
            return "the broker refused the connection with the code " + std::to_string(code);
    }
}

std::string refusal_of_5(int code) {
    switch (code) {
        case MQTTREASONCODE_UNSUPPORTED_PROTOCOL_VERSION:
            return wrong_version;
        case MQTTREASONCODE_BAD_USER_NAME_OR_PASSWORD:
        case MQTTREASONCODE_NOT_AUTHORIZED:
            return wrong_login;
        case MQTTREASONCODE_QOS_NOT_SUPPORTED:
            return no_qos_1;
        case MQTTREASONCODE_RETAIN_NOT_SUPPORTED:
            return no_retain;
        default:
            return "the broker refused the connection: " + reason_text(code);
    }
}

}  // namespace

std::optional<std::string> Connack::obstacle() const {
    if (!takes_qos_1) {
        return no_qos_1;
    }
    return retains ? std::nullopt : std::optional<std::string>{no_retain};
}

std::string reason_text(int reason) {
    const std::string text = mqtt::exception::reason_code_str(reason);
    return text.empty() ? "reason " + std::to_string(reason) : text;
}

std::string connect_failure_text(int code, MqttProtocol protocol) {
    if (code <= 0) {
        return "the broker cannot be reached, or closed the connection";
    }
    // An older broker answers MQTT 5 from its own table.
    const bool is_of_5 = protocol == MqttProtocol::v5 && code >= MQTTREASONCODE_UNSPECIFIED_ERROR;
    return is_of_5 ? refusal_of_5(code) : refusal_of_3_1_1(code);
}

}  // namespace cutplan
