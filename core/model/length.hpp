#pragma once

#include <compare>
#include <cstdint>

namespace cutplan {

/// A number of pieces, stock or repeats.
using Count = std::int64_t;

/// For sums of lengths or costs over a whole plan, which can pass 64 bits.
__extension__ using Wide = __int128;

enum class Unit { mm, cm, m, in, ft };

/// An exact length, in whole nanometres.
class Length {
public:
    constexpr Length() = default;
    static constexpr Length from_nm(std::int64_t nanometres) { return Length{nanometres}; }
    static constexpr Length from_mm(std::int64_t millimetres) { return Length{millimetres * 1'000'000}; }

    [[nodiscard]] constexpr std::int64_t nm() const { return nm_; }

    friend constexpr auto operator<=>(Length, Length) = default;
    friend constexpr Length operator+(Length a, Length b) { return Length{a.nm_ + b.nm_}; }
    friend constexpr Length operator-(Length a, Length b) { return Length{a.nm_ - b.nm_}; }
    friend constexpr Length operator*(Length a, Count times) { return Length{a.nm_ * times}; }
    constexpr Length& operator+=(Length other) { return *this = *this + other; }
    constexpr Length& operator-=(Length other) { return *this = *this - other; }

private:
    constexpr explicit Length(std::int64_t nanometres) : nm_{nanometres} {}
    std::int64_t nm_ = 0;
};

/// The length of one `unit`.
constexpr Length length_of(Unit unit) {
    switch (unit) {
        case Unit::cm:
            return Length::from_mm(10);
        case Unit::m:
            return Length::from_mm(1000);
        case Unit::in:
            return Length::from_nm(25'400'000);
        case Unit::ft:
            return Length::from_nm(304'800'000);
        case Unit::mm:
            break;
    }
    return Length::from_mm(1);
}

}  // namespace cutplan
