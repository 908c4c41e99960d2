#include "adapters/cutlist/grids/fixed_width.hpp"

#include "adapters/cutlist/words/spelling.hpp"
#include "adapters/cutlist/words/vocabulary.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

constexpr std::size_t widest_line = 1'000;

/// Text in a line, from its `first` place up to its `end`.
struct Stretch {
    std::size_t first = 0;
    std::size_t end = 0;
    std::string text{};
};

struct PrintedLine {
    std::size_t number = 0;
    std::vector<Stretch> words{};

    /// Its words, joined where only one space parts them.
    [[nodiscard]] std::vector<Stretch> phrases() const {
        std::vector<Stretch> found;
        for (const Stretch& word : words) {
            if (!found.empty() && word.first == found.back().end + 1) {
                found.back().text += " " + word.text;
                found.back().end = word.end;
            } else {
                found.push_back(word);
            }
        }
        return found;
    }
};

std::vector<PrintedLine> printed_lines(std::string_view text, GridBudget& budget) {
    std::vector<PrintedLine> lines;
    for (std::size_t number = 1, place = 0; !text.empty();) {
        const CodePoint letter = first_code_point(text);
        const std::size_t bytes = text.starts_with("\r\n") ? 2 : std::max<std::size_t>(letter.bytes, 1);
        if (letter.value == '\n' || letter.value == '\r') {
            ++number;
            place = 0;
        } else if (letter.value <= ' ' || letter.value == 0xA0) {
            place = letter.value == '\t' ? place / 8 * 8 + 8 : place + 1;
        } else {
            if (lines.empty() || lines.back().number != number) {
                lines.push_back({number});
            }
            std::vector<Stretch>& words = lines.back().words;
            if (words.empty() || words.back().end != place) {
                budget.spend(1, 0);
                words.push_back({place});
            }
            words.back().text += text.substr(0, bytes);
            words.back().end = place += letter.value >= 0x2E80 && letter.value < 0xFF61 ? 2 : 1;
        }
        text.remove_prefix(bytes);
    }
    return lines;
}

bool is_drawn_rule(const PrintedLine& line) {
    return std::all_of(line.words.begin(), line.words.end(),
                       [](const Stretch& word) { return word.text.find_first_not_of("-=_+*") == std::string::npos; });
}

/// The line above the first one of figures that is set out in columns as well.
std::size_t header_line(const std::vector<PrintedLine>& lines) {
    std::size_t header = lines.size();
    for (std::size_t index = 0; index < std::min<std::size_t>(lines.size(), 100); ++index) {
        const std::vector<Stretch> phrases = lines[index].phrases();
        const auto is_length = [](const Stretch& phrase) {
            return HeaderName{phrase.text}.names(Field::length, ListOf::stock) > Fit::weak;
        };
        const auto is_figure = [](const Stretch& phrase) { return is_all_digits(phrase.text.substr(0, 1)); };
        if (phrases.size() > 1 && std::none_of(phrases.begin(), phrases.end(), is_figure) &&
            !is_drawn_rule(lines[index])) {
            if (std::any_of(phrases.begin(), phrases.end(), is_length)) {
                return index;
            }
            header = std::min(header, index);
        }
    }
    return header == lines.size() ? 0 : header;
}

/// For each place in a line, its column.
std::vector<std::size_t> columns_by_place(const std::vector<PrintedLine>& lines, std::size_t header) {
    std::vector<bool> inked(widest_line);
    std::vector<bool> headed(widest_line);
    const auto mark = [](std::vector<bool>& places, const Stretch& stretch) {
        for (std::size_t place = stretch.first; place < std::min(stretch.end, widest_line); ++place) {
            places[place] = true;
        }
    };
    for (std::size_t index = header; index < lines.size(); ++index) {
        const std::vector<Stretch> phrases = lines[index].phrases();
        // Headings, notes and totals run across the columns.
        if (phrases.size() < 2 || is_drawn_rule(lines[index]) ||
            (index > header && meanings_in(phrases.front().text).has(Meaning::total))) {
            continue;
        }
        for (const Stretch& word : lines[index].words) {
            mark(inked, word);
            if (index == header) {
                mark(headed, word);
            }
            // `(mm)` belongs to the word before it.
            if (index == header && word.first > 0 && (word.text.starts_with('(') || unit_word(word.text)) &&
                inked[std::min(word.first, widest_line) - 1 - (word.first > 1 ? 1 : 0)]) {
                mark(inked, {word.first - 1, word.first});
            }
        }
    }
    // One space within a cell, as in `SHS 40x40`, parts nothing unless both sides have a header of their own.
    std::vector<std::size_t> columns(widest_line);
    std::size_t column = 0;
    bool has_header = false;
    for (std::size_t first = 0, last_end = 0, end = 0; first < widest_line; first = std::max(end, first + 1)) {
        bool next_has_header = false;
        for (end = first; end < widest_line && inked[end]; ++end) {
            next_has_header = next_has_header || headed[end];
        }
        if (end > first) {
            const bool parted = last_end > 0 && (first > last_end + 1 || (has_header && next_has_header));
            column += parted ? 1 : 0;
            has_header = next_has_header || (has_header && !parted);
            last_end = end;
        }
        std::fill(columns.begin() + static_cast<std::ptrdiff_t>(first),
                  columns.begin() + static_cast<std::ptrdiff_t>(std::max(end, first + 1)), column);
    }
    return columns;
}

}  // namespace

Grid split_fixed_width(std::string_view text) {
    GridBudget budget;
    const std::vector<PrintedLine> lines = printed_lines(text, budget);
    const std::size_t header = header_line(lines);
    const std::vector<std::size_t> columns = columns_by_place(lines, header);
    Grid grid;
    for (std::size_t index = 0; index < lines.size(); ++index) {
        const std::vector<Stretch> phrases = lines[index].phrases();
        const bool is_prose =
            index < header ||
            (phrases.size() == 1 && !is_all_digits(phrases.front().text.substr(0, 1)) && phrases.front().first < 4);
        GridRow row{.number = lines[index].number};
        for (const Stretch& word : lines[index].words) {
            const std::size_t column = is_prose ? 0 : columns[std::min(word.end, widest_line) - 1];
            budget.spend(column + 1 - std::min(column + 1, row.cells.size()), word.text.size());
            row.cells.resize(std::max(column + 1, row.cells.size()));
            row.cells[column].text = joined(std::move(row.cells[column].text), word.text);
        }
        budget.add_row(grid, std::move(row));
    }
    return grid;
}

}  // namespace cutplan
