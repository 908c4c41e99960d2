#include "adapters/cutlist/words/angle_text.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "adapters/cutlist/words/spelling.hpp"
#include "adapters/cutlist/words/vocabulary.hpp"

namespace cutplan {
namespace {

bool says_square(std::string_view text) {
    return is_placeholder(text) || means(text, Meaning::no) ||
           is_among(plain_key(text),
                    "square sq straight gerade droit droite recto reto dritto recht rak rett suora prosty прямои");
}

bool has_only_words_of_angles(const std::string& text) {
    std::string letters = text;
    std::replace_if(
        letters.begin(), letters.end(), [](char letter) { return letter >= '0' && letter <= '9'; }, ' ');
    const std::vector<std::string> words = plain_words(letters);
    return std::all_of(words.begin(), words.end(), [](const std::string& word) {
        return is_among(word, "x d o degree gr 度 도") || meanings_of_key(word).has(Meaning::angle);
    });
}

}  // namespace

std::optional<std::vector<double>> angles_in(std::string_view written) {
    constexpr std::size_t longest = 40;
    if (says_square(written)) {
        return std::vector<double>{};
    }
    std::string text = narrowed(written.substr(0, longest));
    if (written.size() > longest || !has_digit(text) || !has_only_words_of_angles(text)) {
        return std::nullopt;
    }
    for (std::size_t at = 0; (at = text.find("−")) != std::string::npos;) {
        text.replace(at, std::string_view{"−"}.size(), "-");
    }
    // Nobody cuts at 45.45 or 90.45 degrees.
    if (!is_among(text, "45,45 45,90 90,45 90,90 0,45 45,135 135,45")) {
        std::replace(text.begin(), text.end(), ',', '.');
    }
    std::vector<double> angles;
    for (std::size_t at = 0; (at = text.find_first_of("0123456789", at)) != std::string::npos;) {
        const std::size_t end = std::min(text.find_first_not_of("0123456789.", at), text.size());
        const std::string figure = text.substr(at, end - at);
        // The dash of `45-45` parts them.
        const bool negative = at > 0 && text[at - 1] == '-' &&
                              (at == 1 || std::string_view{" /;|-x:(."}.find(text[at - 2]) != std::string_view::npos);
        if (std::count(figure.begin(), figure.end(), '.') > 1) {
            return std::nullopt;
        }
        angles.push_back(std::strtod(figure.c_str(), nullptr) * (negative ? -1 : 1));
        at = end;
    }
    return angles.size() <= 2 ? std::optional{angles} : std::nullopt;
}

Angle angle_of(double degrees) {
    return Angle::from_millionths(static_cast<std::int32_t>(std::lround(degrees * 1000)) * 1000);
}

}  // namespace cutplan
