#pragma once

#include <algorithm>
#include <string>
#include <string_view>

#include "adapters/cutlist/input_file.hpp"
#include "adapters/json/encoding.hpp"
#include "core/model/limits.hpp"
#include "core/model/text.hpp"

namespace cutplan {

/// Goes through text with any line ends, a trimmed line at a time.
class TextLines {
public:
    explicit TextLines(std::string_view text) : rest_{without_byte_order_mark(text)} {
        // Old programs end a file with Ctrl-Z.
        rest_ = rest_.substr(0, rest_.find_last_not_of(std::string_view{"\x1A\0", 2}) + 1);
    }

    [[nodiscard]] bool at_end() const { return rest_.empty(); }
    /// Of the line that was taken last.
    [[nodiscard]] std::size_t number() const { return number_; }
    [[nodiscard]] std::string place() const { return "line " + std::to_string(number_); }

    std::string_view next() {
        const std::string_view line = rest_.substr(0, rest_.find_first_of("\r\n"));
        rest_.remove_prefix(line.size());
        // A second conversion to Windows' line ends doubles the CR.
        rest_.remove_prefix(
            rest_.starts_with("\r\r\n") ? 3 : (rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(rest_.size(), 1)));
        ++number_;
        return trimmed(line);
    }

    /// The next line that is not empty and does not start with `comment`; empty at the end.
    std::string_view next_filled(std::string_view comment) {
        while (!at_end()) {
            if (const std::string_view line = next(); !line.empty() && !line.starts_with(comment)) {
                return line;
            }
        }
        return {};
    }

    /// Call it with the number of parts so far.
    static void require_few(std::size_t parts) {
        if (parts > limits::max_lines) {
            throw InputError{"too_large", "", "has more than the limit of 20,000 parts"};
        }
    }

private:
    std::string_view rest_;
    std::size_t number_ = 0;
};

}  // namespace cutplan
