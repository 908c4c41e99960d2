#include "adapters/cutlist/words/lexicon.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <stdexcept>
#include <unordered_map>

#include "adapters/cutlist/words/spelling.hpp"
#include "embedded/word_lists.hpp"

namespace cutplan {
namespace {

struct Listed {
    Meanings whole;
    Meanings as_start;
    Meanings as_end;
};

struct TextHash {
    using is_transparent = void;  // NOLINT(readability-identifier-naming): the standard library's name.
    std::size_t operator()(std::string_view text) const { return std::hash<std::string_view>{}(text); }
};

class Lexicon {
public:
    Lexicon() {
        std::size_t lines = 0;
        for (const auto& list : embedded::word_lists) {
            for (std::string_view line : split_at(list.second, '\n')) {
                if (line.empty() || line.starts_with('#')) {
                    continue;
                }
                if (!line.starts_with(' ')) {
                    ++lines;
                    line.remove_prefix(line.find(':') + 1);
                }
                add_words(line, static_cast<Meaning>(lines - 1));
            }
        }
        if (lines != Meanings::count) {
            throw std::logic_error{"the word lists and Meaning differ"};
        }
    }

    [[nodiscard]] const Listed* find(std::string_view word) const {
        const auto found = words_.find(word);
        return found == words_.end() ? nullptr : &found->second;
    }

    [[nodiscard]] Meanings common_to(std::string_view start) const {
        std::optional<Meanings> common;
        for (auto word = header_words_.lower_bound(start); word != header_words_.end() && word->starts_with(start);
             ++word) {
            const Meanings& meanings = find(*word)->whole;
            common = common.value_or(meanings) &= meanings;
        }
        return common.value_or(Meanings{});
    }

private:
    void add_words(std::string_view line, Meaning meaning) {
        for (const std::string_view word : split_at(line, ' ')) {
            if (word.empty()) {
                continue;
            }
            Listed& listed = words_[plain_key(word)];
            listed.whole.add(meaning);
            if (meaning < Meaning::mm && meaning != Meaning::weak_length) {
                header_words_.insert(plain_key(word));
            }
            if (word.starts_with('*')) {
                listed.as_end.add(meaning);
            }
            if (word.ends_with('*')) {
                listed.as_start.add(meaning);
            }
        }
    }

    std::unordered_map<std::string, Listed, TextHash, std::equal_to<>> words_;
    std::set<std::string, std::less<>> header_words_;
};

const Lexicon& lexicon() {
    static const Lexicon words;
    return words;
}

/// Chinese, Japanese and Korean put no gaps between words. Their letters take three bytes each.
Meanings meanings_of_ideographs(std::string_view word) {
    constexpr std::size_t letter = 3;
    Meanings found;
    while (word.size() >= letter) {
        std::size_t size = std::min(word.size() / letter, std::size_t{5}) * letter;
        while (size > letter && lexicon().find(word.substr(0, size)) == nullptr) {
            size -= letter;
        }
        found |= meanings_of_key(word.substr(0, size));
        word.remove_prefix(size);
    }
    return found;
}

}  // namespace

bool Meanings::has_any(std::initializer_list<Meaning> meanings) const {
    return std::any_of(meanings.begin(), meanings.end(), [this](Meaning meaning) { return has(meaning); });
}

bool Meanings::fits_a_header() const {
    return (bits_ << (count - static_cast<std::size_t>(Meaning::mm))).any();
}

Meanings& Meanings::operator|=(const Meanings& other) {
    bits_ |= other.bits_;
    return *this;
}

Meanings& Meanings::operator&=(const Meanings& other) {
    bits_ &= other.bits_;
    return *this;
}

Meanings meanings_of_abbreviation(std::string_view start) {
    return start.size() < 3 ? Meanings{} : lexicon().common_to(start);
}

Meanings meanings_of_key(std::string_view key) {
    const Listed* listed = key.empty() ? nullptr : lexicon().find(key);
    return listed == nullptr ? Meanings{} : listed->whole;
}

Meanings meanings_of_word(std::string_view word) {
    constexpr std::size_t shortest_part = 3;
    constexpr std::size_t longest_compound = 40;
    if (word.empty() || word.size() > longest_compound) {
        return {};
    }
    if (static_cast<unsigned char>(word.front()) >= 0xE3) {
        return meanings_of_ideographs(word);
    }
    Meanings found = meanings_of_key(word);
    for (std::size_t size = shortest_part; size < word.size(); ++size) {
        if (const Listed* start = lexicon().find(word.substr(0, size))) {
            found |= start->as_start;
        }
        if (const Listed* end = lexicon().find(word.substr(word.size() - size))) {
            found |= end->as_end;
        }
    }
    return found;
}

Meanings meanings_in(std::string_view text) {
    Meanings found;
    for (const std::string& word : plain_words(text)) {
        found |= meanings_of_word(word);
    }
    return found;
}

}  // namespace cutplan
