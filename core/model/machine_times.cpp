#include "core/model/machine_times.hpp"

#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {

Duration parse_machine_time(std::string_view text) {
    constexpr std::chrono::seconds most = std::chrono::duration_cast<std::chrono::seconds>(max_machine_time);
    constexpr Wide billionths_in_millisecond = 1'000'000;
    try {
        if (const Cost seconds = parse_cost(text); seconds <= Cost::whole(most.count())) {
            return Duration{static_cast<Duration::rep>((seconds.billionths() + billionths_in_millisecond / 2) /
                                                       billionths_in_millisecond)};
        }
    } catch (const InputError&) {
        // Its message speaks of costs.
    }
    throw InputError{"bad_value", "", "must be a number of seconds from 0 to " + std::to_string(most.count())};
}

}  // namespace cutplan
