#include "daemon/solve/flag_values.hpp"

#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

template <auto Key>
void set_length(std::string_view text, Problem& problem) {
    problem.machine.*Key = parse_length(text, problem.unit);
}

template <auto Key>
void set_count(std::string_view text, Problem& problem) {
    problem.machine.*Key = parse_whole(text, 1, limits::max_quantity);
}

/// Takes what follows the last `mark` off the text.
std::optional<std::string> take_suffix(std::string_view& text, std::string_view mark) {
    const std::size_t at = text.rfind(mark);
    if (at == std::string_view::npos) {
        return std::nullopt;
    }
    std::string suffix{text.substr(at + mark.size())};
    text = text.substr(0, at);
    return suffix;
}

}  // namespace

const std::vector<OverrideFlag>& override_flags() {
    static const std::vector<OverrideFlag> flags{
        {"--kerf", "LENGTH", "Width of the blade's cut", set_length<&Machine::kerf>},
        {"--trim-start", "LENGTH", "Lost at the start of each stock piece", set_length<&Machine::trim_start>},
        {"--trim-end", "LENGTH", "Lost at its end", set_length<&Machine::trim_end>},
        {"--min-remnant", "LENGTH", "A rest this long is a remnant, not scrap", set_length<&Machine::min_remnant>},
        {"--max-waste", "LENGTH", "The largest rest that a pattern may leave", set_length<&Machine::max_waste>},
        {"--max-pieces", "N", "The most pieces in one pattern", set_count<&Machine::max_pieces>},
        {"--max-distinct", "N", "The most different lengths in one pattern", set_count<&Machine::max_distinct>},
        {"--min-repeat", "N", "The fewest times that a pattern may run", set_count<&Machine::min_repeat>},
        {"--max-open-stacks", "N", "The most lengths begun but unfinished", set_count<&Machine::max_open_stacks>},
        {"--max-angle", "DEGREES", "The steepest end that the saw cuts, from square",
         [](std::string_view text, Problem& problem) { problem.machine.max_angle = parse_max_angle(text); }},
        {"--depth", "LENGTH", "The profile's size from top to bottom, so that slanted ends can nest",
         [](std::string_view text, Problem& problem) { problem.profile.depth = parse_length(text, problem.unit); }},
        {"--turn", "RULE", "How slanted pieces may be turned: none (default), roll, swap, spin or any",
         [](std::string_view text, Problem& problem) { problem.profile.turn = parse_turn(text); }},
        {"--setup-cost", "COST", "Cost of a changeover, in the unit of stock cost (by default its length)",
         [](std::string_view text, Problem& problem) { problem.machine.setup_cost = parse_cost(text); }},
        {"--remnant-value", "SHARE", "What a remnant is worth, from 0 (default) to 1 of its stock's price by length",
         [](std::string_view text, Problem& problem) { problem.machine.remnant_value = parse_fraction(text); }},
        {"--shortfall", "RULE", "How much of a line may stay uncut if not all can be cut: none, or a percentage",
         [](std::string_view text, Problem& problem) { problem.shortfall = parse_shortfall(text); }},
        {"--surplus", "RULE", "Extra pieces allowed: none, any, or a percentage such as 5%",
         [](std::string_view text, Problem& problem) { problem.surplus = parse_surplus(text); }}};
    return flags;
}

StockFlag::StockFlag(std::string_view text) {
    if (const std::size_t equals = text.rfind('='); equals != std::string_view::npos) {
        material = trimmed(text.substr(0, equals));
        text.remove_prefix(equals + 1);
    }
    cost = take_suffix(text, "@");
    for (const std::string_view times : {"x", "X", "×", "*"}) {
        quantity = quantity ? quantity : take_suffix(text, times);
    }
    length = text;
}

Stock StockFlag::stock(std::string id, Unit unit) const {
    const Length each = parse_positive_length(length, unit);
    return {.id = std::move(id),
            .length = each,
            .quantity = quantity ? std::optional{parse_whole(*quantity, 0, limits::max_quantity)} : std::nullopt,
            .cost = cost ? parse_cost(*cost) : Cost::of_length(each, unit)};
}

}  // namespace cutplan
