#include "adapters/labels/labels.hpp"

#include <fmt/core.h>

#include "adapters/labels/codes.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"
#include "core/shop/records.hpp"

namespace cutplan::labels {
namespace {

/// One stock piece, as its labels describe it.
struct LabelledStock {
    const Plan& plan;
    const Pattern& pattern;
    std::string material;
    Count seq = 0;
    Count repeat = 0;
    /// 0 for a plan that is not released.
    PlanId plan_id = 0;
    std::string heat{};
    std::string remnant{};
    /// For each cut; empty for none.
    std::vector<Count> scrap{};
};

/// The ends as the line orders them.
std::string angles_of(const Cut& cut, const Share& share) {
    const std::string_view turned = turned_text(share.turned);
    return cut.ends.square()
               ? ""
               : fmt::format("{}{}{}", ends_text(cut.piece_of(share).ends), turned.empty() ? "" : ", cut ", turned);
}

std::vector<std::string> details_of(const LabelledStock& stock, std::string name, std::string angles = {}) {
    std::vector<std::string> details{
        std::move(angles), std::move(name), stock.material, stock.heat.empty() ? "" : "Heat " + stock.heat,
        fmt::format("{} {}, {} of {}", stock.plan_id == 0 ? "Pattern" : fmt::format("Plan {}, pattern", stock.plan_id),
                    stock.seq, stock.repeat, stock.pattern.repeat)};
    std::erase(details, "");
    return details;
}

void make_room(const std::vector<Label>& labels, Count more) {
    if (std::ssize(labels) + more > static_cast<Count>(max_labels)) {
        throw InputError{"too_large", "",
                         fmt::format("that is more than {} labels; print a part at a time, or use the csv format",
                                     grouped_text(std::to_string(max_labels)))};
    }
}

Label piece_label(const LabelledStock& stock, std::size_t position, const Owner& owner) {
    const Length length = stock.pattern.cuts[position].length;
    const Share& share = *owner.share;
    const std::string line = "Line " + share.line;
    const std::string named = share.label.empty() ? line : line + ": " + share.label;
    return {.title = share.order.empty() ? line : share.order,
            .length = readable_text(length, stock.plan.unit),
            .details = details_of(stock, share.order.empty() ? share.label : named,
                                  angles_of(stock.pattern.cuts[position], share)),
            .code = stock.plan_id == 0 ? code_text(LineCode{share.order, share.line, length})
                                       : code_text(PieceCode{stock.plan_id, stock.seq, stock.repeat,
                                                             static_cast<Count>(position) + 1, owner.piece})};
}

void add_labels(std::vector<Label>& labels, const LabelledStock& stock) {
    for (std::size_t position = 0; position < stock.pattern.cuts.size(); ++position) {
        const Cut& cut = stock.pattern.cuts[position];
        make_room(labels, cut.count);
        for (const Owner& owner : owners_on(cut, stock.repeat, stock.scrap.empty() ? 0 : stock.scrap[position])) {
            labels.push_back(piece_label(stock, position, owner));
        }
    }
    const Length rest = stock.pattern.rest;
    if (stock.plan.machine.is_remnant(rest)) {
        make_room(labels, 1);
        labels.push_back({.title = stock.remnant.empty() ? "Remnant" : stock.remnant,
                          .length = readable_text(rest, stock.plan.unit),
                          .details = details_of(stock, stock.remnant.empty() ? "" : "Remnant"),
                          .code = stock.remnant.empty() ? code_text(RestCode{stock.material, rest}) : stock.remnant});
    }
}

void check_choice(const char* name, std::optional<Count> chosen, Count most) {
    if (chosen && (*chosen < 1 || *chosen > most)) {
        throw InputError{"out_of_range", name, fmt::format("must be from 1 to {}", most)};
    }
}

void add_pattern_labels(std::vector<Label>& labels, const ReleasedPlan& released, std::size_t place,
                        const Selection& selection) {
    const Pattern& pattern = released.plan->patterns[place];
    const PatternProgress& progress = released.progress[place];
    check_choice("repeat", selection.repeat, pattern.repeat);
    LabelledStock stock{*released.plan, pattern, released.material, static_cast<Count>(place) + 1, 0, released.id};
    // One stock piece is labelled as it is cut; a whole pattern beforehand, when no scrap is known.
    stock.scrap = selection.repeat ? progress.scrap : std::vector<Count>{};

    std::vector<Lot> lots = progress.lots;
    lots.push_back({.count = released.to_cut(place),
                    .heat = selection.heat,
                    .remnant = remnant_id(released, place, selection.heat)});
    Count before = 0;
    for (const Lot& lot : lots) {
        stock.heat = lot.heat;
        stock.remnant = lot.remnant;
        const Count last = std::min(before + lot.count, selection.repeat.value_or(pattern.repeat));
        for (stock.repeat = std::max(before + 1, selection.repeat.value_or(1)); stock.repeat <= last; ++stock.repeat) {
            add_labels(labels, stock);
        }
        before += lot.count;
    }
}

}  // namespace

std::vector<Owner> owners_on(const Cut& cut, Count repeat, Count scrap) {
    const std::vector<Booking> expected = book_cut(cut, 0, scrap, false);
    const Count first = std::max<Count>(0, (repeat - 1) * cut.count - scrap);
    std::vector<Owner> owners;
    Count good_before = 0;
    Count planned_before = 0;
    for (std::size_t share = 0; share < cut.lines.size(); ++share) {
        const Count end = std::min(good_before + expected[share].released, first + cut.count);
        for (Count good = std::max(first, good_before); good < end; ++good) {
            owners.push_back({&cut.lines[share], planned_before + good - good_before + 1});
        }
        good_before += expected[share].released;
        planned_before += cut.lines[share].quantity;
    }
    return owners;
}

std::vector<Label> labels_of(const ListPlan& parts) {
    std::vector<Label> labels;
    Count seq = 0;
    for (const MaterialPlan& part : parts) {
        for (const Pattern& pattern : part.plan.patterns) {
            for (LabelledStock stock{part.plan, pattern, part.material, ++seq, 1}; stock.repeat <= pattern.repeat;
                 ++stock.repeat) {
                add_labels(labels, stock);
            }
        }
    }
    return labels;
}

std::vector<Label> labels_of(const ReleasedPlan& released, const Selection& selection,
                             const std::map<std::string, StockLevel>& counted_stock) {
    check_choice("seq", selection.seq, std::ssize(released.progress));
    if (selection.repeat && !selection.seq) {
        throw InputError{"missing", "seq", "is needed to say which pattern's repeat is meant"};
    }
    std::vector<Label> labels;
    for (std::size_t place = 0; place < released.progress.size(); ++place) {
        if (!selection.seq || *selection.seq == static_cast<Count>(place) + 1) {
            Selection own = selection;
            const auto stock = counted_stock.find(released.plan->patterns[place].stock);
            if (own.heat.empty() && stock != counted_stock.end()) {
                own.heat = stock->second.heat;
            }
            add_pattern_labels(labels, released, place, own);
        }
    }
    return labels;
}

}  // namespace cutplan::labels
