#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace cutplan {

/// With the full-width letters and digits of East Asian keyboards, and Arabic digits, as plain ones.
std::string narrowed(std::string_view text);
/// Narrowed, and with Latin, Greek and Cyrillic letters in lower case.
std::u32string plain_letters(std::string_view text);
/// The same for spellings of a material that differ only in case, runs of spaces, a full stop at the end, or the way
/// that an accent is encoded.
std::string material_key(std::string_view name);

/// In lower case and without accents.
std::string folded(std::string_view text);
/// Folded, and split at everything that is no letter or digit.
std::vector<std::string> plain_words(std::string_view text);
/// The same words, joined.
std::string plain_key(std::string_view text);
/// Whether `word` is one of the space-separated `words`.
bool is_among(std::string_view word, std::string_view words);
std::vector<std::string_view> split_at(std::string_view text, char separator);
/// With a gap between them, unless one is empty.
std::string joined(std::string first, std::string_view second, std::string_view gap = " ");
bool has_digit(std::string_view text);
bool is_all_digits(std::string_view text);

}  // namespace cutplan
