#include "adapters/report/sheet_content.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <map>
#include <tuple>

#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

Table without_empty_columns(Table table) {
    for (auto column = static_cast<std::ptrdiff_t>(table.columns.size()); column-- > 0;) {
        if (std::all_of(table.rows.begin(), table.rows.end(), [&](const auto& row) { return row[column].empty(); })) {
            table.columns.erase(table.columns.begin() + column);
            for (auto& row : table.rows) {
                row.erase(row.begin() + column);
            }
        }
    }
    return table;
}

/// Rounded up, as it states a bound.
std::string percent_above(Cost cost, Cost base) {
    const double percent = 100 * (cost - base).approximate() / base.approximate();
    return fmt::format("{:.2f}%", std::ceil(percent * 100 - 1e-9) / 100);
}

std::string bound_phrase(const Summary& summary, bool complete) {
    if (summary.optimal) {
        return "proven least";
    }
    if (!complete) {
        return "for the pieces that are planned";
    }
    if (summary.cost_bound <= Cost{} || summary.cost_bound >= summary.stock_cost) {
        return "not proven least";
    }
    return percent_above(summary.stock_cost, summary.cost_bound) + " above the lower bound of " +
           cost_text(summary.cost_bound);
}

struct PieceTotals {
    Count pieces = 0;
    Count surplus = 0;
    Count remnants = 0;
    Count unplanned = 0;
    Count under_delivered = 0;
    Count slanted = 0;
    Count tilted = 0;
    Count with_depth = 0;
    std::map<Turn, Count> turned{};

    void add(const Plan& plan) {
        for (const Pattern& pattern : plan.patterns) {
            remnants += plan.machine.is_remnant(pattern.rest) ? pattern.repeat : 0;
            for (const Cut& cut : pattern.cuts) {
                for (const Share& share : cut.lines) {
                    pieces += share.quantity;
                    surplus += share.surplus;
                    slanted += cut.ends.square() ? 0 : share.quantity;
                    with_depth += cut.depth > Length{} ? share.quantity : 0;
                    tilted += cut.ends.tilted() ? share.quantity : 0;
                    if (share.turned != Turn::none) {
                        turned[share.turned] += share.quantity;
                    }
                }
            }
        }
        for (const Unplanned& missing : plan.unplanned) {
            unplanned += missing.quantity;
        }
        for (const Unplanned& missing : plan.under_delivered) {
            under_delivered += missing.quantity;
        }
    }
};

PieceTotals totals_of(const ListPlan& parts) {
    PieceTotals totals;
    for (const MaterialPlan& part : parts) {
        totals.add(part.plan);
    }
    return totals;
}

/// `+45°`, `0°`, `-30° tilt +10°`.
std::string end_text(Angle angle, Angle tilt) {
    const auto signed_text = [](Angle each) { return (each > Angle{} ? "+" : "") + decimal_text(each) + "°"; };
    return signed_text(angle) + (tilt.square() ? "" : " tilt " + signed_text(tilt));
}

}  // namespace

std::string count_text(Count count) {
    return grouped_text(std::to_string(count));
}

std::string counted(Count count, std::string_view noun) {
    return count_text(count) + " " + std::string{noun} + (count == 1 ? "" : "s");
}

std::string cost_text(Cost cost) {
    constexpr Wide hundredth = Cost::billionths_in_one / 100;
    const Wide rounded = (cost.billionths() + hundredth / 2) / hundredth * hundredth;
    return grouped_text(decimal_text(cost < Cost::whole(1) ? cost : Cost::from_billionths(rounded)));
}

std::string stock_phrase(const Pattern& pattern, Unit unit) {
    return count_text(pattern.repeat) + " × " + readable_text(pattern.stock_length, unit);
}

std::string rest_phrase(const Pattern& pattern, const Plan& plan, const Heading& heading, Count seq) {
    if (pattern.rest == Length{}) {
        return "No rest";
    }
    const std::string id = seq <= std::ssize(heading.remnant_ids) ? heading.remnant_ids[seq - 1] : "";
    return "Rest " + readable_text(pattern.rest, plan.unit) +
           (plan.machine.is_remnant(pattern.rest) ? ": remnant, keep it" + (id.empty() ? "" : " as " + id) : ": scrap");
}

std::string front_advice(const std::vector<ListPlan>& front) {
    return front.size() == 1 ? "No plan was found that saves a changeover by using more stock."
                             : "Each next plan has fewer changeovers and costs more stock. Cut one of them.";
}

Facts machine_facts(const Plan& plan) {
    const Machine& machine = plan.machine;
    Facts facts{{"Kerf", readable_text(machine.kerf, plan.unit)}};
    if (machine.trim_start + machine.trim_end > Length{}) {
        facts.emplace_back("Trims", readable_text(machine.trim_start, plan.unit) + " at the start, " +
                                        readable_text(machine.trim_end, plan.unit) + " at the end");
    }
    if (machine.min_remnant) {
        facts.emplace_back("Keep rests", "from " + readable_text(*machine.min_remnant, plan.unit));
    }
    if (machine.min_remnant && machine.remnant_value > Fraction{}) {
        facts.back().second += ", worth " + fraction_text(machine.remnant_value) + " of new stock";
    }
    return facts;
}

