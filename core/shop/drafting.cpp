#include "core/shop/drafting.hpp"

#include <algorithm>
#include <set>

#include "core/model/input_error.hpp"
#include "core/shop/allotment.hpp"
#include "core/shop/supply.hpp"

namespace cutplan {
namespace {

constexpr double quick_effort = 0.02;
/// One order is split over several drafts only beyond this many times the limit on lines.
constexpr std::size_t whole_order_factor = 8;
/// This fraction of a full draft is kept for the oldest orders.
constexpr std::size_t oldest_part = 5;
constexpr std::size_t most_unplanned_listed = 200;

/// A want, and how far drafting has got with it.
struct OpenLine {
    Want want{};
    Outlook outlook{};
    /// No further batch takes it.
    bool settled = false;
};

/// Drafts one material in batches: each takes the most urgent lines for the machines that have no draft yet.
class Drafter {
public:
    explicit Drafter(const Workbench& bench)
        : bench_{bench}, task_{bench.task}, stock_{free_stock_of(task_)}, has_draft_(task_.machines.size()) {
        std::vector<const OrderRecord*> orders(task_.orders.size());
        std::transform(task_.orders.begin(), task_.orders.end(), orders.begin(), [](auto& each) { return each.get(); });
        std::sort(orders.begin(), orders.end(), [](auto* a, auto* b) { return a->urgency() < b->urgency(); });
        const Length longest = longest_left(stock_);
        for (const OrderRecord* order : orders) {
            add_lines(*order, longest);
        }
    }

    DraftResult run() {
        while (!*task_.stop && draft_batch()) {
        }
        DraftResult result{task_.material, *task_.stop};
        std::vector<Unplanned> unplanned;
        for (OpenLine& open : lines_) {
            const Want& want = open.want;
            const Order& order = *want.order->order;
            if (std::optional<Block>& block = open.outlook.block) {
                if (block->reason == Reason::out_of_stock) {
                    block = obstacle_of(task_, order, want.wanted().length, {});
                }
                block->message = task_.material + ": " + block->message;
                if (unplanned.size() < most_unplanned_listed) {
                    unplanned.push_back({want.wanted().id, order.id, want.quantity, block->reason, block->message});
                }
            }
            if (open.outlook != want.order->lines[want.line].outlook) {
                result.outlooks.push_back({order.id, order.revision, want.line, open.outlook});
            }
        }
        for (MachinePlan& each : plans_) {
            each.plan.unplanned = unplanned;
            each.plan.summary.optimal = each.plan.summary.optimal && unplanned.empty();
            result.drafts.push_back(as_draft(std::move(each)));
        }
        return result;
    }

private:
    void add_lines(const OrderRecord& order, Length longest_stock) {
        const std::size_t first = lines_.size();
        for (std::size_t line = 0; line < order.lines.size(); ++line) {
            const OrderLine& wanted = order.order->lines[line];
            if (wanted.material != task_.material || order.open(line) == 0) {
                continue;
            }
            OpenLine open{{&order, line, order.open(line), order.allowed(line, task_.settings->surplus)}};
            for (std::size_t machine = 0; machine < task_.machines.size(); ++machine) {
                if (may_cut(*task_.machines[machine], *order.order) &&
                    wanted.length <= task_.machines[machine]->limits.usable(longest_stock)) {
                    open.want.machines.push_back(machine);
                }
            }
            if (open.want.machines.empty()) {
                open.outlook.block = obstacle_of(task_, *order.order, wanted.length, longest_known_);
                open.settled = true;
            }
            lines_.push_back(std::move(open));
        }
        std::stable_sort(lines_.begin() + static_cast<std::ptrdiff_t>(first), lines_.end(),
                         [](auto& a, auto& b) { return a.want.wanted().length > b.want.wanted().length; });
    }

    [[nodiscard]] bool is_stock_ample() const {
        Wide demand = 0;
        for (const OpenLine& open : lines_) {
            demand += open.settled ? 0 : Wide{open.want.wanted().length.nm()} * open.want.quantity;
        }
        return length_left(stock_).value_or(demand) >= demand;
    }

