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
                book_cut(cuts[cut], progress.done, progress.scrap[cut], plan.state == PlanState::aborted);
            for (std::size_t share = 0; share < bookings.size(); ++share) {
                visit(cuts[cut], cuts[cut].lines[share], bookings[share]);
            }
        }
    }
}

}  // namespace

void require(bool holds, const char* rule) {
    if (!holds) {
        throw std::logic_error{std::string{"broken: "} + rule};
    }
}

void WatchedStore::commit(const Changes& changes) {
    if (is_full) {
        throw StoreError{StoreError::Kind::disk, "full"};
    }
    store_.commit(changes);
    for (const auto& [key, record] : changes.stock) {
        stock[key] = record;
    }
    for (const Yield& yield : changes.yields) {
        total.stock += yield.stock;
        total.product += yield.product;
        total.surplus += yield.surplus;
        total.scrap += yield.scrap;
        total.remnant += yield.remnant;
    }
    for (const auto& [id, edit] : changes.plans) {
        if (!edit.before) {
            new_plans.push_back(*edit.after);
        }
    }
}

void Auditor::accept(const StockSet& request) {
    for (const StockEntry& entry : request.stock) {
        StockRecord& record = stock_[{request.material, entry.id}];
        record.length = entry.length;
        record.quantity = entry.quantity;
    }
}

void Auditor::accept(const Progress& progress) {
    ReleasedPlan& plan = plans_.at(progress.plan_id);
    const auto place = static_cast<std::size_t>(progress.seq - 1);
    const std::vector<Cut>& cuts = plan.plan->patterns.at(place).cuts;
    for (const Scrap& scrap : progress.scrap) {
        for (std::size_t cut = 0; cut < cuts.size(); ++cut) {
            Count& known = plan.progress[place].scrap[cut];
            known = std::max(known, cuts[cut].length == scrap.length ? scrap.count : 0);
        }
    }
    advance(plan, place, progress.done);
}

void Auditor::accept(const Command& command) {
    if (!command.plan_id || plans_.at(*command.plan_id).ended()) {
        return;
    }
    ReleasedPlan& plan = plans_.at(*command.plan_id);
    if (command.action == Action::abort) {
        plan.state = PlanState::aborted;
        return;
    }
    for (std::size_t place = 0; place < plan.progress.size(); ++place) {
        advance(plan, place, plan.plan->patterns[place].repeat);
    }
}

void Auditor::advance(ReleasedPlan& plan, std::size_t place, Count done) {
    const Pattern& pattern = plan.plan->patterns[place];
    const Count used = std::max<Count>(0, done - plan.progress[place].done);
    plan.progress[place].done += used;
    const auto stock = stock_.find({plan.material, pattern.stock});
    if (stock != stock_.end() && stock->second.length == pattern.stock_length) {
        stock->second.quantity = std::max<Count>(0, stock->second.quantity - used);
    }
    if (used > 0 && plan.plan->machine.is_remnant(pattern.rest)) {
        StockRecord& remnant = stock_[{plan.material, "R" + std::to_string(plan.id) + "-" + std::to_string(place + 1)}];
        remnant = {pattern.rest, remnant.quantity + used, 0, {}, true};
    }
    if (!plan.ended() && std::equal(plan.progress.begin(), plan.progress.end(), plan.plan->patterns.begin(),
                                    [](auto& progress, auto& each) { return progress.done == each.repeat; })) {
        plan.state = PlanState::completed;
    }
}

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
            if (!other.ended() && other.material == plan.material && claimed.contains(pattern.stock)) {
                claimed[pattern.stock] += pattern.repeat - other.progress[place].done;
            }
        }
    }
    for (const auto& [id, count] : claimed) {
        require(id.starts_with("standard") || count <= stock_[{plan.material, id}].quantity,
                "no stock is reserved twice");
    }
    plans_[plan.id] = plan;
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
            surplus[{order.id, plan.material, cut.length}] += order.surplus ? share.surplus : 0;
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
        require(cancelled_.contains(id) ? status.state == OrderState::cancelled
                                        : complete == (status.state == OrderState::completed),
                "an order is completed exactly when all of it is cut");
    }
}

void Auditor::check_stock() const {
    std::map<StockKey, Count> reserved;
    for (const auto& [id, plan] : plans_) {
        for (std::size_t place = 0; !plan.ended() && place < plan.progress.size(); ++place) {
            const Pattern& pattern = plan.plan->patterns[place];
            reserved[{plan.material, pattern.stock}] += pattern.repeat - plan.progress[place].done;
        }
    }
    for (const auto& [key, record] : store_.stock) {
        require(record.quantity == stock_.at(key).quantity, "stock falls as it is cut, and remnants appear");
        require(record.reserved == reserved[key], "exactly the uncut stock of open plans is reserved");
    }
}

