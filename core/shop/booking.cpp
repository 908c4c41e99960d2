#include <algorithm>

#include "core/model/length_text.hpp"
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

/// Moves one plan on, and carries the difference over to its orders, its stock and the day's yield.
class Bookkeeper {
public:
    Bookkeeper(Transaction& shop, PlanId id) : shop_{shop}, plan_{shop.edit_plan(id)} {}

    void advance(std::size_t place, const PatternProgress& reported) {
        const Pattern& pattern = plan_.plan->patterns[place];
        PatternProgress& progress = plan_.progress[place];
        const PatternProgress earlier = progress;
        progress.done = std::max(progress.done, reported.done);
        for (std::size_t cut = 0; cut < reported.scrap.size(); ++cut) {
            progress.scrap[cut] = std::max(progress.scrap[cut], reported.scrap[cut]);
        }
        const Count used = progress.done - earlier.done;
        if (used > 0) {
            progress.cut_at = shop_.now();
            consume_stock(shop_, plan_, place, used);
        }
        Yield yield = rebook(place, earlier, aborted());
        if (progress.cut_at && progress != earlier) {
            // Scrap that is found later belongs to the day of the cut.
            yield.at = *progress.cut_at;
            yield.stock = Wide{pattern.stock_length.nm()} * used;
            yield.remnant = plan_.plan->machine.is_remnant(pattern.rest) ? Wide{pattern.rest.nm()} * used : 0;
            yield.stock_used = used;
            yield.changeovers = earlier.done == 0 ? 1 : 0;
            shop_.changes().yields.push_back(std::move(yield));
        }
        if (plan_.state == PlanState::released) {
            plan_.state = PlanState::running;
        }
    }

    void complete_if_done(const std::string& cause) {
        const auto is_done = [](const PatternProgress& each, const Pattern& of) { return each.done == of.repeat; };
        if (!plan_.ended() &&
            std::equal(plan_.progress.begin(), plan_.progress.end(), plan_.plan->patterns.begin(), is_done)) {
            end(PlanState::completed, cause);
        }
    }

    void abort() {
        end(PlanState::aborted, "by command");
        free_stock(shop_, plan_);
        for (std::size_t place = 0; place < plan_.progress.size(); ++place) {
            rebook(place, plan_.progress[place], false);
        }
    }

    /// Shares out the new tallies, once for each order.
    void finish() {
        for (const auto& [id, more_released] : more_released_) {
            OrderRecord& order = shop_.edit_order(id);
            const Count earlier_open = open_pieces(order);
            order.share_out();
            const Count more_open = open_pieces(order) - earlier_open;
            if (more_open != 0 || more_released != 0) {
                shop_.redraft(plan_.material, more_open > 0 ? std::optional{order.urgency()} : std::nullopt);
            }
            if (const Count excess = more_released + more_open; more_released > 0 && excess > 0) {
                log("surplus", id, std::to_string(excess) + " more cut than wanted, reported after the abort");
            }
        }
    }

private:
    [[nodiscard]] bool aborted() const { return plan_.state == PlanState::aborted; }

    void log(std::string kind, const std::string& order_id, std::string detail) {
        shop_.log({{}, std::move(kind), order_id, plan_.id, plan_.machine, std::move(detail)});
    }

    void end(PlanState state, const std::string& cause) {
        plan_.state = state;
        plan_.ended_at = shop_.now();
        MachineRecord& machine = shop_.edit_machine(plan_.machine);
        machine.closed = plan_.id;
        machine.in_doubt = false;
        log("plan_" + std::string{state_name(state)}, "", cause);
    }

    Yield rebook(std::size_t place, const PatternProgress& earlier, bool was_aborted) {
        const PatternProgress& present = plan_.progress[place];
        Yield yield{.machine = plan_.machine, .material = plan_.material};
        const std::vector<Cut>& cuts = plan_.plan->patterns[place].cuts;
        for (std::size_t position = 0; position < cuts.size(); ++position) {
            const Cut& cut = cuts[position];
            const std::vector<Booking> before = book_cut(cut, earlier.done, earlier.scrap[position], was_aborted);
            const std::vector<Booking> after = book_cut(cut, present.done, present.scrap[position], aborted());
            yield.scrap += Wide{cut.length.nm()} * cut.count * (present.done - earlier.done);
            for (std::size_t share = 0; share < cut.lines.size(); ++share) {
                if (before[share] != after[share]) {
                    rebook_share(cut.length, cut.lines[share], before[share], after[share], yield);
                }
            }
        }
        yield.scrap -= yield.product;
        return yield;
    }

    void rebook_share(Length length, const Share& share, const Booking& before, const Booking& after, Yield& yield) {
        Tally& tally = shop_.edit_order(share.order).tallies[{plan_.material, length, share.line}];
        tally.released += after.released - before.released;
        tally.cut += after.cut - before.cut;
        more_released_[share.order] += after.released - before.released;

        const Count asked = share.quantity - share.surplus;
        yield.product += Wide{length.nm()} * (after.cut - before.cut);
        yield.surplus += Wide{length.nm()} * (std::max(after.cut, asked) - std::max(before.cut, asked));
        if (after.scrap > before.scrap) {
            log("scrap", share.order,
                "line " + share.line + ": " + std::to_string(after.scrap - before.scrap) + " x " +
                    readable_text(length, shop_.settings().unit));
        }
    }

    Transaction& shop_;
    ReleasedPlan& plan_;
    /// By order; negative after scrap or an abort.
    std::map<std::string, Count> more_released_;
};

}  // namespace

void book_progress(Transaction& shop, PlanId id, std::size_t place, const PatternProgress& reported) {
    Bookkeeper bookkeeper{shop, id};
    bookkeeper.advance(place, reported);
    bookkeeper.complete_if_done("every pattern reported");
    bookkeeper.finish();
}

void complete_plan(Transaction& shop, PlanId id, const std::string& cause) {
    Bookkeeper bookkeeper{shop, id};
    const std::shared_ptr<const Plan> plan = shop.plan(id)->plan;
    for (std::size_t place = 0; place < plan->patterns.size(); ++place) {
        bookkeeper.advance(place, {.done = plan->patterns[place].repeat});
    }
    bookkeeper.complete_if_done(cause);
    bookkeeper.finish();
}

void abort_plan(Transaction& shop, PlanId id) {
    Bookkeeper bookkeeper{shop, id};
    bookkeeper.abort();
    bookkeeper.finish();
}

}  // namespace cutplan
