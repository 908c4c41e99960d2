#include "adapters/history/select.hpp"

#include <fmt/format.h>

namespace cutplan::history {

std::vector<std::string> Select::choices(const std::string& filter, const std::vector<std::string_view>& known) const {
    return has(filter) ? parse_choices(*filters_.find(filter), known) : std::vector<std::string>{};
}

void Select::filter(const std::string& filter, std::string condition) {
    if (has(filter)) {
        where(std::move(condition));
    }
}

std::string Select::span_of(const std::string& time) const {
    return fmt::format("{} AND {}", has("since") ? time + " >= :since" : "true",
                       has("until") ? time + " < :until" : "true");
}

void Select::during(const Timeline& timeline, std::string_view alias, std::string_view key) {
    if (!has("since") && !has("until")) {
        return;
    }
    // The plus sign keeps SQLite off the index of times, which would make it sort the whole span.
    where(span_of(fmt::format("+{}.{}", alias, timeline.time)));
    if (has("order") || has("plan")) {
        return;
    }
    // The keys are looked up, not guessed from the ends of the span, as the clock may have jumped. For a long span
    // that would cost more than it saves.
    constexpr std::int64_t long_span = 20'000;
    const std::string probe =
        fmt::format("SELECT min(k), max(k), count(*) FROM (SELECT {} AS k FROM {} WHERE {} LIMIT {})", timeline.key,
                    timeline.view, span_of(std::string{timeline.time}), long_span);
    const Row keys = database_.all({probe, values_}).rows.front();
    if (keys[2] != Cell{long_span}) {
        values_["first_key"] = keys[0];
        values_["last_key"] = keys[1];
        where(fmt::format("{} BETWEEN :first_key AND :last_key", key));
    }
}

std::string Select::sql(std::string_view head, std::string_view tail) const {
    return without_limit(head, tail) + ' ' + limit();
}

std::string Select::without_limit(std::string_view head, std::string_view tail) const {
    return fmt::format("{} WHERE {} {}", head, fmt::join(conditions_, " AND "), tail);
}

std::string Select::limit() const {
    return has("limit") && values_.at("limit") != Cell{std::int64_t{0}} ? "LIMIT :limit" : "";
}

}  // namespace cutplan::history
