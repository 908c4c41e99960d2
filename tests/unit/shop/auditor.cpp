#include "tests/unit/shop/auditor.hpp"

#include <algorithm>

namespace cutplan::test {
namespace {

/// Calls `visit(cut, share, booking)` for every share of the plan.
template <typename Visit>
void each_booking(const ReleasedPlan& plan, const Visit& visit) {
    for (std::size_t place = 0; place < plan.progress.size(); ++place) {
        const std::vector<Cut>& cuts = plan.plan->patterns[place].cuts;
        const PatternProgress& progress = plan.progress[place];
        for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
            const std::vector<Booking> bookings =
                book_cut(cuts[cut], progress.done, progress.scrap[cut], plan.ended() || progress.skipped);
            for (std::size_t share = 0; share < bookings.size(); ++share) {
                visit(cuts[cut], cuts[cut].lines[share], bookings[share]);
            }
        }
    }
}

}  // namespace

void Auditor::add_plan(ReleasedPlan plan, const ShopSettings& settings) {
    require(plans_.empty() || plan.id > plans_.rbegin()->first, "plan ids only grow");
    const MachineSettings* machine = settings.machine(plan.machine);
    require(machine != nullptr && machine->cuts(plan.material) && machine->limits == plan.plan->machine,
            "a plan is made for its machine");
    plan.plan = std::make_shared<const Plan>(*plan.plan);
    plan.state = PlanState::released;
    std::map<std::string, Count> claimed;
    for (std::size_t place = 0; place < plan.progress.size(); ++place) {
        plan.progress[place].done = 0;
        claimed[plan.plan->patterns[place].stock] += plan.plan->patterns[place].repeat;
    }
    for (const auto& [id, other] : plans_) {
        require(other.ended() || other.machine != plan.machine, "a machine has one plan at a time");
        for (std::size_t place = 0; place < other.progress.size(); ++place) {
            const Pattern& pattern = other.plan->patterns[place];
            if (!other.ended() && !other.progress[place].skipped && other.material == plan.material &&
                claimed.contains(pattern.stock)) {
                claimed[pattern.stock] += pattern.repeat - other.progress[place].done;
            }
        }
    }
    for (const auto& [id, count] : claimed) {
        require(id.starts_with("standard") || count <= stock_[{plan.material, id}].quantity,
                "no stock is reserved twice");
    }
    require(!held_.contains(plan.machine), "a held machine gets no plan");
    plans_[plan.id] = plan;
    for (const auto& [id, count] : claimed) {
        if (!id.starts_with("standard")) {
            stock_.at({plan.material, id}).reserved = count;
        }
    }
    if (!machine->feedback) {
        accept(Command{plan.machine, "", Action::complete, plan.id});
    }
}

void Auditor::publish(const Shop& shop, const Updates& updates) {
    for (const std::string& id : updates.statuses) {
        statuses_[id] = shop.order_status(id).value();
    }
    for (const std::string& id : updates.jobs) {
        jobs_[id] = shop.job(id);
    }
    for (const std::string& material : updates.stocks) {
        levels_[material] = shop.stock_of(material);
    }
}

void Auditor::check_step(Shop& shop, const ShopSettings& settings) {
    const std::vector<ReleasedPlan> new_plans = std::exchange(store_.new_plans, {});
    for (const ReleasedPlan& plan : new_plans) {
        add_plan(plan, settings);
    }
    publish(shop, shop.take_updates());
    const std::map<PieceKey, Tally> all = tallies();
    check_new_plans(new_plans, all);
    check_statuses(all);
    check_jobs(settings);
    check_stock();
    check_balance();
    for (const MachineSettings& machine : settings.machines) {
        const auto latest = shop.latest_plan(machine.id);
        require(!latest || *latest->plan == *plans_.at(latest->id).plan, "a released plan never changes");
    }
}

std::map<Auditor::PieceKey, Tally> Auditor::tallies() const {
    std::map<PieceKey, Tally> all;
    for (const auto& entry : plans_) {
        each_booking(entry.second, [&](const Cut& cut, const Share& share, const Booking& booking) {
            Tally& tally = all[{share.order, entry.second.material, cut.length}];
            tally = {tally.released + booking.released, tally.cut + booking.cut};
        });
    }
    return all;
}