    /// The unsettled lines in the order that they get a place in a batch.
    [[nodiscard]] std::vector<std::size_t> applicants(bool with_oldest) const {
        std::vector<std::size_t> places;
        std::vector<std::int64_t> numbers;
        for (std::size_t place = 0; place < lines_.size(); ++place) {
            if (!lines_[place].settled) {
                places.push_back(place);
                numbers.push_back(lines_[place].want.order->number);
            }
        }
        const std::size_t kept = task_.line_limit / oldest_part;
        if (with_oldest && kept > 0 && places.size() > task_.line_limit) {
            // The oldest stand behind the most urgent order, and never fill more than their part.
            std::nth_element(numbers.begin(), numbers.begin() + static_cast<std::ptrdiff_t>(kept) - 1, numbers.end());
            const OrderRecord* most_urgent = lines_[places.front()].want.order;
            std::size_t taken = 0;
            std::vector<std::size_t> others;
            std::erase_if(places, [&](std::size_t place) {
                const OrderRecord* order = lines_[place].want.order;
                const bool leads = order == most_urgent || (order->number <= numbers[kept - 1] && ++taken <= kept);
                if (!leads) {
                    others.push_back(place);
                }
                return !leads;
            });
            places.insert(places.end(), others.begin(), others.end());
        }
        return places;
    }

    /// By place in `lines_`: the want, offered to the machines that have room for it.
    [[nodiscard]] std::map<std::size_t, Want> next_batch() const {
        const bool ample = is_stock_ample();
        std::vector<std::size_t> load(task_.machines.size());
        std::vector<const OrderRecord*> last_order(task_.machines.size());
        std::map<std::size_t, Want> batch;
        for (const std::size_t place : applicants(ample)) {
            const Want& want = lines_[place].want;
            const auto is_closed = [&](std::size_t machine) {
                const std::size_t factor = last_order[machine] == want.order ? whole_order_factor : 1;
                return has_draft_[machine] || load[machine] >= task_.line_limit * factor;
            };
            if (!std::all_of(want.machines.begin(), want.machines.end(), is_closed)) {
                Want& offered = batch[place] = want;
                std::erase_if(offered.machines, is_closed);
                ++load[offered.machines.front()];
                last_order[offered.machines.front()] = want.order;
            } else if (!ample && !lines_[place].outlook.block) {
                break;  // Short stock must not go to the less urgent lines behind this one.
            }
        }
        return batch;
    }

    bool draft_batch() {
        const std::map<std::size_t, Want> batch = next_batch();
        if (batch.empty()) {
            return false;
        }
        std::vector<Want> wants(batch.size());
        std::transform(batch.begin(), batch.end(), wants.begin(), [](const auto& entry) { return entry.second; });
        Allotment allotment = allot_by_urgency(bench_, wants, stock_);
        std::size_t position = 0;
        for (const auto& [place, offered] : batch) {
            note_outcome(lines_[place], offered, allotment, position++);
        }
        stock_ = std::move(allotment.stock_left);
        for (MachinePlan& each : allotment.plans) {
            has_draft_[each.machine] = true;
            plans_.push_back(std::move(each));
        }
        block_lines_without_stock();
        return true;
    }

    void note_outcome(OpenLine& open, const Want& offered, const Allotment& allotment, std::size_t position) const {
        const Count planned = allotment.planned[position];
        const std::optional<Block>& block = allotment.blocks[position];
        open.outlook.planned = open.outlook.planned || planned > 0;
        open.want.quantity -= std::min(planned, open.want.quantity);
        open.want.most -= open.want.most < unlimited ? planned : 0;
        // A line that lost its stock to others gets another try, on a machine that is still without a draft.
        const bool lost_out = block && block->reason == Reason::out_of_stock && !allotment.plans.empty();
        if (!lost_out) {
            std::erase_if(open.want.machines, [&](std::size_t machine) {
                return std::binary_search(offered.machines.begin(), offered.machines.end(), machine);
            });
        }
        open.settled = open.want.quantity == 0 || open.want.machines.empty();
        open.outlook.block = open.settled || (lost_out && !fits_standard_stock(open.want)) ? block : std::nullopt;
    }

    [[nodiscard]] bool fits_standard_stock(const Want& want) const {
        return std::any_of(want.machines.begin(), want.machines.end(), [&](std::size_t machine) {
            return want.wanted().length <= task_.machines[machine]->limits.usable(longest_standard_);
        });
    }

