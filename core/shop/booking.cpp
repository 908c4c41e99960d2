#include "core/shop/booking.hpp"

#include <algorithm>

#include "core/model/ends_text.hpp"
#include "core/model/shape.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

Count open_pieces(const OrderRecord& order) {
    Count open = 0;
    for (std::size_t line = 0; line < order.lines.size(); ++line) {
        open += order.open(line);
    }
    return open;
}

}  // namespace

Bookkeeper::Bookkeeper(Transaction& shop, PlanId id) : shop_{shop}, plan_{shop.edit_plan(id)} {
    for (std::size_t place = 0; place < plan_.progress.size(); ++place) {
        reserved_.push_back(plan_.to_cut(place));
    }
}

void Bookkeeper::advance(std::size_t place, const Counts& counts) {
    PatternProgress& progress = plan_.progress[place];
    const Standing earlier = standing(place);
    for (std::size_t cut = 0; cut < counts.scrap.size(); ++cut) {
        progress.scrap[cut] = std::max(progress.scrap[cut], counts.scrap[cut]);
    }
    if (counts.done > progress.done) {
        consume_stock(shop_, plan_, place, counts.done - progress.done, counts.heat, warnings_);
        progress.done = counts.done;
        progress.cut_at = shop_.now();
    }
    if (progress.done == earlier.done && progress.scrap == earlier.scrap) {
        return;
    }
    // Scrap that is found later belongs to the day of the cut.
    rebook(place, earlier, progress.cut_at);
    if (plan_.state == PlanState::released) {
        plan_.state = PlanState::running;
    }
}

void Bookkeeper::correct(std::size_t place, const Counts& counts) {
    PatternProgress& progress = plan_.progress[place];
    ++plan_.corrections;
    progress.corrected = true;
    const Standing earlier = standing(place);
    for (std::size_t cut = 0; cut < progress.scrap.size(); ++cut) {
        progress.scrap[cut] = std::min(progress.scrap[cut], counts.scrap[cut]);
    }
    if (progress.scrap != earlier.scrap) {
        rebook(place, earlier, progress.cut_at);
    }
    while (progress.done > counts.done) {
        take_back(place, progress.done - counts.done);
    }
    advance(place, counts);
}

void Bookkeeper::skip(std::size_t place) {
    if (plan_.to_cut(place) > 0) {
        const Standing earlier = standing(place);
        plan_.progress[place].skipped = true;
        rebook(place, earlier, std::nullopt);
    }
}

void Bookkeeper::abort(const std::string& cause) {
    if (!has_work()) {
        return;
    }
    std::vector<Standing> earlier;
    for (std::size_t place = 0; place < plan_.progress.size(); ++place) {
        earlier.push_back(standing(place));
    }
    end(PlanState::aborted, cause);
    for (std::size_t place = 0; place < plan_.progress.size(); ++place) {
        rebook(place, earlier[place], std::nullopt);
    }
}

std::vector<Fault> Bookkeeper::finish(const std::string& cause) {
    if (!plan_.ended() && !has_work()) {
        end(PlanState::completed, cause);
    }
    update_reservations();
    for (const auto& [id, more_released] : more_released_) {
        update_order(id, more_released);
    }
    return std::move(warnings_);
}

Bookkeeper::Standing Bookkeeper::standing(std::size_t place) const {
    return {plan_.progress[place].done, plan_.progress[place].scrap, plan_.dropped(place)};
}

bool Bookkeeper::has_work() const {
    for (std::size_t place = 0; place < plan_.progress.size(); ++place) {
        if (plan_.to_cut(place) > 0) {
            return true;
        }
    }
    return false;
}

/// From the last lot only, as each lot has its own stock, remnant and day.
void Bookkeeper::take_back(std::size_t place, Count most) {
    PatternProgress& progress = plan_.progress[place];
    const Standing earlier = standing(place);
    Lot taken_back = progress.lots.back();
    taken_back.count = std::min(taken_back.count, most);
    return_stock(shop_, plan_, place, taken_back, warnings_);
    progress.done -= taken_back.count;
    progress.lots.back().count -= taken_back.count;
    if (progress.lots.back().count == 0) {
        progress.lots.pop_back();
    }
    progress.cut_at = progress.lots.empty() ? std::nullopt : std::optional{progress.lots.back().cut_at};
    rebook(place, earlier, taken_back.cut_at);
}

