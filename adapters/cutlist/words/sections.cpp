#include "adapters/cutlist/words/sections.hpp"

#include <algorithm>
#include <cstdlib>

#include "adapters/cutlist/words/spelling.hpp"
#include "adapters/cutlist/words/vocabulary.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

constexpr std::string_view diameter_sign = "⌀";

struct Token {
    std::string text;
    bool is_number = false;
    /// Whether it touches the token before it.
    bool attached = false;
};

/// With one sign for "by", and one for a diameter.
std::string with_plain_signs(std::string_view text) {
    const std::u32string letters = plain_letters(text.substr(0, 200));
    const auto digit_follows = [&](std::size_t index) {
        const std::size_t next = letters.find_first_not_of(U' ', index + 1);
        return next != std::u32string::npos && letters[next] >= '0' && letters[next] <= '9';
    };
    std::string plain;
    for (std::size_t index = 0; index < letters.size(); ++index) {
        const char32_t letter = letters[index];
        const bool starts_word = index == 0 || letters[index - 1] < 'a';
        if (std::u32string_view{U"×х*"}.find(letter) != std::u32string_view::npos && starts_word &&
            digit_follows(index)) {
            plain += 'x';
        } else if (std::u32string_view{U"ø⌀∅φф"}.find(letter) != std::u32string_view::npos && digit_follows(index)) {
            plain += diameter_sign;
        } else {
            append_utf8(plain, letter);
        }
    }
    return folded(plain);
}

std::vector<Token> tokens_of(std::string_view written) {
    const std::string text = with_plain_signs(written);
    const auto digit_at = [&](std::size_t at) { return at < text.size() && text[at] >= '0' && text[at] <= '9'; };
    const auto letter_at = [&](std::size_t at) {
        return at < text.size() && ((text[at] >= 'a' && text[at] <= 'z') || (text[at] & 0x80) != 0) &&
               text.compare(at, diameter_sign.size(), diameter_sign) != 0;
    };
    std::vector<Token> tokens;
    for (std::size_t at = 0, last_end = std::string::npos; at < text.size();) {
        std::size_t end = at + 1;
        if (digit_at(at)) {
            while (digit_at(end) || (digit_at(end + 1) && std::string_view{".,/"}.find(text[end]) < 3)) {
                ++end;
            }
        } else if (letter_at(at)) {
            while (letter_at(end)) {
                ++end;
            }
        } else if ((text[at] & 0x80) != 0) {
            end = at + diameter_sign.size();
        } else if (text[at] != '#' && text[at] != '"') {
            ++at;
            continue;
        }
        tokens.push_back({text.substr(at, end - at), digit_at(at), at == last_end});
        at = last_end = end;
    }
    return tokens;
}

double value_of(const Token& token) {
    return std::strtod(token.text.c_str(), nullptr);
}

class SectionFinder {
public:
    SectionFinder(std::string_view text, std::string_view length)
        : tokens_{tokens_of(text)}, length_{std::strtod(std::string{length}.c_str(), nullptr)} {
        for (const Token& token : tokens_) {
            const Meanings meanings = token.is_number ? Meanings{} : meanings_of_word(token.text);
            shape_ = meanings.has(Meaning::shape) ? joined(shape_, token.text) : shape_;
            of_work_ = of_work_ || meanings.has(Meaning::work);
        }
    }

    void find(StockWords& found) const {
        for (std::size_t index = 0; index < tokens_.size(); ++index) {
            if (!tokens_[index].is_number || (of_work_ && shape_.empty())) {
                continue;
            }
            const std::size_t first = index;
            const std::vector<std::size_t> numbers = take_product(index);
            if (numbers.empty() || at(index + 1).text.starts_with("°")) {
                continue;
            }
            if (is_size(numbers, first, index)) {
                std::string size;
                for (const std::size_t number : numbers) {
                    size = joined(size, tokens_[number].text, "x");
                }
                found.size = joined(found.size, (is_prefix(first) ? at(first - 1).text : "") + size);
            } else if (is_likely_size(first)) {
                found.likely = (is_prefix(first) ? at(first - 1).text : "") + tokens_[first].text;
            }
        }
        found.size = found.size.empty() ? "" : joined(shape_, found.size);
        found.shape = shape_;
    }

private:
    [[nodiscard]] const Token& at(std::size_t index) const {
        static const Token none;
        return index < tokens_.size() ? tokens_[index] : none;
    }

    /// The W of `W8x10`.
    [[nodiscard]] bool is_prefix(std::size_t number) const {
        const std::string& before = at(number - 1).text;
        return at(number).attached && before.size() <= 3 && !means(before, Meaning::shape);
    }

    /// The numbers of `40 x 40mm x 3`, but for the length. Leaves `index` at the last.
    std::vector<std::size_t> take_product(std::size_t& index) const {
        std::vector<std::size_t> numbers;
        for (;;) {
            if (value_of(at(index)) != length_) {
                numbers.push_back(index);
            }
            const std::size_t sign = index + (is_among(at(index + 1).text, "\" mm cm in") ? 2 : 1);
            if (!is_among(at(sign).text, "x mmx by") || !at(sign + 1).is_number) {
                return numbers;
            }
            index = sign + 1;
        }
    }