Count Auditor::wanted(const PieceKey& key) const {
    Count quantity = 0;
    for (const OrderLine& line : orders_.at(std::get<0>(key)).lines) {
        quantity += line.material == std::get<1>(key) && line.length == std::get<2>(key) ? line.quantity : 0;
    }
    return quantity;
}

void Auditor::check_new_plans(const std::vector<ReleasedPlan>& plans, const std::map<PieceKey, Tally>& all) const {
    std::map<PieceKey, Count> surplus;
    for (const ReleasedPlan& plan : plans) {
        each_booking(plan, [&](const Cut& cut, const Share& share, const Booking& /*booking*/) {
            const Order& order = orders_.at(share.order);
            require(!cancelled_.contains(order.id), "nothing is released for a cancelled order");
            require(order.machine.empty() || order.machine == plan.machine, "an order gets the machine it names");
            surplus.try_emplace({order.id, plan.material, cut.length});
        });
    }
    // A run's surplus can span several plans.
    for (const auto& entry : plans_) {
        each_booking(entry.second, [&](const Cut& cut, const Share& share, const Booking& booking) {
            const auto found = surplus.find({share.order, entry.second.material, cut.length});
            if (found != surplus.end() && orders_.at(share.order).surplus) {
                found->second += booking.released > 0 ? share.surplus : 0;
            }
        });
    }
    for (const auto& [key, allowed] : surplus) {
        require(all.at(key).released - allowed <= wanted(key), "no demand is released twice");
    }
}

void Auditor::check_statuses(const std::map<PieceKey, Tally>& all) const {
    for (const auto& [id, order] : orders_) {
        const OrderStatus& status = statuses_.at(id);
        require(status.revision == order.revision, "a status shows the latest revision");
        std::map<PieceKey, Tally> shown;
        bool complete = true;
        for (std::size_t line = 0; line < order.lines.size(); ++line) {
            Tally& tally = shown[{id, order.lines[line].material, order.lines[line].length}];
            tally = {tally.released + status.lines[line].released, tally.cut + status.lines[line].cut};
        }
        for (const auto& [key, tally] : shown) {
            require(tally == (all.contains(key) ? all.at(key) : Tally{}), "a status adds up to the order's plans");
            complete = complete && tally.cut >= wanted(key);
        }
        require(cancelled_.contains(id) == (status.state == OrderState::cancelled), "a cancellation is final");
        require(!complete || cancelled_.contains(id) || status.state == OrderState::completed,
                "an order is completed when all of it is cut");
        for (std::size_t line = 0; status.state == OrderState::completed && line < order.lines.size(); ++line) {
            require(status.lines[line].cut >= order.least_for(order.lines[line]),
                    "no line is completed below its least");
        }
        require(!status.ready_at || status.state < OrderState::blocked, "only an order that goes on has an estimate");
        require(!status.ready_at || status.late || *status.ready_at <= order.due_at.value_or(Timestamp::max()),
                "an estimate after the due date is late");
    }
}

void Auditor::check_jobs(const ShopSettings& settings) const {
    for (const MachineSettings& machine : settings.machines) {
        const Job& job = jobs_.at(machine.id);
        const auto open = std::find_if(plans_.begin(), plans_.end(), [&](const auto& entry) {
            return entry.second.machine == machine.id && !entry.second.ended();
        });
        if (job.state == JobState::recall) {
            require(machine.recall && open != plans_.end() && job.plan_id == open->first,
                    "only the open plan of a machine that knows the handshake is recalled");
        } else if (held_.contains(machine.id) || open == plans_.end()) {
            require(job.state == (held_.contains(machine.id) ? JobState::held : JobState::idle),
                    "a machine is held by a hold or an abort, and by nothing else");
        } else {
            const ReleasedPlan& plan = open->second;
            const PatternProgress& progress = plan.progress.at(static_cast<std::size_t>(job.seq - 1));
            require(job.plan_id == plan.id && job.done == progress.done && job.done < job.repeat && !progress.skipped &&
                        job.corrections == plan.corrections,
                    "the job is a pattern that is still to be cut");
        }
    }
}

