#include "core/shop/dispatcher.hpp"

#include <algorithm>

#include "core/shop/estimates.hpp"

namespace cutplan {
namespace {

/// Starts that end during the first search, before the search is taken to be the cause.
constexpr Count most_crashes = 3;
constexpr Duration plain_period = std::chrono::hours{1};
constexpr std::string_view every_material = "*";

/// Estimates are taken over in small transactions, so that no message waits long behind one.
constexpr std::size_t most_estimates_read = 1'000;
constexpr std::size_t most_lines_edited = 150;

constexpr std::size_t most_plans_queued = 50;
constexpr std::size_t most_patterns_queued = 200;

bool begin_alike(std::span<const RunPtr> a, std::span<const RunPtr> b) {
    a = a.first(std::min(a.size(), most_patterns_queued));
    b = b.first(std::min(b.size(), most_patterns_queued));
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](const RunPtr& x, const RunPtr& y) {
        return x->material == y->material && x->pattern == y->pattern;
    });
}

void forget_crashes(Transaction& shop) {
    for (const auto& [material, count] : shop.state().attempts) {
        shop.changes().attempts[material] = 0;
    }
}

/// Returns the number of lines that it had to edit.
std::size_t take_estimate(Transaction& shop, const Estimate& estimate) {
    const auto found = shop.state().orders.find(estimate.order->order->id);
    if (found == shop.state().orders.end() || found->second->order != estimate.order->order) {
        return 0;
    }
    const OrderRecord& present = *found->second;
    std::vector<Outlook> outlooks = present_outlooks(estimate, present);
    if (!changes_outlooks(outlooks, present) && !moves_ready_time(estimate, present, shop.now())) {
        return 0;
    }
    OrderRecord& order = shop.edit_order(found->first);
    for (std::size_t line = 0; line < outlooks.size(); ++line) {
        order.lines[line].outlook = std::move(outlooks[line]);
    }
    order.ready_at = estimate.ready_at;
    order.late_reason = estimate.delay;
    return order.lines.size();
}

}  // namespace

void Dispatcher::call(Need need, const std::optional<Urgency>& news) {
    call_.need = std::max(call_.need, need);
    keep_more_urgent(call_.news, news);
    if (!running_) {
        return;
    }
    const Call& served = running_->call;
    if ((need == Need::schedule && served.need < need) || (news && (!served.news || outranks(*news, *served.news)))) {
        *running_->stop = true;
    }
}

DraftTask Dispatcher::snapshot(Transaction& shop) const {
    const ShopState& state = shop.state();
    DraftTask task{.now = shop.now(), .settings = state.settings, .stock = state.stock, .agenda = agenda_};
    task.plain = plain_until_ > shop.now();
    task.agenda_is_current =
        !agenda_has_gaps_ && call_.need < Need::schedule && (!running_ || running_->call.need < Need::schedule);
    for (const MachineSettings& machine : state.settings->machines) {
        const Station& station = stations_.at(machine.id);
        task.machines.push_back({&machine, shop.machine(machine.id), latest_plan_of(shop, machine.id), station.pace,
                                 station.busy_until, recall_above(shop, machine)});
        task.agenda_is_current = task.agenda_is_current && !task.machines.back().record.recalled;
    }
    task.orders.reserve(state.orders.size());
    for (const auto& [id, order] : state.orders) {
        task.orders.push_back(order);
    }
    for (const std::string& id : agenda_.notes().with_surplus) {
        if (const OrderPtr order = shop.order(id); order && order->state == OrderState::completed) {
            task.orders.push_back(order);
        }
    }
    return task;
}

bool Dispatcher::guard_against_crashes(Transaction& shop) {
    if (std::exchange(unproven_, false)) {
        Count crashes = 0;
        for (const auto& [material, count] : shop.state().attempts) {
            crashes = std::max(crashes, count);
        }
        shop.changes().attempts[std::string{every_material}] = crashes + 1;
        plain_until_ = crashes >= most_crashes ? std::optional{shop.now() + plain_period} : std::nullopt;
    }
    return plain_until_ > shop.now();
}

