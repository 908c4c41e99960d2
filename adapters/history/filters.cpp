#include "adapters/history/filters.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"

namespace cutplan::history {
namespace {

using std::chrono::days;

/// `90m`, `12h`, `7d` or `2w`.
std::optional<std::chrono::minutes> parse_age(std::string_view text) {
    static const std::map<char, std::int64_t> minutes_in{{'m', 1}, {'h', 60}, {'d', 24 * 60}, {'w', 7 * 24 * 60}};
    const auto unit = minutes_in.find(text.back());
    if (unit == minutes_in.end() || text.size() < 2 || text.find_first_not_of("0123456789") != text.size() - 1) {
        return std::nullopt;
    }
    constexpr std::int64_t minutes_in_a_century = 36'525L * 24 * 60;
    text.remove_suffix(1);
    return std::chrono::minutes{parse_whole(text, 0, minutes_in_a_century / unit->second) * unit->second};
}

/// A day stands for its start, or at the end of a span for its end.
Timestamp parse_moment(std::string_view text, const Context& context, bool ends_span) {
    const auto day_edge = [&](Timestamp within, days back) {
        return context.zone.moment(std::chrono::floor<days>(context.zone.wall(within)) - back +
                                   days{ends_span ? 1 : 0});
    };
    if (text == "today" || text == "yesterday") {
        return day_edge(context.now, days{text == "today" ? 0 : 1});
    }
    if (const auto age = parse_age(text)) {
        return context.now - *age;
    }
    if (text.find('-') != 4) {
        throw InputError{"invalid_time", "",
                         in_quotes(text) + " is not a time; try 7d, 12h, today, 2027-01-15 or 2027-01-15T06:00+01:00"};
    }
    const bool day_only = text.size() == std::string_view{"2027-01-15"}.size();
    // A later year would have five digits, and sort before all others.
    const Timestamp time = parse_time(text, context.zone);
    return std::min(day_only ? day_edge(time, {}) : time, parse_time("9999-12-31T00:00:00Z"));
}

/// For LIKE: the text anywhere, with its own wildcards made plain.
std::string containing(std::string_view text) {
    std::string pattern = "%";
    for (const char letter : text) {
        pattern.append(letter == '%' || letter == '_' || letter == '\\' ? "\\" : "").push_back(letter);
    }
    return pattern + '%';
}

Cell parse_filter(std::string_view name, std::string_view text, const Context& context) {
    if (text.empty()) {
        throw InputError{"missing", "", "has an empty value"};
    }
    if (name == "since" || name == "until") {
        return time_text(parse_moment(text, context, name == "until"));
    }
    if (name == "plan" || name == "limit") {
        return parse_whole(text, name == "plan" ? 1 : 0, std::numeric_limits<std::int32_t>::max());
    }
    if (name == "length") {
        // The same division as in the views, so that equal lengths compare equal.
        return static_cast<double>(parse_positive_length(text, context.unit).nm()) / 1e6;
    }
    return name == "search" || name == "label" ? containing(text) : std::string{text};
}

}  // namespace

FilterHelp help_for(std::string_view filter) {
    static const std::map<std::string_view, FilterHelp> help{
        {"order", {"ID", "Only this order"}},
        {"line", {"ID", "Only lines with this id"}},
        {"label", {"TEXT", "Only lines whose label contains this"}},
        {"length", {"LENGTH", "Only this length, such as 1250 or \"47 3/8 in\""}},
        {"search", {"TEXT", "Only orders whose id or customer contains this"}},
        {"heat", {"HEAT", "Only this heat"}},
        {"location", {"TEXT", "Only this location"}},
        {"code", {"TEXT", "What a scanner reads from a label, or the id of a remnant or of counted stock"}},
        {"plan", {"ID", "Only this plan"}},
        {"machine", {"ID", "Only this machine"}},
        {"material", {"NAME", "Only this material"}},
        {"state", {"STATE,...", "Only these states; `open` is all that are unfinished"}},
        {"kind", {"KIND", "Only this kind"}},
        {"since", {"TIME", "From this time on: 7d, 12h, today, 2027-01-15 or 2027-01-15T06:00+01:00"}},
        {"until", {"TIME", "Before this time, or up to the end of this day"}},
        {"by", {"KEY,...", "One row for each day, week, month, machine or material (default: day,machine,material)"}},
        {"limit", {"N", "The most rows, or 0 for all (default: 100 as text, all as CSV or JSON)"}}};
    return help.at(filter);
}

std::map<std::string, Cell> parse_filters(const Filters& filters, const Context& context) {
    std::map<std::string, Cell> values;
    for (const auto& [name, text] : filters) {
        try {
            values[name] = parse_filter(name, trimmed(text), context);
        } catch (const InputError& error) {
            throw InputError{error.faults().front().code, name, error.faults().front().message};
        }
    }
    if (values.contains("since") && values.contains("until") && values["until"] < values["since"]) {
        throw InputError{"invalid_time", "until", "lies before the start of the span"};
    }
    if (values.contains("since")) {
        values["first_day"] = date_text(parse_time(std::get<std::string>(values["since"])), context.zone);
    }
    if (values.contains("until")) {
        values["last_day"] = date_text(parse_time(std::get<std::string>(values["until"])) - Duration{1}, context.zone);
    }
    return values;
}

std::vector<std::string> parse_choices(const Filters::value_type& filter, const std::vector<std::string_view>& known) {
    std::vector<std::string> choices;
    for (std::size_t start = 0; start <= filter.second.size();) {
        const std::size_t end = std::min(filter.second.find(',', start), filter.second.size());
        const std::string choice = ascii_lower(trimmed(std::string_view{filter.second}.substr(start, end - start)));
        if (std::find(known.begin(), known.end(), choice) == known.end()) {
            throw InputError{"invalid_value", filter.first,
                             fmt::format("{} is none of {}", in_quotes(choice), fmt::join(known, ", "))};
        }
        if (std::find(choices.begin(), choices.end(), choice) == choices.end()) {
            choices.push_back(choice);
        }
        start = end + 1;
    }
    return choices;
}

}  // namespace cutplan::history