void Auditor::check_stock() {
    std::map<StockKey, Count> reserved;
    for (const auto& [id, plan] : plans_) {
        for (std::size_t place = 0; !plan.ended() && place < plan.progress.size(); ++place) {
            const Pattern& pattern = plan.plan->patterns[place];
            reserved[{plan.material, pattern.stock}] +=
                plan.progress[place].skipped ? 0 : pattern.repeat - plan.progress[place].done;
        }
    }
    for (const auto& [key, record] : store_.stock) {
        require(record.quantity == stock_.at(key).quantity, "stock falls as it is cut, and remnants appear");
        require(record.reserved == reserved[key], "exactly the uncut stock of open plans is reserved");
        require(record.gone() || record.heat == stock_.at(key).heat, "stock keeps its heat, and remnants inherit it");
        stock_.at(key).reserved = record.reserved;
    }
}

void Auditor::check_balance() const {
    Length good;
    Length waste;
    Length consumed;
    Count changeovers = 0;
    for (const auto& [id, plan] : plans_) {
        each_booking(plan, [&](const Cut& cut, const Share&, const Booking& each) { good += cut.length * each.cut; });
        for (std::size_t place = 0; place < plan.progress.size(); ++place) {
            const Pattern& pattern = plan.plan->patterns[place];
            Length lost =
                pattern.stock_length - (plan.plan->machine.is_remnant(pattern.rest) ? pattern.rest : Length{});
            for (const Cut& cut : pattern.cuts) {
                lost -= cut.length * cut.count;
            }
            changeovers += plan.progress[place].done > 0 && (place > 0 || !plan.continues()) ? 1 : 0;
            waste += lost * plan.progress[place].done;
            consumed += pattern.stock_length * plan.progress[place].done;
        }
    }
    const Yield& total = store_.total;
    require(total.stock == consumed.nm() && total.product == good.nm(), "the yield counts what was reported");
    require(total.changeovers == changeovers, "each run that was begun is one changeover");
    require(total.surplus >= 0 && total.surplus <= total.product && total.scrap >= 0, "surplus is part of the product");
    require(total.stock == total.product + total.scrap + total.remnant + waste.nm(),
            "stock consumed = product + surplus + scrap + remnants + waste");
}

void Auditor::check_store() const {
    for (const auto& [id, plan] : plans_) {
        const ReleasedPlan stored = store_.find_plan(id).value();
        require(*stored.plan == *plan.plan && stored.ended() == plan.ended(), "a stored plan is the released one");
        require(stored.progress == store_.plans.at(id).progress && stored.corrections == plan.corrections &&
                    stored.run_before == plan.run_before && stored.stacks == plan.stacks,
                "its stored progress is the committed one");
    }
    for (const auto& [pattern, bars] : bars_) {
        std::vector<std::string> heats;
        for (const Lot& lot : store_.plans.at(pattern.first).progress[pattern.second].lots) {
            heats.insert(heats.end(), static_cast<std::size_t>(lot.count), lot.heat);
        }
        const auto is_of = [](const std::string& heat, const Bar& bar) { return heat == bar.heat; };
        require(std::equal(heats.begin(), heats.end(), bars.begin(), bars.end(), is_of),
                "every cut stock piece is traced to its heat");
    }
    std::map<StockKey, StockRecord> expected = store_.stock;
    std::erase_if(expected, [](const auto& entry) { return entry.second.gone(); });
    require(store_.load().stock == expected, "the stored stock is the committed one");
}

void Auditor::check_restart(const Shop& shop, const ShopSettings& settings) {
    for (auto& [id, status] : statuses_) {
        const OrderStatus present = shop.order_status(id).value();
        status.late = present.late;
        status.late_reason = present.late_reason;
    }
    check_topics(shop, settings);
}

void Auditor::check_topics(const Shop& shop, const ShopSettings& settings) const {
    for (const auto& [id, status] : statuses_) {
        require(shop.order_status(id) == status, "every change of a status is published");
    }
    for (const MachineSettings& machine : settings.machines) {
        require(shop.job(machine.id) == jobs_.at(machine.id), "every change of a job is published");
    }
    for (const auto& [key, record] : store_.stock) {
        require(shop.stock_of(key.material) == levels_.at(key.material), "every change of stock is published");
    }
}

}  // namespace cutplan::test
