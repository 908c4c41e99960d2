#pragma once

#include <string>
#include <string_view>
#include <vector>

// Finds what tells stock apart in free text, by its form: `50x50x4`, `Ø12`, `IPE 200`, `DB16`, `S355`, `oak`.
namespace cutplan {

struct StockWords {
    /// A section with the word for its shape: `shs 50x50x4`.
    std::string size{};
    /// What is a size or grade only if a whole column is like it, as it could be a mark: `t12`, `#4`, `c24`.
    std::string likely{};
    /// A kind of wood or metal, a grade or a colour.
    std::string substance{};
    /// What counts only if a whole column has it, as `Green` may be a name and `Box` a product.
    std::string hue{};
    std::string shape{};
};

/// `length` is the row's, as written. It is no part of a section.
StockWords stock_words(std::string_view text, std::string_view length = {});

/// For each of a column's texts, what it says of the stock; the same for texts that say the same.
struct StockKeys {
    explicit StockKeys(const std::vector<StockWords>& words, std::size_t filled);

    std::vector<std::string> keys;
    /// How many have a size, and how many say anything.
    std::size_t sized = 0;
    std::size_t telling = 0;
    /// How many have a size that is surely a section's, as it stands with a shape or a kind of metal or wood.
    std::size_t sure = 0;
};

/// `45x95x1200` as `45x95`, for a row of that length.
std::string without_length(std::string_view text, std::string_view length);

/// The words and numbers of a material's name, sorted: the same for `Oak 45x70` and `70 x 45 oak`.
std::vector<std::string> name_parts(std::string_view name);

}  // namespace cutplan
