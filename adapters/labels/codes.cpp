#include "adapters/labels/codes.hpp"

#include <fmt/core.h>

#include <vector>

#include "adapters/messages/topics.hpp"
#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"

namespace cutplan::labels {
namespace {

std::vector<std::string_view> split_at(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t start = 0; start <= text.size();) {
        const std::size_t end = std::min(text.find(separator, start), text.size());
        parts.push_back(text.substr(start, end - start));
        start = end + 1;
    }
    return parts;
}

Count code_number(std::string_view text) {
    return parse_whole(text, 1, std::numeric_limits<std::int64_t>::max());
}

}  // namespace

std::string code_text(const PieceCode& code) {
    return fmt::format("P{}.{}.{}.{}.{}", code.plan_id, code.seq, code.repeat, code.cut, code.piece);
}

std::string code_text(const LineCode& code) {
    return fmt::format("L/{}/{}/{}", encode_topic_level(code.order), encode_topic_level(code.line),
                       decimal_text(code.length, Unit::mm));
}

std::string code_text(const RestCode& code) {
    return fmt::format("S/{}/{}", encode_topic_level(code.material), decimal_text(code.length, Unit::mm));
}

Code parse_code(std::string_view text) {
    try {
        const std::vector<std::string_view> numbers = split_at(text.substr(text.empty() ? 0 : 1), '.');
        if ((text.starts_with('P') || text.starts_with('p')) && numbers.size() == 5) {
            return PieceCode{code_number(numbers[0]), code_number(numbers[1]), code_number(numbers[2]),
                             code_number(numbers[3]), code_number(numbers[4])};
        }
        const std::vector<std::string_view> parts = split_at(text, '/');
        if (parts.size() == 4 && parts[0] == "L") {
            return LineCode{decode_topic_level(parts[1]), decode_topic_level(parts[2]),
                            parse_length(parts[3], Unit::mm)};
        }
        if (parts.size() == 3 && parts[0] == "S") {
            return RestCode{decode_topic_level(parts[1]), parse_length(parts[2], Unit::mm)};
        }
    } catch (const InputError&) {
        // It only looks like one of ours.
    }
    return std::string{text};
}

}  // namespace cutplan::labels
