#include "core/schedule/base/timetable.hpp"

#include <algorithm>
#include <cmath>

#include "core/schedule/base/order_faults.hpp"
#include "core/schedule/base/tuning.hpp"

namespace cutplan::schedule {
namespace {

constexpr Work work_for_a_run{8};
constexpr Work work_for_an_order{2};
constexpr Work work_for_a_calendar{60};
constexpr Work work_to_price_an_order{15};

/// What it counts for, against the end of the schedule, if an order needs all the time that is left until it is due.
constexpr Time no_margin = std::chrono::minutes{30};
/// And if people have fetched a material that does not come next after all.
constexpr Time broken_announcement = std::chrono::minutes{20};
constexpr double hours_in_a_millisecond = 1 / hour.count();

/// Lateness is never negative, and conversion is quicker than std::floor on plain x86-64.
double whole_part(double hours) {
    return static_cast<double>(static_cast<std::int64_t>(std::min(hours, 1e15)));
}

}  // namespace

Timetable::Timetable(const Instance& instance, Frame frame, Sequences sequences)
    : instance_{instance},
      frame_{std::move(frame)},
      sequences_{std::move(sequences)},
      places_(instance.orders.size(), outside()),
      tallies_(sequences_.size()),
      draft_sequences_(sequences_.size()),
      draft_tallies_(sequences_.size()) {
    std::sort(frame_.orders.begin(), frame_.orders.end(),
              [&](int a, int b) { return instance.orders[a].rank < instance.orders[b].rank; });
    for (const int order : frame_.orders) {
        places_[order] = static_cast<int>(orders_.size());
        orders_.push_back(instance.orders[order]);
    }
    pressures_.assign(orders_.size(), 1);
    for (int machine = 0; machine < machines(); ++machine) {
        walk(machine, sequences_[machine], tallies_[machine]);
    }
    verdict_ = sum_up(ready_);
}

std::size_t Timetable::run_count() const {
    std::size_t count = 0;
    for (const Sequence& sequence : sequences_) {
        count += sequence.size();
    }
    return count;
}

void Timetable::steer(const Guide& guide) {
    guide_ = guide;
    verdict_ = sum_up(ready_);
}

Time Timetable::press_near_misses(double growth) {
    const auto is_late = [&](std::size_t place) {
        return ready_[place] > orders_[place].due && orders_[place].late_price > 0 &&
               orders_[place].due > std::max(Time{}, orders_[place].released_until);
    };
    double late_hours = 0;
    for (std::size_t place = 0; place < orders_.size(); ++place) {
        late_hours += is_late(place) ? 1 + whole_part((ready_[place] - orders_[place].due) / hour) : 0;
    }
    Time until{};
    for (std::size_t place = 0; place < orders_.size() && late_hours <= tuning.most_near_misses; ++place) {
        if (is_late(place)) {
            pressures_[place] = std::clamp(pressures_[place] * growth, 1.0, tuning.most_pressure);
            until = std::max(until, ready_[place]);
        }
    }
    verdict_ = until > Time{} ? sum_up(ready_) : verdict_;
    return until;
}

void Timetable::price_time() {
    time_prices_.clear();
    late_price_ = 0;
    for (const Edge& edge : frame_.edges) {
        late_price_ += edge.tail_price;
    }
    time_prices_.add(never, guide_.time_price + late_price_ / machines());
    for (std::size_t place = 0; place < orders_.size(); ++place) {
        const OrderFacts& order = orders_[place];
        late_price_ += ready_[place] > order.due ? order.late_price : 0;
        if (const double slope = guide_.curve.slope((ready_[place] - order.due) / hour); slope > 0) {
            time_prices_.add(ready_[place], pressures_[place] * order.late_price * slope / machines());
        }
    }
    time_prices_.sum_up();
    work_ += work_to_price_an_order * std::ssize(orders_);
}

void Timetable::walk(int machine, const Sequence& runs, Tally& tally) {
    const MachineFacts& facts = instance_.machines[machine];
    const Edge& edge = frame_.edges[machine];
    tally.clocks.resize(runs.size() + 1);
    tally.ready.assign(orders_.size() + 1, -never);
    Price stock_price = 0;
    Price loose_price = 0;
    Count changeovers = 0;
    Time clock = edge.clock;
    int material = edge.material;
    std::uint64_t pattern = edge.pattern;
    const auto set_up = [&](const Run& run) {
        if (run.not_before > Time{}) {
            clock = std::max(clock, facts.clock(run.not_before));
        }
        if (run.pattern != pattern) {
            clock += facts.changeover + instance_.material_change(facts, material, run.material);
            ++changeovers;
            pattern = run.pattern;
            material = run.material;
        }
    };
    for (std::size_t place = 0; place < runs.size(); ++place) {
        const Run& run = *runs[place];
        tally.clocks[place] = clock;
        set_up(run);
        const Time each = run.time_for_each(facts);
        for (const Finish& finish : run.finishes) {
            Time& ready = tally.ready[places_[finish.order]];
            ready = std::max(ready, clock + each * finish.stock_pieces);
        }
        const auto repeat = static_cast<double>(run.repeat);
        clock += each * repeat;
        if (!run.is_sketch()) {
            const StockFacts& stock = instance_.stock[run.stock];
            const Length rest = run.rest_on(instance_, facts);
            stock_price += repeat * (facts.limits.min_remnant ? net_price(stock, facts.limits, rest) : stock.price);
            loose_price += repeat * stock.price * looseness(rest, stock.length);
        }
    }
    tally.clocks.back() = clock;
    if (edge.next != nullptr) {
        set_up(*edge.next);
    }
    tally.stock_price = stock_price;
    tally.loose_price = loose_price;
    tally.changeovers = changeovers;
    tally.end = clock;
    tally.breaks_announcement = edge.announced != none && !runs.empty() && runs.front()->material != edge.announced;
    work_ += work_for_a_run * std::ssize(runs) + work_for_an_order * std::ssize(orders_);
    if (facts.pauses || facts.free_in > Time{}) {
        for (Time& ready : tally.ready) {
            work_ += facts.pauses && ready > -never ? work_for_a_calendar : Work{};
            ready = ready > -never ? facts.wall(ready) : ready;
        }
    }

    tally.faults = facts.limits.min_repeat > 1 ? repeat_faults(facts.limits, edge, runs) : Faults{};
    if (facts.limits.max_open_stacks) {
        last_places_.resize(instance_.items.size());
        const Faults stacks = stack_faults(facts.limits, edge, runs, last_places_);
        tally.faults = {tally.faults.breaches + stacks.breaches, tally.faults.lapses + stacks.lapses};
        work_ += work_for_a_run * std::ssize(runs);
    }
    tally.faults.lapses += instance_.levels > 1 ? priority_lapses(facts, edge, runs, tally.clocks) : 0;
}

Timetable::Verdict Timetable::sum_up(std::vector<Time>& ready) {
    Verdict verdict;
    Score& score = verdict.score;
    ready.resize(orders_.size());
    std::transform(orders_.begin(), orders_.end(), ready.begin(),
                   [](const OrderFacts& order) { return order.released_until; });
    Time busy{};
    int broken_announcements = 0;
    for (int machine = 0; machine < machines(); ++machine) {
        const bool drafted = std::find(drafted_.begin(), drafted_.end(), machine) != drafted_.end();
        const Tally& tally = (drafted ? draft_tallies_ : tallies_)[machine];
        const MachineFacts& facts = instance_.machines[machine];
        const Edge& edge = frame_.edges[machine];
        for (std::size_t place = 0; place < ready.size(); ++place) {
            ready[place] = std::max(ready[place], tally.ready[place]);
        }
        score.faults.breaches += tally.faults.breaches;
        score.faults.lapses += tally.faults.lapses;
        score.changeovers += tally.changeovers;
        score.cost += tally.stock_price + facts.setup_price * static_cast<double>(tally.changeovers);
        score.cost += edge.tail_price * ((tally.end - edge.clock) / hour);
        if (tally.end > edge.latest_end) {
            score.cost += instance_.usual_late_price * (1 + (tally.end - edge.latest_end) / hour);
        }
        if (tally.clocks.size() > 1 || edge.next != nullptr) {
            score.end = std::max(score.end, facts.wall(tally.end + edge.tail));
        }
        broken_announcements += tally.breaks_announcement ? 1 : 0;
        busy += tally.end - edge.clock;
        verdict.guided += guide_.gathering * tally.loose_price;
    }
    work_ += work_for_an_order * (std::ssize(ready) * (machines() + 2) / 2);
    score.end += broken_announcement * broken_announcements;
    verdict.guided += score.cost;
    add_orders(verdict, ready);
    verdict.guided += guide_.time_price * ((busy + score.end * machines()) / hour) / 2;
    verdict.guided += instance_.usual_late_price * (score.rush / hour) / std::max(1, instance_.levels - 1);
    return verdict;
}

void Timetable::add_orders(Verdict& verdict, const std::vector<Time>& ready) const {
    const LateCurve& curve = guide_.curve;
    Price guided = 0;
    Time level_done{};
    double tightest = 0;
    for (std::size_t place = 0; place < ready.size(); ++place) {
        const OrderFacts& order = orders_[place];
        const double late = (ready[place] - order.due).count() * hours_in_a_millisecond;
        if (late > 0) {
            const double near = whole_part(late + 1e-9);
            const bool begun = ready[place] - order.due > hour * near;
            verdict.score.cost += order.late_price * (near + (begun ? 1 : 0));
            guided += pressures_[place] * order.late_price * curve.when_late(late, near);
        } else {
            guided += late > -curve.margin ? order.late_price * curve.within_margin(late) : 0;
            tightest =
                frame_.keep_margin && order.due > Time{} ? std::max(tightest, ready[place] / order.due) : tightest;
        }
        if (order.level > 0) {
            level_done = std::max(level_done, ready[place]);
            const bool last_of_level = place + 1 == ready.size() || orders_[place + 1].level != order.level;
            verdict.score.rush += last_of_level ? level_done : Time{};
        }
    }
    verdict.guided += guided;
    verdict.score.end += no_margin * tightest;
}

Sequence& Timetable::draft(int machine) {
    if (std::find(drafted_.begin(), drafted_.end(), machine) == drafted_.end()) {
        drafted_.push_back(machine);
        draft_sequences_[machine] = sequences_[machine];
    }
    return draft_sequences_[machine];
}

const Timetable::Verdict& Timetable::judge_draft() {
    for (const int machine : drafted_) {
        walk(machine, draft_sequences_[machine], draft_tallies_[machine]);
    }
    return draft_verdict_ = sum_up(draft_ready_);
}

bool Timetable::draft_is_better() const {
    const std::weak_ordering order = compare(draft_verdict_.score, verdict_.score);
    return std::is_eq(order) ? draft_ready_ < ready_ : std::is_lt(order);
}

void Timetable::keep_draft() {
    for (const int machine : drafted_) {
        std::swap(sequences_[machine], draft_sequences_[machine]);
        std::swap(tallies_[machine], draft_tallies_[machine]);
    }
    std::swap(ready_, draft_ready_);
    verdict_ = draft_verdict_;
    drafted_.clear();
}

bool Timetable::keep_draft_if_better() {
    judge_draft();
    const bool better = draft_is_better();
    better ? keep_draft() : drop_draft();
    return better;
}

}  // namespace cutplan::schedule
