#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "core/model/length.hpp"

// What a label's bar code says. It is plain ASCII, as a scanner types it on a keyboard.
namespace cutplan::labels {

/// `P17.2.3.1.9`: a piece of a released plan. All count from 1.
struct PieceCode {
    Count plan_id = 0;
    Count seq = 0;
    /// Which of the pattern's stock pieces.
    Count repeat = 0;
    /// Which of the pattern's lengths, and which of all the pieces of that length; this says whose it is.
    Count cut = 0;
    Count piece = 0;
};

/// `L/PO-1001/10/1250`: a piece of a plan that no shop has released. The order may be empty.
struct LineCode {
    std::string order{};
    std::string line{};
    Length length{};
};

/// `S/steel/740`: a remnant of such a plan, which has no id.
struct RestCode {
    std::string material{};
    Length length{};
};

/// Any other text is an id, such as a remnant's.
using Code = std::variant<std::string, PieceCode, LineCode, RestCode>;

std::string code_text(const PieceCode& code);
std::string code_text(const LineCode& code);
std::string code_text(const RestCode& code);
Code parse_code(std::string_view text);

}  // namespace cutplan::labels
