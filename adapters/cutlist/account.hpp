#pragma once

#include <string>
#include <vector>

#include "adapters/cutlist/settings.hpp"
#include "core/model/input_error.hpp"

// How a list was read. Rows and columns count from 1, as in a spreadsheet; 0 is none.
namespace cutplan {

class JsonWriter;

/// One way to read what is in doubt.
struct Choice {
    /// For people: `if it is the section`.
    std::string meaning{};
    std::vector<ListSetting> settings{};
};

/// Why a list cannot be cut as it stands. With no choices, only a corrected file helps.
struct Doubt {
    std::string code = "ambiguous";
    std::size_t row = 0;
    std::size_t column = 0;
    /// `row 7, column 2 ("Length")`, an option, or nothing for the whole file.
    std::string place{};
    /// It quotes the values.
    std::string question{};
    std::vector<Choice> choices{};
};

/// Ends the reading of a cell or a file with a doubt.
class Doubted : public InputError {
public:
    explicit Doubted(Doubt doubt) : InputError{doubt.code, doubt.place, doubt.question}, doubt_{std::move(doubt)} {}

    [[nodiscard]] const Doubt& doubt() const { return doubt_; }

private:
    Doubt doubt_;
};

/// The doubt of a Doubted; for any other error, one with no choices.
Doubt doubt_of(const InputError& error);

struct ColumnAccount {
    std::size_t number = 0;
    std::string header{};
    /// Those of the first rows, empty ones too.
    std::vector<std::string> values{};
    /// What it is used as, as `--column` names it. Empty if it is passed over, or in doubt.
    std::string field{};
    /// Why it is harmless to pass it over: `length times quantity`.
    std::string reason{};
};

struct RowAccount {
    std::size_t number = 0;
    /// Its first cells.
    std::string text{};
    std::string reason{};
};

struct MaterialAccount {
    std::string material{};
    std::size_t lines = 0;
    Count pieces = 0;
};

struct ListAccount {
    /// The file, and the sheet if it has several.
    std::string source{};
    /// `CSV with ";", UTF-8`, `.xlsx`, `DSTV`
    std::string format{};
    Unit unit = Unit::mm;
    /// `from the header`
    std::string unit_reason{};
    std::vector<ColumnAccount> columns{};
    std::vector<RowAccount> left_out{};
    std::vector<MaterialAccount> materials{};
    std::vector<Fault> warnings{};
    /// While there is one, nothing of the list may be cut.
    std::vector<Doubt> doubts{};
};

/// How a doubt spells the settings that settle it, so that they reach the file that it is about.
enum class Advice {
    /// `--column length=3`
    flags,
    /// The same, but with `--list-unit`, where `--unit` would be for other lengths too.
    list_unit_flags,
    /// `--stock-column length=3`
    stock_flags,
    /// `column = ["length=3"]`, for a saved reading.
    reading_keys,
};

/// Each doubt with its file, place and choices in words.
std::vector<Fault> doubts_as_faults(const ListAccount& account, Advice advice = Advice::flags);
/// Throws InputError with every doubt, if there is one.
void require_settled(const ListAccount& account, Advice advice = Advice::flags);

/// A few lines: the columns used and passed over, the unit, and the pieces of each material.
std::vector<std::string> account_summary(const ListAccount& account);
/// The same for standard error; nothing for JSON.
std::string summary_text(const ListAccount& account);
/// Every column, every row that is left out, every material and every warning, in lines.
std::string account_text(const ListAccount& account);
/// An object with the members of ListAccount, `summary`, and `fields`: what `column` may name.
void write_account(JsonWriter& json, const ListAccount& account);

}  // namespace cutplan
