#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/model/length.hpp"

// The files that steel and rebar detailing programs write. The readers throw InputError, with the line as its path.
namespace cutplan {

/// The ends as seen in one plane. Angles are in degrees from square; positive takes material off the top edge.
struct EndAngles {
    double start = 0;
    double end = 0;
    /// The profile's size in that plane.
    Length depth{};

    [[nodiscard]] bool is_slanted() const { return start != 0 || end != 0; }
};

struct TradePart {
    /// Its file, where there are several.
    std::string file{};
    std::size_t line = 0;
    std::string order{};
    std::string mark{};
    std::string label{};
    std::string grade{};
    /// Or a bar's diameter.
    std::string profile{};
    Length length{};
    Count quantity = 0;
    EndAngles web{};
    EndAngles flange{};
    /// Whether a quarter turn leaves the profile as it is, so that the two planes are one.
    bool is_same_on_its_side = false;
    /// What it is, if it is not cut from a bar: `a plate`.
    std::string not_a_bar{};
};

bool is_dstv_name(std::string_view path);
bool is_dstv(std::string_view bytes);
std::vector<TradePart> read_dstv(std::string_view text);

bool is_kiss(std::string_view bytes);
std::vector<TradePart> read_kiss(std::string_view text);

bool is_bvbs(std::string_view bytes);
/// Takes the bytes as they are in the file, which its checksums are of. The parts' texts are in those bytes too.
std::vector<TradePart> read_bvbs(std::string_view bytes);

}  // namespace cutplan
