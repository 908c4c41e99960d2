#pragma once

#include <vector>

#include "core/schedule/base/frame.hpp"
#include "core/schedule/base/score.hpp"

namespace cutplan::schedule {

/// How far a stock piece is from being either full or empty, from 0 to below 1.
inline double looseness(Length rest, Length stock) {
    constexpr double half_loose = 0.15;
    const double share = static_cast<double>(rest.nm()) / static_cast<double>(stock.nm());
    return share / (share + half_loose) - share / (1 + half_loose);
}

/// Sequences with their times and their score. A change is drafted, judged, and then kept or dropped.
class Timetable {
public:
    struct Verdict {
        Score score{};
        Price guided = 0;
    };

    Timetable(const Instance& instance, Frame frame, Sequences sequences);

    [[nodiscard]] const Instance& instance() const { return instance_; }
    [[nodiscard]] const Frame& frame() const { return frame_; }
    [[nodiscard]] const Sequences& sequences() const { return sequences_; }
    [[nodiscard]] const Sequence& runs(int machine) const { return sequences_[machine]; }
    [[nodiscard]] int machines() const { return static_cast<int>(sequences_.size()); }
    [[nodiscard]] std::size_t run_count() const;
    [[nodiscard]] const Verdict& verdict() const { return verdict_; }
    [[nodiscard]] const Guide& guide() const { return guide_; }
    void steer(const Guide& guide);

    /// The machine's clock when it is free for the run at `place`, which may be one past the last.
    [[nodiscard]] Time clock_at(int machine, std::size_t place) const { return tallies_[machine].clocks[place]; }
    [[nodiscard]] Time wall_at(int machine, std::size_t place) const {
        return instance_.machines[machine].wall(clock_at(machine, place));
    }
    /// `never` for an order that ends outside the frame.
    [[nodiscard]] Time ready(int order) const { return places_[order] == outside() ? never : ready_[places_[order]]; }
    /// When the frame's orders are ready, the most urgent first.
    [[nodiscard]] const std::vector<Time>& ready_times() const { return ready_; }
    /// What all late orders pay for an hour, and what the guide charges for an hour of one machine at that time. Both
    /// are as of the last call of `price_time`.
    [[nodiscard]] Price late_price() const { return late_price_; }
    [[nodiscard]] Price time_price(Time time) const { return time_prices_.at(time); }
    void price_time();
    /// Where only a few orders are late, and by little, scales what the guide charges for each of them. Gives the time
    /// until which work delays them, or 0.
    Time press_near_misses(double growth);

    /// A copy of the machine's runs to change; the same one until the draft is kept or dropped.
    Sequence& draft(int machine);
    const Verdict& judge_draft();
    /// Of a judged draft: by its score, and then by when the orders are ready, the most urgent first.
    [[nodiscard]] bool draft_is_better() const;
    void keep_draft();
    void drop_draft() { drafted_.clear(); }
    /// Judges the draft, and keeps it only if it is better.
    bool keep_draft_if_better();

    /// What judging has taken since the last call.
    Work take_work() { return std::exchange(work_, Work{}); }

private:
    /// One machine's sums.
    struct Tally {
        Faults faults{};
        Price stock_price = 0;
        Price loose_price = 0;
        Count changeovers = 0;
        /// With the changeover to the run that follows the frame.
        Time end{};
        bool breaks_announcement = false;
        std::vector<Time> clocks{};
        /// By the order's place in the frame; the last one is for all others.
        std::vector<Time> ready{};
    };

    [[nodiscard]] int outside() const { return static_cast<int>(frame_.orders.size()); }
    void walk(int machine, const Sequence& runs, Tally& tally);
    Verdict sum_up(std::vector<Time>& ready);
    void add_orders(Verdict& verdict, const std::vector<Time>& ready) const;

    const Instance& instance_;
    Frame frame_;
    Sequences sequences_;
    Guide guide_;
    /// For each order, its place in the frame.
    std::vector<int> places_;
    /// By that place.
    std::vector<OrderFacts> orders_;
    std::vector<double> pressures_;
    std::vector<Tally> tallies_;
    std::vector<Time> ready_;
    Verdict verdict_;
    TimePrices time_prices_;
    Price late_price_ = 0;

    std::vector<int> drafted_;
    Sequences draft_sequences_;
    std::vector<Tally> draft_tallies_;
    std::vector<Time> draft_ready_;
    Verdict draft_verdict_;

    /// For each item, while a machine's stacks are counted.
    std::vector<int> last_places_;
    Work work_{};
};

}  // namespace cutplan::schedule
