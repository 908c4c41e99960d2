#include "core/schedule/search/windows.hpp"

#include <algorithm>

#include "core/schedule/base/tuning.hpp"

namespace cutplan::schedule {
namespace {

/// Less than this does not pay for cutting the window out.
constexpr Work least_work_for_a_window{40'000'000};
constexpr Work work_to_frame_a_run{150};

/// On each machine, the runs from one index up to another.
using Window = std::vector<std::pair<std::size_t, std::size_t>>;

std::vector<Place> places_by_start(const Timetable& table) {
    std::vector<std::pair<Time, Place>> starts;
    for (int machine = 0; machine < table.machines(); ++machine) {
        for (std::size_t index = 0; index < table.runs(machine).size(); ++index) {
            starts.emplace_back(table.wall_at(machine, index), Place{machine, index});
        }
    }
    std::sort(starts.begin(), starts.end());
    std::vector<Place> places(starts.size());
    std::transform(starts.begin(), starts.end(), places.begin(), [](const auto& start) { return start.second; });
    return places;
}

/// The window that begins once this share of the runs that lie outside it have started.
Window window_at(const Timetable& table, double share) {
    const std::vector<Place> places = places_by_start(table);
    const std::size_t size = std::min(places.size(), tuning.window_runs);
    const auto first = static_cast<std::size_t>(share * static_cast<double>(places.size() - size));
    Window window(table.machines());
    for (std::size_t place = 0; place < first + size; ++place) {
        auto& [from, end] = window[places[place].machine];
        from += place < first ? 1 : 0;
        ++end;
    }
    return window;
}

Frame frame_of(const Timetable& whole, const Window& window) {
    const Instance& instance = whole.instance();
    Frame frame{.edges = whole.frame().edges, .keep_margin = whole.frame().keep_margin};
    std::vector<bool> seen(instance.orders.size());
    for (int machine = 0; machine < whole.machines(); ++machine) {
        const Sequence& runs = whole.runs(machine);
        const MachineFacts& facts = instance.machines[machine];
        const auto [from, end] = window[machine];
        Edge& edge = frame.edges[machine];
        if (from > 0) {
            edge = {whole.clock_at(machine, from), runs[from - 1]->material, runs[from - 1]->pattern, unlimited};
        }
        edge.next = end < runs.size() ? runs[end] : nullptr;
        edge.tail = whole.clock_at(machine, runs.size()) - whole.clock_at(machine, end);
        Time slack = never;
        for (std::size_t index = end; index < runs.size(); ++index) {
            for (const Finish& finish : runs[index]->finishes) {
                const OrderFacts& order = instance.orders[finish.order];
                if (whole.ready(finish.order) > order.due) {
                    edge.tail_price += seen[finish.order] ? 0 : order.late_price;
                } else if (order.late_price > 0) {
                    slack =
                        std::min(slack, std::max(Time{}, facts.clock(order.due) - whole.clock_at(machine, index + 1)));
                }
                seen[finish.order] = true;
            }
        }
        if (edge.next != nullptr) {
            const Time setup =
                whole.clock_at(machine, end + 1) - whole.clock_at(machine, end) - edge.next->time_on(facts);
            edge.tail -= setup;
            edge.latest_end = whole.clock_at(machine, end) + setup + slack + Time{1};
        }
    }
    for (int machine = 0; machine < whole.machines(); ++machine) {
        for (std::size_t index = window[machine].first; index < window[machine].second; ++index) {
            for (const Finish& finish : whole.runs(machine)[index]->finishes) {
                if (!seen[finish.order]) {
                    seen[finish.order] = true;
                    frame.orders.push_back(finish.order);
                }
            }
        }
    }
    return frame;
}

void improve_window(Timetable& whole, const Window& window, RunStore& store, const SearchStyle& style, Random& random,
                    Budget& budget) {
    Sequences inside;
    for (int machine = 0; machine < whole.machines(); ++machine) {
        const Run* const* runs = whole.runs(machine).data();
        inside.emplace_back(runs + window[machine].first, runs + window[machine].second);
    }
    Timetable part{whole.instance(), frame_of(whole, window), std::move(inside)};
    Ledger ledger{whole.instance(), whole.sequences()};
    const std::size_t kept_before = store.size();
    anneal(part, store, ledger, style, random, budget);
    for (int machine = 0; machine < whole.machines(); ++machine) {
        Sequence& runs = whole.draft(machine);
        const auto gap = runs.erase(runs.begin() + static_cast<std::ptrdiff_t>(window[machine].first),
                                    runs.begin() + static_cast<std::ptrdiff_t>(window[machine].second));
        runs.insert(gap, part.runs(machine).begin(), part.runs(machine).end());
    }
    // A window sees what lies outside it only roughly.
    whole.keep_draft_if_better();
    store.sweep(kept_before, {&part.sequences()});
}

}  // namespace

void improve(Timetable& whole, RunStore& store, const SearchStyle& style, Random& random, Budget& budget) {
    const std::size_t runs = whole.run_count();
    if (budget.exhausted_now()) {
        return;
    }
    if (2 * runs <= 3 * tuning.window_runs) {
        Ledger ledger{whole.instance(), whole.sequences()};
        anneal(whole, store, ledger, style, random, budget);
        return;
    }
    const auto to_cover = static_cast<Count>(2 * runs / tuning.window_runs);
    const Count windows = std::clamp<Count>(budget.left() / least_work_for_a_window, 1, to_cover);
    for (Count number = 0; number < windows && !budget.exhausted_now(); ++number) {
        const double equal_share = 1 / static_cast<double>(windows - number);
        budget.spend(work_to_frame_a_run * static_cast<Count>(runs) + whole.take_work());
        Budget part = budget.part(number == 0 ? std::max(equal_share, tuning.first_window_share) : equal_share);
        // Where they cannot cover all, each call looks at other parts.
        const double within = number == 0 || windows == to_cover ? 1 : random.fraction();
        const double share =
            number == 0 ? 0 : (static_cast<double>(number - 1) + within) / static_cast<double>(windows - 1);
        improve_window(whole, window_at(whole, share), store, style, random, part);
    }
}

}  // namespace cutplan::schedule
