#include "adapters/cutlist/words/dates.hpp"

#include <algorithm>

#include "adapters/cutlist/words/lexicon.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/input_error.hpp"
#include "core/model/text.hpp"
#include "core/model/time.hpp"

namespace cutplan {
namespace {

std::string two_digits(const std::string& number) {
    return number.size() == 1 ? "0" + number : number;
}

unsigned month_named(std::string_view word) {
    const Meanings meanings = meanings_of_key(word);
    for (unsigned month = 1; month <= 12; ++month) {
        if (meanings.has(static_cast<Meaning>(static_cast<unsigned>(Meaning::month_1) + month - 1))) {
            return month;
        }
    }
    return 0;
}

}  // namespace

WrittenDate::WrittenDate(std::string_view written) : broken_{written.size() > 60} {
    std::string text = broken_ ? "" : narrowed(written);
    take_time(text);
    dotted_ = std::count(text.begin(), text.end(), '.') >= 2;
    std::string spaced;
    for (const char letter : text) {
        const bool at_edge = !spaced.empty() && has_digit({&letter, 1}) != has_digit({&spaced.back(), 1});
        spaced += at_edge ? std::string{' ', letter} : std::string{letter};
    }
    for (const std::string& word : plain_words(spaced)) {
        if (is_all_digits(word)) {
            numbers_.push_back(word);
        } else if (const unsigned month = month_named(word); month != 0) {
            // `mar` may be a Tuesday, which stands first.
            named_month_ = month;
        } else {
            broken_ = broken_ || is_among(word, "kw cw w wk week woche semaine semana");
        }
    }
    if (numbers_.size() == 1 && numbers_.front().size() == 8 && numbers_.front().starts_with("20")) {
        const std::string digits = numbers_.front();
        numbers_ = {digits.substr(0, 4), digits.substr(4, 2), digits.substr(6)};
    }
}

void WrittenDate::take_time(std::string& text) {
    const std::size_t colon = text.find(':');
    if (colon == std::string::npos) {
        return;
    }
    const std::size_t first = text.substr(0, colon).find_last_not_of("0123456789") + 1;
    const std::size_t end = std::min(text.find_first_not_of("0123456789:.", colon), text.size());
    const std::string after = ascii_lower(trimmed(text.substr(end)));
    const std::string hour_text = text.substr(first, colon - first);
    if (hour_text.empty() || hour_text.size() > 2) {
        broken_ = true;
        return;
    }
    const bool of_half_day = after == "am" || after == "pm";
    const int hour = of_half_day ? std::stoi(hour_text) % 12 + (after == "pm" ? 12 : 0) : std::stoi(hour_text);
    const std::string offset =
        after == "z" || after == "utc" ? "Z" : (after.starts_with('+') || after.starts_with('-') ? after : "");
    broken_ = broken_ || (!after.empty() && offset.empty() && !of_half_day && !is_among(after, "h uhr"));
    time_ = two_digits(std::to_string(hour)) + text.substr(colon, std::min<std::size_t>(end - colon, 6));
    time_ += (time_.size() == 5 ? ":00" : "") + offset;
    // Exports give a day as its midnight.
    time_ = time_ == "00:00:00" ? "" : "T" + time_;
    text.erase(first);
}

std::optional<std::string> WrittenDate::in(DateOrder order) const {
    std::vector<std::string> parts = numbers_;
    if (named_month_ != 0 && parts.size() == 2) {
        parts.insert(parts.begin() + 1, std::to_string(named_month_));
        order = DateOrder::dmy;
    }
    if (broken_ || parts.size() != 3) {
        return std::nullopt;
    }
    if (parts[0].size() == 4) {
        order = DateOrder::ymd;
    } else if (dotted_ && order == DateOrder::mdy && parts[0].size() <= 2 && parts[1].size() <= 2 &&
               std::stoi(parts[1]) <= 12) {
        order = DateOrder::dmy;
    }
    const std::string& year = parts[order == DateOrder::ymd ? 0 : 2];
    const std::string& month = parts[order == DateOrder::mdy ? 0 : 1];
    const std::string& day = parts[order == DateOrder::dmy ? 0 : (order == DateOrder::mdy ? 1 : 2)];
    const std::string text =
        (year.size() == 2 ? "20" : "") + year + "-" + two_digits(month) + "-" + two_digits(day) + time_;
    try {
        parse_time(text);
        return text.starts_with('2') ? std::optional{text} : std::nullopt;
    } catch (const InputError&) {
        return std::nullopt;
    }
}

}  // namespace cutplan