Facts total_facts(const ListPlan& parts) {
    const Summary summary = total_summary(parts);
    const PieceTotals totals = totals_of(parts);
    const auto and_if_any = [](Count count, const char* what) {
        return count == 0 ? "" : ", " + count_text(count) + " " + what;
    };
    Facts facts{{"Stock used", count_text(summary.stock_used)},
                {"Patterns", count_text(summary.patterns)},
                {"Pieces", count_text(totals.pieces) + and_if_any(totals.surplus, "of them surplus") +
                               and_if_any(totals.unplanned, "more not planned") +
                               and_if_any(totals.under_delivered, "short within the tolerance")},
                {"Waste", fmt::format("{:.2f}%", summary.waste_percent)},
                {"Open stacks", count_text(summary.open_stacks)}};
    if (totals.remnants > 0) {
        facts.emplace_back("Remnants", count_text(totals.remnants));
    }
    const bool whole = totals.unplanned + totals.under_delivered == 0;
    facts.emplace_back("Stock cost", cost_text(summary.stock_cost) + ", " + bound_phrase(summary, whole));
    return facts;
}

Table cuts_table(const Pattern& pattern, Unit unit) {
    Table table{{{"Cut", true},
                 {"Length", true},
                 {"Start", true},
                 {"End", true},
                 {"In all", true},
                 {"Surplus", true},
                 {"Order"},
                 {"Line"},
                 {"Label"},
                 {"Lies"}}};
    const bool slanted = is_slanted(pattern);
    for (const Cut& cut : pattern.cuts) {
        for (const Share& share : cut.lines) {
            const bool first = &share == &cut.lines.front();
            table.rows.push_back({first ? count_text(cut.count) + " ×" : "",
                                  first ? readable_text(cut.length, unit) : "",
                                  first && slanted ? end_text(cut.ends.start, cut.ends.start_tilt) : "",
                                  first && slanted ? end_text(cut.ends.end, cut.ends.end_tilt) : "",
                                  count_text(share.quantity), share.surplus > 0 ? count_text(share.surplus) : "",
                                  share.order, share.line, share.label, std::string{turned_text(share.turned)}});
        }
    }
    return without_empty_columns(std::move(table));
}

Table stock_table(const ListPlan& parts) {
    Table table{{{"Fetch", true}, {"Length", true}, {"Stock id"}, {"Material"}}};
    for (const MaterialPlan& part : parts) {
        std::map<std::pair<Length, std::string>, Count, std::greater<>> used;
        for (const Pattern& pattern : part.plan.patterns) {
            used[{pattern.stock_length, pattern.stock}] += pattern.repeat;
        }
        for (const auto& [stock, count] : used) {
            table.rows.push_back(
                {count_text(count) + " ×", readable_text(stock.first, part.plan.unit), stock.second, part.material});
        }
    }
    return without_empty_columns(std::move(table));
}

Table missing_table(const ListPlan& parts, std::vector<Unplanned> Plan::*lines) {
    Table table{{{"Missing", true}, {"Material"}, {"Order"}, {"Line"}, {"Why"}}};
    for (const MaterialPlan& part : parts) {
        for (const Unplanned& missing : part.plan.*lines) {
            table.rows.push_back(
                {count_text(missing.quantity), part.material, missing.order, missing.line, missing.message});
        }
    }
    return without_empty_columns(std::move(table));
}

Table front_table(const std::vector<ListPlan>& front) {
    Table table{{{"Plan", true},
                 {"Patterns", true},
                 {"Stock used", true},
                 {"Stock cost", true},
                 {"Extra cost", true},
                 {"Waste", true}}};
    const Cost least = total_summary(front.front()).stock_cost;
    for (const ListPlan& parts : front) {
        const Summary summary = total_summary(parts);
        const bool dearer = least > Cost{} && summary.stock_cost > least;
        table.rows.push_back({std::to_string(table.rows.size() + 1), count_text(summary.patterns),
                              count_text(summary.stock_used), cost_text(summary.stock_cost),
                              dearer ? "+" + percent_above(summary.stock_cost, least) : "",
                              fmt::format("{:.2f}%", summary.waste_percent)});
    }
    return without_empty_columns(std::move(table));
}

std::vector<std::string> slant_notes(const ListPlan& parts) {
    const PieceTotals totals = totals_of(parts);
    if (totals.slanted == 0) {
        return {};
    }
    std::vector<std::string> notes{
        "Lengths are from tip to tip. Angles are from square, as the piece lies with the start to the left: "
        "plus takes off the top edge, minus the bottom."};
    constexpr std::array<const char*, 4> meanings{"", "top and bottom change places", "start and end change places",
                                                  "top and bottom change places, and so do start and end"};
    for (const auto& [turn, count] : totals.turned) {
        notes.push_back(counted(count, "piece") + (count == 1 ? " is " : " are ") + std::string{turned_text(turn)} +
                        ": " + meanings.at(static_cast<std::size_t>(turn)) + ".");
    }
    if (const Count without = totals.slanted - totals.tilted - totals.with_depth; without > 0) {
        notes.push_back(counted(without, "slanted piece") + " cannot nest without the depth of the profile.");
    }
    if (totals.tilted > 0) {
        notes.push_back(counted(totals.tilted, "piece") + (totals.tilted == 1 ? " slants" : " slant") +
                        " in a second plane, and cannot nest. The tilt is in the table, and is not drawn.");
    }
    return notes;
}

}  // namespace cutplan
