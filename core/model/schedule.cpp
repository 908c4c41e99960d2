#include "core/model/schedule.hpp"

namespace cutplan {

std::string_view delay_name(Delay delay) {
    switch (delay) {
        case Delay::stock:
            return "stock";
        case Delay::held_machine:
            return "held_machine";
        case Delay::not_before:
            return "not_before";
        case Delay::machine_limits:
            return "machine_limits";
        case Delay::capacity:
            break;
    }
    return "capacity";
}

Count late_hours(Timestamp due, Timestamp ready) {
    return std::max<Count>(0, std::chrono::ceil<std::chrono::hours>(ready - due).count());
}

}  // namespace cutplan