DraftTask Dispatcher::begin_drafting(Transaction& shop) {
    DraftTask task = snapshot(shop);
    task.plain = guard_against_crashes(shop);
    if (call_.news) {
        task.new_priority = static_cast<std::int64_t>(-call_.news->minus_priority);
    }
    if (call_.need == Need::times) {
        task.depth = Depth::times_only;
    } else if (call_.need == Need::schedule) {
        task.depth = Depth::prompt;
    }
    running_ = Running{std::exchange(call_, {}), task.depth, task.plain, task.stop};
    ++draftings_begun_;
    for (const MachineState& machine : task.machines) {
        Station& station = stations_.at(machine.settings->id);
        station.running_news = std::exchange(station.next_news, std::nullopt);
        if (machine.record.busy()) {
            station.expected_end = PlanClock{*machine.plan, machine.pace, machine.settings->calendar, task.now}.end();
        }
    }
    return task;
}

void Dispatcher::end_drafting(Transaction& shop, const DraftResult& result) {
    if (!running_) {
        return;
    }
    const Running ended = *std::exchange(running_, std::nullopt);
    ++draftings_ended_;
    Agenda agenda = result.agenda;
    bool fits_releases = true;
    for (const auto& released : ended.released) {
        fits_releases = agenda.subtract(*released) && fits_releases;
    }
    // A mere improvement that releases have cut across is worse than what stands.
    if (fits_releases || ended.call.need == Need::schedule) {
        adopt(std::move(agenda));
        agenda_has_gaps_ = !fits_releases;
    }
    if (result.agenda.notes().assumes_recalls) {
        call(Need::schedule);
    } else if (result.cut_short) {
        call(Need::improvement);
    }
    if (ended.depth != Depth::times_only && !result.cut_short && !ended.plain) {
        forget_crashes(shop);
    }
    estimates_ = result.estimates;
    estimates_taken_ = 0;
    take_estimates(shop);
    for (auto& [id, station] : stations_) {
        station.running_news.reset();
        station.worth_a_look = true;
    }
    serve_machines(shop);
    // What the search failed on is gone.
    if (agenda_.empty()) {
        plain_until_.reset();
    }
}

void Dispatcher::drop_drafting(Transaction& shop) {
    if (const std::optional<Running> dropped = std::exchange(running_, std::nullopt)) {
        ++draftings_ended_;
        call(dropped->call.need, dropped->call.news);
        if (!dropped->plain) {
            forget_crashes(shop);
        }
    }
}

void Dispatcher::adopt(Agenda agenda) {
    const bool has_other_blocks = agenda.notes().unplanned != agenda_.notes().unplanned;
    for (const auto& [id, station] : stations_) {
        if (has_other_blocks || !begin_alike(agenda.lane(id), agenda_.lane(id))) {
            changed_queues_.insert(id);
        }
    }
    agenda_ = std::move(agenda);
    next_start_ = agenda_.notes().next_start;
    const auto& exposed = agenda_.notes().exposed;
    std::erase_if(neglects_, [&](const auto& neglect) {
        return std::none_of(exposed.begin(), exposed.end(),
                            [&](auto& each) { return each.second->number == neglect.first; });
    });
}

void Dispatcher::take_estimates(Transaction& shop) {
    if (!estimates_) {
        return;
    }
    const std::size_t end = std::min(estimates_->size(), estimates_taken_ + most_estimates_read);
    for (std::size_t edited = 0; estimates_taken_ < end && edited < most_lines_edited; ++estimates_taken_) {
        edited += take_estimate(shop, (*estimates_)[estimates_taken_]);
    }
    if (estimates_taken_ == estimates_->size()) {
        estimates_.reset();
    }
}

Queue Dispatcher::queue(Transaction& shop, const std::string& machine_id) const {
    Queue queue{machine_id};
    const MachineSettings* machine = shop.settings().machine(machine_id);
    if (machine == nullptr) {
        return queue;
    }
    const Pace& pace = stations_.at(machine_id).pace;
    Slicer slicer{shop, agenda_, *machine, pace, loaded_after(latest_plan_of(shop, machine_id).get(), pace)};
    for (std::size_t patterns = 0; patterns < most_patterns_queued && queue.drafts.size() < most_plans_queued;) {
        std::optional<QueuedDraft> draft = slicer.next({});
        if (!draft) {
            break;
        }
        patterns += draft->plan->patterns.size();
        queue.drafts.push_back(std::move(*draft));
    }
    return queue;
}

}  // namespace cutplan
