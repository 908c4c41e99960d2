#include "adapters/cutlist/grids/delimited.hpp"

#include "core/model/text.hpp"

namespace cutplan {
namespace {

class CellScanner {
public:
    CellScanner(std::string_view text, char separator) : rest_{text}, separator_{separator} {}

    [[nodiscard]] bool at_end() const { return rest_.empty(); }

    std::string next_cell(std::size_t& line_breaks) {
        rest_.remove_prefix(after_spaces(0));
        if (const std::optional<std::string> quoted = take_quoted()) {
            line_breaks += std::count(quoted->begin(), quoted->end(), '\n');
            return std::string{trimmed(*quoted)};
        }
        std::size_t end = 0;
        while (!ends_cell(end)) {
            ++end;
        }
        std::string_view cell = trimmed(rest_.substr(0, end));
        rest_.remove_prefix(end);
        // `="0012"` is how exporters stop a spreadsheet from changing a value.
        if (cell.starts_with("=\"") && cell.find('"', 2) == cell.size() - 1) {
            cell = trimmed(cell.substr(2, cell.size() - 3));
        }
        return std::string{cell};
    }

    /// Takes what follows a cell; true if the row goes on.
    bool take_separator() {
        const bool goes_on = rest_.starts_with(separator_);
        rest_.remove_prefix(rest_.starts_with("\r\n") ? 2 : std::min<std::size_t>(1, rest_.size()));
        return goes_on;
    }

private:
    [[nodiscard]] bool ends_cell(std::size_t at) const {
        return at == rest_.size() || rest_[at] == separator_ || rest_[at] == '\n' || rest_[at] == '\r';
    }

    [[nodiscard]] std::size_t after_spaces(std::size_t at) const {
        return std::min(rest_.find_first_not_of(' ', at), rest_.size());
    }

    std::optional<std::string> take_quoted() {
        if (!rest_.starts_with('"')) {
            return std::nullopt;
        }
        std::string cell;
        for (std::size_t from = 1, quote = 0; (quote = rest_.find('"', from)) != std::string_view::npos;) {
            cell += rest_.substr(from, quote - from);
            if (rest_.substr(quote + 1).starts_with('"')) {
                cell += '"';
                from = quote + 2;
                continue;
            }
            const std::size_t end = ends_cell(quote + 1) ? quote + 1 : after_spaces(quote + 1);
            if (!ends_cell(end)) {
                break;
            }
            rest_.remove_prefix(end);
            return with_plain_line_ends(cell);
        }
        return std::nullopt;
    }

    static std::string with_plain_line_ends(std::string_view cell) {
        std::string plain;
        for (std::size_t at = 0; at < cell.size(); ++at) {
            if (!cell.substr(at).starts_with("\r\n")) {
                plain += cell[at] == '\r' ? '\n' : cell[at];
            }
        }
        return plain;
    }

    std::string_view rest_;
    char separator_;
};

}  // namespace

std::optional<char> declared_separator(std::string_view text) {
    text.remove_prefix(text.starts_with('"') ? 1 : 0);
    if (text.size() < 5 || ascii_lower(text.substr(0, 4)) != "sep=" || !is_separator(text[4])) {
        return std::nullopt;
    }
    return text[4];
}

bool is_separator(char letter) {
    return std::string_view{",;\t|: ^~#"}.find(letter) != std::string_view::npos;
}

Grid split_delimited(std::string_view text, char separator) {
    Grid grid{.separator = separator};
    GridBudget budget;
    CellScanner scanner{text, separator};
    for (std::size_t number = 1; !scanner.at_end(); ++number) {
        GridRow row{.number = number};
        // Empty cells take no room until a filled one follows, as spreadsheets can export a million empty rows.
        for (bool goes_on = true; goes_on; goes_on = scanner.take_separator(), ++row.width) {
            if (std::string cell = scanner.next_cell(row.line_breaks); !cell.empty()) {
                budget.spend(row.width + 1 - row.cells.size(), cell.size());
                row.cells.resize(row.width);
                row.cells.push_back({std::move(cell)});
            }
        }
        budget.add_row(grid, std::move(row));
    }
    return grid;
}

}  // namespace cutplan
