#include "adapters/cutlist/table/steps.hpp"
#include "adapters/cutlist/words/spelling.hpp"
#include "core/model/length_text.hpp"
#include "core/model/limits.hpp"

namespace cutplan {
namespace {

Cost cost_for(Cost price, Length of, Length length) {
    return std::min(Cost::from_billionths((price.billionths() * length.nm() + of.nm() / 2) / of.nm()),
                    limits::max_cost);
}

/// A bar that is half as long again costs about the same for each metre, but not for each piece.
bool look_like_rates(const std::vector<CutListRow>& rows) {
    std::map<std::string_view, std::pair<const CutListRow*, const CutListRow*>> extremes;
    for (const CutListRow& row : rows) {
        if (row.cost.value_or(Cost{}) > Cost{}) {
            auto& [shortest, longest] = extremes.try_emplace(row.material, &row, &row).first->second;
            shortest = row.length < shortest->length ? &row : shortest;
            longest = row.length > longest->length ? &row : longest;
        }
    }
    return std::any_of(extremes.begin(), extremes.end(), [](const auto& material) {
        const Cost of_short = material.second.first->cost.value_or(Cost{});
        const Cost of_long = material.second.second->cost.value_or(Cost{});
        const bool round =
            of_short.billionths() % Cost::billionths_in_one == 0 && of_long.billionths() % Cost::billionths_in_one == 0;
        return material.second.second->length * 2 >= material.second.first->length * 3 &&
               of_long * 100 <= of_short * 115 && !round;
    });
}

std::optional<Unit> unit_of_prices(ListTable& table, ListColumn& column, const std::vector<CutListRow>& rows) {
    const HeaderName& name = column.name;
    if (!table.options.price_per.empty()) {
        return parse_unit(table.options.price_per);
    }
    if (name.per_unit) {
        return name.per_unit;
    }
    if (name.says(Meaning::mass) || plain_key(column.header).ends_with("pert") || column.header.ends_with("/t")) {
        table.ask(column, "a price by mass gives none for a bar",
                  {{"to cost the stock by its length", {{"column", "cost=none"}}}});
    } else if (name.unit || name.says(Meaning::running) || look_like_rates(rows)) {
        table.ask(column, "the prices may be for a length",
                  {{"if they are for a metre", {{"price-per", "m"}}},
                   {"for a foot", {{"price-per", "ft"}}},
                   {"for a whole bar", {{"price-per", "piece"}}}});
    }
    return std::nullopt;
}

/// Stock without a price would cost its length, which is in another currency than the prices beside it.
void price_the_unpriced(ListTable& table, const ListColumn& column, std::vector<CutListRow>& rows) {
    std::map<std::string, CutListRow> cheapest;
    for (const CutListRow& row : rows) {
        if (row.cost) {
            CutListRow& best = cheapest.try_emplace(row.material, row).first->second;
            best = row.cost->billionths() * best.length.nm() < best.cost.value_or(Cost{}).billionths() * row.length.nm()
                       ? row
                       : best;
        }
    }
    for (std::size_t entry = 0; entry < rows.size(); ++entry) {
        CutListRow& row = rows[entry];
        if (row.cost || row.quantity == 0 || !cheapest.contains(row.material)) {
            continue;
        }
        if (table.options.unpriced.empty()) {
            table.ask(*table.entries[entry].row, &column,
                      {.question = "is empty, though other stock has a price",
                       .choices = {{"if such stock is paid for, as offcuts are", {{"unpriced", "free"}}},
                                   {"to price it like the cheapest of its material", {{"unpriced", "by-length"}}}}});
        }
        const CutListRow& like = cheapest.at(row.material);
        row.cost =
            table.options.unpriced == "free" ? Cost{} : cost_for(like.cost.value_or(Cost{}), like.length, row.length);
    }
}

void settle_prices(ListTable& table, ListColumn& column, std::vector<CutListRow>& rows) {
    if (const std::optional<Unit> unit = unit_of_prices(table, column, rows)) {
        for (CutListRow& row : rows) {
            row.cost = row.cost ? std::optional{cost_for(*row.cost, length_of(*unit), row.length)} : std::nullopt;
        }
        table.warn(column, "is taken as the price of 1 " + std::string{unit_name(*unit)});
    }
    price_the_unpriced(table, column, rows);
}

/// Stock is bought in round lengths; what is left of it is not.
bool looks_like_offcut(const CutListRow& row, Length longest, Length smallest_size) {
    const auto is_multiple = [&](Length step) { return row.length.nm() % step.nm() == 0; };
    const std::string id = plain_key(row.has_own_id ? row.id : "");
    if (meanings_in(joined(row.id, row.label)).has(Meaning::offcut) ||
        (id.starts_with('r') && is_all_digits(id.substr(1)))) {
        return true;
    }
    if (longest < smallest_size || is_multiple(Length::from_mm(300)) || is_multiple(length_of(Unit::ft))) {
        return false;
    }
    return !is_multiple(Length::from_mm(row.length >= Length::from_mm(5000) ? 10 : 50)) ||
           (row.length < Length::from_mm(3000) && row.length * 2 <= longest);
}

void settle_quantities(ListTable& table, std::vector<CutListRow>& rows) {
    // Below it the figures are in some other unit, whatever we take them for.
    constexpr Length smallest_size = Length::from_mm(500);
    Length longest = table.purpose.other_stock;
    for (const CutListRow& row : rows) {
        longest = std::max(longest, row.length);
    }
    std::set<std::tuple<std::string, Length, std::optional<Cost>>> seen;
    for (std::size_t entry = 0; entry < rows.size(); ++entry) {
        CutListRow& row = rows[entry];
        if (row.quantity || (table.options.uncounted == "unlimited" && table.purpose.may_be_unlimited)) {
            continue;
        }
        const bool stands_again = !seen.emplace(row.material, row.length, row.cost).second;
        const bool is_lone = rows.size() == 1 && table.purpose.other_stock == Length{};
        if (table.options.uncounted == "one") {
            row.quantity = 1;
        } else if (!table.purpose.may_be_unlimited || stands_again ||
                   (!is_lone && looks_like_offcut(row, longest, smallest_size))) {
            std::vector<Choice> choices{{"if each such row is one piece", {{"uncounted", "one"}}}};
            if (table.purpose.may_be_unlimited) {
                choices.push_back({"if it never runs out", {{"uncounted", "unlimited"}}});
            }
            const GridRow& written = *table.entries[entry].row;
            table.ask(written, table.column(Field::quantity),
                      {.code = "missing",
                       .question = written.quoted() + " has no quantity" +
                                   (table.purpose.may_be_unlimited
                                        ? ""
                                        : ", and stock that never runs out belongs in the configuration"),
                       .choices = choices});
        }
    }
}

}  // namespace

void settle_stock(ListTable& table, std::vector<CutListRow>& rows) {
    if (ListColumn* const cost = table.column(Field::cost)) {
        for (ListColumn& other : table.columns) {
            const bool is_rival = !table.flags.gives(Field::cost) && &other != cost &&
                                  other.reason == "by its header" && other.is_numeric() &&
                                  other.name.names(Field::cost, ListOf::stock) == Fit::exact &&
                                  other.figures != cost->figures;
            if (is_rival) {
                other.reason.clear();
                table.ask(other, "this and " + cost->title() + " could both be the cost",
                          {{"for this one", {other.as(Field::cost)}}, {"for that", {cost->as(Field::cost)}}});
            }
        }
        settle_prices(table, *cost, rows);
    }
    settle_quantities(table, rows);
}

}  // namespace cutplan
