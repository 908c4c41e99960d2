#include <algorithm>

#include "core/model/length_text.hpp"
#include "core/shop/dispatcher.hpp"
#include "core/shop/supply.hpp"

// How the dispatcher keeps up with requests and with the clock.
namespace cutplan {
namespace {

/// The schedule's times are renewed once a plan's end has moved by this many of its stock pieces, and at least so long.
constexpr Count drift_in_stock_pieces = 2;
constexpr Duration least_drift = std::chrono::seconds{2};
/// A silent machine's estimates move each time that its silence has grown by this fraction.
constexpr int silence_fraction = 4;
constexpr std::size_t most_late_at_once = 50;

Count done_in(const ReleasedPlan& released) {
    Count done = 0;
    for (const PatternProgress& progress : released.progress) {
        done += progress.done;
    }
    return done;
}

std::set<std::string> orders_left_in(const ReleasedPlan& released) {
    std::set<std::string> ids;
    each_uncut_share(released, From::next_piece,
                     [&](std::size_t, const Cut&, const Share& share, Count) { ids.insert(share.order); });
    return ids;
}

bool changes_supply(const ShopState& state, const StockKey& key, const StockRecord& after) {
    const auto found = state.stock.find(key);
    return found == state.stock.end() || found->second.free() != after.free() || found->second.length != after.length ||
           found->second.cost != after.cost || found->second.profile != after.profile;
}

std::string times_text(const MachineTimes& times) {
    const auto seconds = [](Duration time) {
        return decimal_text(Cost::from_billionths(Wide{time.count()} * 1'000'000));
    };
    return "load_time " + seconds(times.load) + ", cut_time " + seconds(times.cut) + ", changeover_time " +
           seconds(times.changeover);
}

}  // namespace

void Dispatcher::configure(Transaction& shop) {
    std::erase_if(stations_, [&](const auto& entry) { return shop.settings().machine(entry.first) == nullptr; });
    for (const MachineSettings& machine : shop.settings().machines) {
        const auto [entry, is_new] = stations_.try_emplace(machine.id);
        Station& station = entry->second;
        Pace& pace = station.pace;
        const std::shared_ptr<const ReleasedPlan> latest = latest_plan_of(shop, machine.id);
        if (is_new) {
            pace = resumed_pace(latest.get(), shop.timings(machine.id), shop.now());
        }
        refit_times(pace, machine);
        station.busy_until.reset();
        if (latest && !machine.feedback && machine.release_ahead) {
            station.busy_until =
                machine.calendar.after_work(std::min(latest->released_at, shop.now()), work_of(*latest, pace));
        }
        if (const MachineRecord record = shop.machine(machine.id); record.silent && record.busy() && !record.held) {
            station.alarm = shop.now();
        } else {
            hear(shop, machine);
        }
        // Nothing would answer the recall.
        if (!machine.recall && shop.machine(machine.id).recalled) {
            shop.edit_machine(machine.id).recalled = false;
        }
        // Its orders may have changed while it could not be recalled.
        if (machine.recall && shop.machine(machine.id).busy()) {
            for (const std::string& id : orders_left_in(*latest)) {
                const OrderPtr order = shop.order(id);
                recall_wrong_plans(shop, *order, *order);
            }
        }
        changed_queues_.insert(machine.id);
    }
    if (shop.state().orders.empty()) {
        unproven_ = false;
    } else {
        call(Need::schedule);
    }
}

void Dispatcher::follow(Transaction& shop, const std::string& reporter) {
    const Changes& changes = shop.changes();
    for (const auto& [id, edit] : changes.orders) {
        follow_order(shop, edit);
    }
    if (std::any_of(changes.stock.begin(), changes.stock.end(),
                    [&](const auto& entry) { return changes_supply(shop.state(), entry.first, entry.second); })) {
        call(Need::schedule);
    }
    for (const auto& [id, edit] : changes.plans) {
        follow_plan(shop, edit, !reporter.empty());
    }
    for (const MachineSettings& machine : shop.settings().machines) {
        if (machine.id == reporter) {
            stations_.at(machine.id).pace.last_report = shop.now();
            hear(shop, machine);
        }
        follow_machine(shop, machine);
    }
    serve_machines(shop);
}

void Dispatcher::follow_order(Transaction& shop, const Edit<OrderRecord>& edit) {
    const OrderRecord& after = *edit.after;
    const bool restated =
        !edit.before || edit.before->order != after.order || edit.before->cancelled() != after.cancelled();
    std::set<std::string_view> grown;
    for (std::size_t line = 0; line < after.lines.size(); ++line) {
        const Count earlier = restated ? 0 : edit.before->open(line);
        if (restated || after.open(line) != earlier) {
            call(Need::schedule);
        }
        if (after.open(line) > earlier) {
            grown.insert(after.order->lines[line].material);
        }
    }
    const bool may_start = after.order->not_before <= shop.now();
    for (const MachineSettings& machine : shop.settings().machines) {
        if (may_start && may_cut(machine, *after.order) &&
            std::any_of(grown.begin(), grown.end(),
                        [&](std::string_view material) { return machine.cuts(material); })) {
            keep_more_urgent(stations_.at(machine.id).next_news, after.urgency());
        }
    }
    if (!grown.empty()) {
        call(Need::schedule, after.urgency());
    }
    if (restated && edit.before) {
        recall_wrong_plans(shop, *edit.before, after);
    }
}

void Dispatcher::follow_plan(Transaction& shop, const Edit<ReleasedPlan>& edit, bool by_report) {
    const ReleasedPlan& after = *edit.after;
    const MachineSettings* machine = shop.settings().machine(after.machine);
    if (machine == nullptr || !edit.before || edit.before->ended()) {
        return;
    }
    Station& station = stations_.at(machine->id);
    Pace& pace = station.pace;
    const Count cut = done_in(after) - done_in(*edit.before);
    if (const auto work = by_report ? timed_work(pace, *machine, *edit.before, after, shop.now()) : std::nullopt) {
        if (add_sample(pace, *machine, *work)) {
            shop.log({.kind = "times_fitted", .machine = machine->id, .detail = times_text(*pace.times)});
            call(Need::improvement);
        }
        shop.changes().timings[machine->id] = {*work, std::ssize(*pace.samples)};
    }
    if (cut != 0 || pattern_in_hand(after) != pattern_in_hand(*edit.before)) {
        pace.since = shop.now();
        pace.since_is_known = by_report && !shop.machine(machine->id).held;
        pace.batch = std::max<Count>(1, cut);
    }
    station.worth_a_look = true;
    hear(shop, *machine);
    if (after.ended()) {
        call(Need::times);
    }
}

void Dispatcher::follow_machine(Transaction& shop, const MachineSettings& machine) {
    const MachineRecord record = shop.machine(machine.id);
    if (record.recalled != shop.state().machine(machine.id).recalled) {
        call(Need::schedule);
    }
    if (record.held != shop.state().machine(machine.id).held) {
        Station& station = stations_.at(machine.id);
        station.pace.since = shop.now();
        station.pace.since_is_known = false;
        station.worth_a_look = true;
        station.awaited.reset();
        hear(shop, machine);
        call(Need::schedule);
    }
}

void Dispatcher::hear(Transaction& shop, const MachineSettings& machine) {
    Station& station = stations_.at(machine.id);
    Pace& pace = station.pace;
    pace.heard = shop.now();
    if (shop.machine(machine.id).silent) {
        shop.edit_machine(machine.id).silent = false;
        shop.log({.kind = "machine_heard", .machine = machine.id});
        call(Need::schedule);
    }
    station.alarm.reset();
    const MachineRecord record = shop.machine(machine.id);
    if (!record.busy() || record.held) {
        return;
    }
    const std::shared_ptr<const ReleasedPlan> plan = shop.plan(record.latest);
    station.alarm = machine.calendar.after_work(shop.now(), silence_allowed(*plan, pace));
    const PlanClock clock{*plan, pace, machine.calendar, shop.now()};
    if (std::chrono::abs(clock.end() - station.expected_end) >
        std::max(least_drift, times_over(clock.work_in_hand(), drift_in_stock_pieces))) {
        call(Need::times);
    }
}

void Dispatcher::ring_alarm(Transaction& shop, const MachineSettings& machine) {
    Station& station = stations_.at(machine.id);
    Pace& pace = station.pace;
    const std::shared_ptr<const ReleasedPlan> plan = latest_plan_of(shop, machine.id);
    if (!shop.machine(machine.id).silent) {
        shop.edit_machine(machine.id).silent = true;
        shop.log({.kind = "machine_silent",
                  .plan_id = plan->id,
                  .machine = machine.id,
                  .detail = "no report since " + time_text(pace.last_report.value_or(pace.heard))});
        call(Need::schedule);
    }
    call(Need::times);
    const Duration silence = machine.calendar.work_between(pace.heard, shop.now());
    station.alarm =
        machine.calendar.after_work(shop.now(), std::max(silence_allowed(*plan, pace), silence) / silence_fraction);
}

std::optional<Timestamp> Dispatcher::next_tick(const ShopState& state) const {
    std::optional<Timestamp> next = estimates_ ? std::optional{Timestamp{}} : next_start_;
    const auto consider = [&next](const std::optional<Timestamp>& moment) {
        next = moment && (!next || *moment < *next) ? moment : next;
    };
    for (const auto& [id, station] : stations_) {
        consider(station.alarm);
        consider(station.busy_until);
        consider(station.next_shift);
    }
    if (!state.not_yet_late.empty()) {
        consider(state.not_yet_late.begin()->first.first + Duration{1});
    }
    return next;
}

void Dispatcher::tick(Transaction& shop) {
    const Timestamp now = shop.now();
    take_estimates(shop);
    std::size_t touched = 0;
    for (const auto& [due, order] : shop.state().not_yet_late) {
        if (due.first >= now || ++touched > most_late_at_once) {
            break;
        }
        shop.edit_order(order->order->id);
    }
    const bool more_may_start = next_start_ && *next_start_ <= now;
    if (more_may_start) {
        next_start_.reset();
        call(Need::schedule);
    }
    for (const MachineSettings& machine : shop.settings().machines) {
        Station& station = stations_.at(machine.id);
        if (station.alarm && *station.alarm <= now) {
            ring_alarm(shop, machine);
        }
        for (std::optional<Timestamp>* free_from : {&station.busy_until, &station.next_shift}) {
            if (*free_from && **free_from <= now) {
                free_from->reset();
                station.worth_a_look = true;
                call(Need::schedule);
            }
        }
        station.worth_a_look = station.worth_a_look || more_may_start;
    }
    serve_machines(shop);
}

}  // namespace cutplan
