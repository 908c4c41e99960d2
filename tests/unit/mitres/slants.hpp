#pragma once

#include "core/model/plan.hpp"
#include "tests/unit/shop/floor.hpp"

namespace cutplan::test {

inline Ends ends_at(std::int32_t start, std::int32_t end) {
    return {Angle::from_degrees(start), Angle::from_degrees(end)};
}

inline Length micrometres(std::int64_t count) {
    return Length::from_nm(count * 1'000);
}

/// Three pieces of 2,020 mm with ends of 45° and a depth of 60 mm, the middle one rolled, with a kerf of 3 mm.
inline Pattern three_nested() {
    const auto cut = [](Turn turn) {
        return Cut{mm(2020), 1, {{"a", "", "Head", 10, 0, turn}}, turned(ends_at(45, 45), turn), mm(60)};
    };
    return {"bar", mm(6000), 10, micrometres(47'271), {cut(Turn::none), cut(Turn::roll), cut(Turn::none)}};
}

}  // namespace cutplan::test
