#include <array>
#include <charconv>
#include <cmath>

#include "adapters/cutlist/trade/text_lines.hpp"
#include "adapters/cutlist/trade/trade_formats.hpp"
#include "adapters/cutlist/words/vocabulary.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// The lines of the block that follows `ST`, from 1, as far as we need them.
class StartBlock {
public:
    explicit StartBlock(TextLines& lines) {
        for (std::size_t count = 0; count < texts_.size();) {
            if (lines.at_end()) {
                throw InputError{"invalid", lines.place(), "the file is cut short within its ST block"};
            }
            if (const std::string_view line = lines.next(); !line.starts_with("**")) {
                numbers_[count] = lines.number();
                texts_[count++] = line;
            }
        }
    }

    [[nodiscard]] std::string name(std::size_t line) const {
        return is_placeholder(texts_.at(line - 1)) ? "" : std::string{texts_.at(line - 1)};
    }

    template <class Parse>
    auto read(std::size_t line, const std::string& what, Parse parse) const {
        return read_at("line " + std::to_string(numbers_.at(line - 1)) + " (" + what + ")",
                       [&] { return parse(texts_.at(line - 1)); });
    }

private:
    std::array<std::string_view, 20> texts_{};
    std::array<std::size_t, 20> numbers_{};
};

/// From tip to tip. A saw length may follow a comma, which must not pass for a decimal one.
Length parse_part_length(std::string_view text) {
    const std::size_t comma = text.find(',');
    const Length length = parse_positive_length(text.substr(0, comma), Unit::mm);
    if (comma != std::string_view::npos && text.find('.') == std::string_view::npos &&
        parse_length(text.substr(comma + 1), Unit::mm) * 2 < length) {
        throw InputError{"invalid", "", in_quotes(text) + " has a decimal comma, and DSTV has points"};
    }
    return length;
}

double parse_end_angle(std::string_view text) {
    text.remove_prefix(text.starts_with('+') ? 1 : 0);
    double angle = 0;
    const char* const end = text.data() + text.size();
    if (!text.empty() && (std::from_chars(text.data(), end, angle).ptr != end || !(std::abs(angle) <= 360))) {
        throw InputError{"invalid", "", in_quotes(text) + " is not an angle"};
    }
    return angle;
}

TradePart read_dstv_part(TextLines& lines) {
    TradePart part{.line = lines.number()};
    const StartBlock block{lines};
    part.order = block.name(1);
    part.mark = block.name(4).empty() ? block.name(3) : block.name(4);
    part.grade = block.name(5);
    part.quantity =
        block.read(6, "quantity", [](std::string_view text) { return parse_whole(text, 1, limits::max_quantity); });
    part.profile = block.read(7, "profile", parse_id);
    part.not_a_bar = ascii_lower(block.name(8)) == "b" ? "a plate" : "";
    part.length = block.read(9, "length", parse_part_length);
    // DSTV turns both ends anticlockwise, which shortens the top edge at the end, and the bottom edge at the start.
    const auto plane = [&](std::size_t angles, std::size_t size) {
        EndAngles ends{-block.read(angles, "angle", parse_end_angle), block.read(angles + 1, "angle", parse_end_angle)};
        const auto parse_size = [](std::string_view text) { return parse_length(text.empty() ? "0" : text, Unit::mm); };
        ends.depth = ends.is_slanted() ? block.read(size, "size", parse_size) : Length{};
        return ends;
    };
    const std::string code = ascii_lower(block.name(8));
    const bool is_round = code == "ro" || code == "ru";
    part.web = plane(17, 10);
    part.flange = plane(19, is_round ? 10 : 11);
    part.is_same_on_its_side = is_round || (code == "m" && block.name(10) == block.name(11));
    while (lines.next() != "EN") {
        if (lines.at_end()) {
            throw InputError{"invalid", lines.place(), "the file is cut short: it does not end with EN"};
        }
    }
    return part;
}

}  // namespace

bool is_dstv_name(std::string_view path) {
    const std::string name = ascii_lower(path.substr(path.rfind('/') + 1));
    return !name.starts_with('.') && (name.ends_with(".nc") || name.ends_with(".nc1") || name.ends_with(".dstv"));
}

bool is_dstv(std::string_view bytes) {
    return TextLines{bytes.substr(0, 4096)}.next_filled("**") == "ST";
}

std::vector<TradePart> read_dstv(std::string_view text) {
    std::vector<TradePart> parts;
    for (TextLines lines{text}; !lines.at_end();) {
        if (lines.next() == "ST") {
            parts.push_back(read_dstv_part(lines));
            TextLines::require_few(parts.size());
        }
    }
    return parts;
}

}  // namespace cutplan