void Auditor::check_balance() const {
    Length good;
    Length waste;
    Length consumed;
    for (const auto& [id, plan] : plans_) {
        each_booking(plan, [&](const Cut& cut, const Share&, const Booking& each) { good += cut.length * each.cut; });
        for (std::size_t place = 0; place < plan.progress.size(); ++place) {
            const Pattern& pattern = plan.plan->patterns[place];
            Length lost =
                pattern.stock_length - (plan.plan->machine.is_remnant(pattern.rest) ? pattern.rest : Length{});
            for (const Cut& cut : pattern.cuts) {
                lost -= cut.length * cut.count;
            }
            waste += lost * plan.progress[place].done;
            consumed += pattern.stock_length * plan.progress[place].done;
        }
    }
    const Yield& total = store_.total;
    require(total.stock == consumed.nm() && total.product == good.nm(), "the yield counts what was reported");
    require(total.surplus >= 0 && total.surplus <= total.product && total.scrap >= 0, "surplus is part of the product");
    require(total.stock == total.product + total.scrap + total.remnant + waste.nm(),
            "stock consumed = product + surplus + scrap + remnants + waste");
}

void Auditor::check_store() const {
    for (const auto& [id, plan] : plans_) {
        const ReleasedPlan stored = store_.find_plan(id).value();
        require(*stored.plan == *plan.plan && stored.ended() == plan.ended(), "a stored plan is the released one");
    }
    std::map<StockKey, StockRecord> expected = store_.stock;
    std::erase_if(expected, [](const auto& entry) { return entry.second.gone(); });
    require(store_.load().stock == expected, "the stored stock is the committed one");
}

void Auditor::check_topics(const Shop& shop, const ShopSettings& settings) const {
    for (const auto& [id, status] : statuses_) {
        require(shop.order_status(id) == status, "every change of a status is published");
    }
    for (const MachineSettings& machine : settings.machines) {
        require(shop.job(machine.id) == jobs_.at(machine.id), "every change of a job is published");
    }
}

bool Auditor::is_true(Reason reason, const Order& order, const OrderLine& line, const ShopSettings& settings) const {
    std::vector<Stock> known = settings.standard_stock(line.material);
    for (const auto& [key, record] : stock_) {
        if (key.material == line.material && !record.gone()) {
            known.push_back({key.id, record.length, record.quantity});
        }
    }
    bool has_machine = false;
    bool has_stock = false;
    bool could_cut = false;
    bool all_have_enough = true;
    for (const MachineSettings& machine : settings.machines) {
        if (machine.cuts(line.material) && (order.machine.empty() || order.machine == machine.id)) {
            const Machine& limits = machine.limits;
            const auto has = [&](Count count) {
                return std::any_of(known.begin(), known.end(), [&](const Stock& stock) {
                    return limits.fits(stock.length, line.length, 1) && stock.quantity.value_or(count) >= count;
                });
            };
            has_machine = true;
            has_stock = has_stock || has(1);
            could_cut = could_cut || (has(1) && !limits.max_waste && limits.min_repeat == 1);
            all_have_enough = all_have_enough && has(limits.min_repeat);
        }
    }
    switch (reason) {
        case Reason::no_machine:
            return !has_machine;
        case Reason::too_long:
            return has_machine && !has_stock;
        case Reason::out_of_stock:
            return has_machine && !could_cut && !all_have_enough;
        case Reason::machine_limits:
            break;
    }
    return has_stock && !could_cut;
}

void Auditor::check_end(const Shop& shop, const ShopSettings& settings) const {
    for (const auto& [id, order] : orders_) {
        const OrderStatus status = shop.order_status(id).value();
        if (status.state == OrderState::completed || status.state == OrderState::cancelled) {
            continue;
        }
        require(status.state == OrderState::blocked, "every order ends completed, cancelled or blocked");
        for (std::size_t place = 0; place < order.lines.size(); ++place) {
            const LineStatus& line = status.lines[place];
            require(line.cut >= line.quantity ||
                        (line.block && is_true(line.block->reason, order, order.lines[place], settings)),
                    "every uncut line is blocked for a true reason");
        }
    }
}

}  // namespace cutplan::test