    /// Lines that found no place in a batch are blocked too, once nothing that is left can hold them.
    void block_lines_without_stock() {
        const Length longest = longest_left(stock_);
        for (OpenLine& open : lines_) {
            const Length length = open.want.wanted().length;
            const auto fits = [&](std::size_t each) { return length <= task_.machines[each]->limits.usable(longest); };
            if (!open.settled && std::none_of(open.want.machines.begin(), open.want.machines.end(), fits)) {
                open.outlook.block = open.outlook.block.value_or(Block{Reason::out_of_stock});
                open.settled = true;
            }
        }
    }

    [[nodiscard]] Draft as_draft(MachinePlan planned) const {
        Draft draft{task_.machines[planned.machine]->id, {}, {task_.material}};
        for (std::size_t machine = 0; machine < planned.machine; ++machine) {
            draft.declined.push_back(task_.machines[machine]->id);
        }
        std::set<std::string_view> served;
        for (const Pattern& pattern : planned.plan.patterns) {
            for (const Cut& cut : pattern.cuts) {
                for (const Share& share : cut.lines) {
                    served.insert(share.order);
                }
            }
        }
        for (const OpenLine& open : lines_) {
            const OrderRecord& order = *open.want.order;
            if (served.erase(order.order->id) > 0) {
                const bool is_first = draft.queued.orders.empty();
                draft.urgency = is_first ? order.urgency() : draft.urgency;
                draft.oldest = is_first ? order.number : std::min(draft.oldest, order.number);
                draft.queued.orders.push_back(order.order->id);
            }
        }
        draft.queued.plan = std::make_shared<const Plan>(std::move(planned.plan));
        return draft;
    }

    const Workbench& bench_;
    const DraftTask& task_;
    std::vector<Stock> stock_;
    Length longest_known_ = longest_known(task_);
    Length longest_standard_ = longest_left(task_.settings->standard_stock(task_.material));
    /// Most urgent first, and within an order longest first.
    std::vector<OpenLine> lines_;
    std::vector<bool> has_draft_;
    std::vector<MachinePlan> plans_;
};

Plan plan_by_any_method(const Problem& problem, PlanOptions options, const Planner& planner) {
    try {
        return planner(problem, options);
    } catch (const InputError&) {
        options.method = Method::search;
        return planner(problem, options);
    }
}

/// Where even first fit fails, the orders have to say so.
DraftResult all_blocked(const DraftTask& task, const std::string& cause) {
    DraftResult result{.material = task.material, .trouble = cause};
    const Outlook outlook{false, Block{Reason::machine_limits, task.material + ": planning failed: " + cause}};
    for (const auto& order : task.orders) {
        for (std::size_t line = 0; line < order->lines.size(); ++line) {
            if (order->order->lines[line].material == task.material) {
                result.outlooks.push_back({order->order->id, order->order->revision, line, outlook});
            }
        }
    }
    return result;
}

}  // namespace

DraftResult make_drafts(const DraftTask& task, const DraftOptions& options, const Planner& planner) {
    std::string trouble = task.first_fit_only ? "the daemon has stopped several times while planning it" : "";
    const auto plan = [&](const Problem& problem, bool quickly) {
        PlanOptions chosen = options.plan;
        chosen.stop = task.stop.get();
        chosen.deadline.reset();
        if (quickly) {
            chosen.effort = std::min(chosen.effort, quick_effort);
        } else if (options.time_limit) {
            chosen.deadline = std::chrono::steady_clock::now() + *options.time_limit;
        }
        try {
            return trouble.empty() ? plan_by_any_method(problem, chosen, planner) : plan_at_once(problem);
        } catch (const std::exception& error) {
            trouble = std::string{"the planner failed: "} + error.what();
            return plan_at_once(problem);
        }
    };
    const Workbench bench{task, [&](const Problem& problem) { return plan(problem, false); },
                          [&](const Problem& problem) { return plan(problem, true); }};
    try {
        DraftResult result = Drafter{bench}.run();
        result.trouble = trouble;
        return result;
    } catch (const std::exception& error) {
        return all_blocked(task, error.what());
    }
}

}  // namespace cutplan