    [[nodiscard]] bool is_size(const std::vector<std::size_t>& numbers, std::size_t first, std::size_t last) const {
        // A window of 1200x900 is the product, not its profile.
        constexpr double least_of_a_product = 300;
        const std::string& before = at(first - 1).text;
        const std::string& after = at(last + 1).text;
        if (numbers.size() > 1) {
            return !shape_.empty() || is_prefix(first) ||
                   std::any_of(numbers.begin(), numbers.end(),
                               [&](std::size_t number) { return value_of(at(number)) < least_of_a_product; });
        }
        if (before == diameter_sign || is_among(before, "dia diam od") || is_among(after, "dia diam od ø")) {
            return true;
        }
        const bool measured = is_among(after, "\" mm in") || !is_all_digits(at(numbers.front()).text);
        const bool after_shape = meanings_of_word(before).has(Meaning::shape);
        return !shape_.empty() && (measured || (after_shape && value_of(at(numbers.front())) >= 10));
    }

    [[nodiscard]] bool is_likely_size(std::size_t index) const {
        const std::string& number = at(index).text;
        const std::string& before = at(index - 1).text;
        if (before == "#") {
            return is_among(number, "3 4 5 6 7 8 9 10 11 14 18");
        }
        if (is_among(at(index + 1).text, "mm мм") || at(index + 1).text == "\"") {
            return value_of(at(index)) <= 120;
        }
        // Timber is 8/16 in much of Europe, and conduit 3/4 in America.
        if (std::count(number.begin(), number.end(), '/') == 1 && number.size() <= 7) {
            return true;
        }
        if (at(index).attached && is_among(before, "u l c i z") && number.ends_with('0') && value_of(at(index)) >= 20) {
            return true;
        }
        const bool marked = at(index).attached && is_among(before, "d db t y n r h hd ha b m sd sh yd fi rb");
        return (marked && is_among(number, "6 8 10 12 13 14 16 18 19 20 22 24 25 28 29 30 32 35 36 40 50")) ||
               (at(index + 1).text == "m" && at(index + 1).attached && is_among(number, "10 15 20 25 30 35"));
    }

    std::vector<Token> tokens_;
    double length_;
    std::string shape_;
    bool of_work_ = false;
};

}  // namespace

StockWords stock_words(std::string_view text, std::string_view length) {
    StockWords found;
    const std::vector<std::string> words = plain_words(text);
    for (std::size_t index = 0; index < words.size(); ++index) {
        const std::string& word = words[index];
        const Meanings meanings = meanings_of_word(word);
        if (word == "ral" && index + 1 < words.size()) {
            found.substance = joined(found.substance, word + words[index + 1]);
        } else if (meanings.has(Meaning::substance) || (meanings.has(Meaning::grade) && has_digit(word)) ||
                   (meanings.has(Meaning::hue) && words.size() == 1)) {
            found.substance = joined(found.substance, word);
        } else if (meanings.has(Meaning::weak_grade) && word != length) {
            found.likely = word;
        } else if (meanings.has(Meaning::hue) && word != "mill") {
            found.hue = joined(found.hue, word);
        } else if (meanings.has(Meaning::shape)) {
            found.shape = joined(found.shape, word);
        }
    }
    if (has_digit(narrowed(text))) {
        SectionFinder{text, length}.find(found);
    }
    return found;
}

StockKeys::StockKeys(const std::vector<StockWords>& words, std::size_t filled) {
    const std::size_t with_figures = std::count_if(
        words.begin(), words.end(), [](const StockWords& each) { return !each.likely.empty() || !each.size.empty(); });
    const std::size_t with_hues =
        std::count_if(words.begin(), words.end(), [](const StockWords& each) { return !each.hue.empty(); });
    for (const StockWords& each : words) {
        const std::string size = with_figures == filled ? joined(each.size, each.likely) : each.size;
        keys.push_back(joined(joined(each.substance, with_hues == filled ? each.hue : ""), size));
        sure += !each.size.empty() && (!each.shape.empty() || !each.substance.empty()) ? 1 : 0;
        sized += size.empty() ? 0 : 1;
        telling += keys.back().empty() ? 0 : 1;
    }
}

std::string without_length(std::string_view text, std::string_view length) {
    for (const std::string_view sign : {"x", " x ", "X", " X ", "×", " × ", "*", "х"}) {
        const std::string end = std::string{sign}.append(length);
        const std::string start = std::string{length}.append(sign);
        if (length.size() > 2 && (text.ends_with(end) || text.starts_with(start))) {
            return std::string{text.substr(text.ends_with(end) ? 0 : start.size(), text.size() - end.size())};
        }
    }
    return std::string{text};
}

std::vector<std::string> name_parts(std::string_view name) {
    std::vector<std::string> parts;
    for (Token& token : tokens_of(name)) {
        if (!is_among(token.text, "x mm") && token.text != diameter_sign) {
            std::replace(token.text.begin(), token.text.end(), ',', '.');
            parts.push_back(std::move(token.text));
        }
    }
    std::sort(parts.begin(), parts.end());
    return parts;
}

}  // namespace cutplan