void Bookkeeper::end(PlanState state, const std::string& cause) {
    plan_.state = state;
    plan_.ended_at = shop_.now();
    MachineRecord& machine = shop_.edit_machine(plan_.machine);
    machine.closed = plan_.id;
    machine.in_doubt = false;
    machine.recalled = false;
    log("plan_" + std::string{state_name(state)}, "", cause);
}

void Bookkeeper::rebook(std::size_t place, const Standing& earlier, std::optional<Timestamp> cut_at) {
    const Pattern& pattern = plan_.plan->patterns[place];
    const PatternProgress& present = plan_.progress[place];
    const Count used = present.done - earlier.done;
    Yield yield{.machine = plan_.machine, .material = plan_.material};
    for (std::size_t position = 0; position < pattern.cuts.size(); ++position) {
        const Cut& cut = pattern.cuts[position];
        const std::vector<Booking> before = book_cut(cut, earlier.done, earlier.scrap[position], earlier.dropped);
        const std::vector<Booking> after = book_cut(cut, present.done, present.scrap[position], plan_.dropped(place));
        for (std::size_t share = 0; share < cut.lines.size(); ++share) {
            if (before[share] != after[share]) {
                rebook_share(cut, cut.lines[share], before[share], after[share], yield);
            }
        }
    }
    if (!cut_at) {
        return;
    }
    yield.day = shop_.day_of(*cut_at);
    yield.scrap = Wide{product_length(pattern).nm()} * used - yield.product;
    yield.stock = Wide{pattern.stock_length.nm()} * used;
    yield.remnant = plan_.plan->machine.is_remnant(pattern.rest) ? Wide{pattern.rest.nm()} * used : 0;
    yield.stock_used = used;
    if (place > 0 || !plan_.continues()) {
        yield.changeovers = std::min<Count>(present.done, 1) - std::min<Count>(earlier.done, 1);
    }
    shop_.changes().yields.push_back(std::move(yield));
}

void Bookkeeper::rebook_share(const Cut& cut, const Share& share, const Booking& before, const Booking& after,
                              Yield& yield) {
    const Piece piece = cut.piece_of(share);
    Tally& tally = shop_.edit_order(share.order).tallies[{plan_.material, piece, share.line}];
    tally.released += after.released - before.released;
    tally.cut += after.cut - before.cut;
    more_released_[share.order] += after.released - before.released;

    const Length length = mean_length(piece, cut.depth);
    const Count asked = share.quantity - share.surplus;
    yield.product += Wide{length.nm()} * (after.cut - before.cut);
    yield.surplus += Wide{length.nm()} * (std::max(after.cut, asked) - std::max(before.cut, asked));
    if (after.scrap > before.scrap) {
        log("scrap", share.order,
            "line " + share.line + ": " + std::to_string(after.scrap - before.scrap) + " x " +
                piece_text(piece, shop_.settings().unit));
    }
}

void Bookkeeper::update_reservations() {
    for (std::size_t place = 0; place < plan_.progress.size(); ++place) {
        const Count more = plan_.to_cut(place) - reserved_[place];
        if (more != 0 && plan_.progress[place].counted) {
            shop_.edit_stock({plan_.material, plan_.plan->patterns[place].stock}).reserved += more;
        }
    }
}

void Bookkeeper::update_order(const std::string& id, Count more_released) {
    OrderRecord& order = shop_.edit_order(id);
    const Count earlier_open = open_pieces(order);
    order.share_out();
    const Count more_open = open_pieces(order) - earlier_open;
    if (const Count excess = std::min(more_released, more_released + more_open); excess > 0) {
        const std::string text = std::to_string(excess) + " more cut or released than wanted";
        log("surplus", id, text + ", as they were booked late");
        if (plan_.corrections != shop_.changes().plans.at(plan_.id).before->corrections) {
            warn(warnings_, {"already_released", "done", "order " + id + " now has " + text});
        }
    }
}

void Bookkeeper::log(std::string kind, const std::string& order_id, std::string detail) {
    shop_.log({{}, std::move(kind), order_id, plan_.id, plan_.machine, std::move(detail)});
}

void complete_plan(Transaction& shop, PlanId id, const std::string& cause, const std::string& heat) {
    Bookkeeper bookkeeper{shop, id};
    const std::shared_ptr<const ReleasedPlan> plan = shop.plan(id);
    for (std::size_t place = 0; place < plan->progress.size(); ++place) {
        bookkeeper.advance(place, {.done = plan->progress[place].done + plan->to_cut(place), .heat = heat});
    }
    bookkeeper.finish(cause);
}

}  // namespace cutplan
