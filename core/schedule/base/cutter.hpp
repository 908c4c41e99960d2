#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/schedule/base/pool.hpp"

namespace cutplan::schedule {

/// What the next run is to do, and what things are worth where it will stand.
struct Brief {
    int machine = 0;
    int material = 0;
    /// The lot that it must hold, and how many of its pieces are wanted here. The run ends once it has cut those.
    int seed = 0;
    Count wanted = 0;
    /// No lot joins that may not start by then, unless the seed waits as long.
    Time start{};
    /// A lot that is wanted only after this is worth `later_worth` of its length: it takes time from those before it.
    Time horizon = never;
    double later_worth = 1;
    /// Want::time_saving for this place. A lot that would save more elsewhere is worth less here.
    Price time_saving = 0;
    /// For each hour of the machine.
    Price time_price = 0;
    /// What using up a lot is worth, as a share of the changeover that its rest would need.
    double finish_worth = 0;
    /// Long pieces are harder to place, and worth that much more for their length when they fill the stock alone.
    double long_worth = 0;
    /// How far each lot's worth is shaken.
    double noise = 0;
    /// For variety: the most pieces of the seed in one stock piece, and a kind of stock drawn at random.
    Count most_of_seed = unlimited;
    bool any_stock = false;
};

/// Finds the best next run from a pool: the one that loses least for each stock piece, to waste and to its changeover.
class Cutter {
public:
    explicit Cutter(const Instance& instance) : instance_{instance} {}

    /// Chooses among the `candidates`, which are lots by falling length, and takes the run's pieces from the pool.
    /// `left` is what there is of each stock. Nothing if no pattern keeps the machine's limits.
    std::optional<Run> cut(Pool& pool, std::span<const int> candidates, const Brief& brief,
                           const std::vector<Count>& left, Random& random);

    /// What cutting has taken since the last call.
    Work take_work() { return std::exchange(work_, Work{}); }

private:
    struct Offer {
        int lot = 0;
        int item = 0;
        /// The least that it takes, with its kerf.
        Length size{};
        Count quantity = 0;
        Price worth = 0;
        /// The most often that a pattern with it may run.
        Count most_repeat = unlimited;
    };
    struct Choice {
        std::size_t offer = 0;
        Count count = 0;
    };
    /// A pattern so far.
    struct Partial {
        /// What further pieces and their kerfs may take.
        Length room{};
        Count pieces = 0;
        Count repeat = 0;
        Price worth = 0;
    };

    void collect_offers(const Pool& pool, std::span<const int> candidates, const Brief& brief, Random& random);
    void choose_stock(const Brief& brief, const std::vector<Count>& left, Random& random);
    void try_stock(int stock, Count left, const Brief& brief);
    void extend(std::size_t first_offer, const Partial& partial);
    [[nodiscard]] bool may_be_best(const Partial& partial) const;
    void weigh(const Partial& partial);
    [[nodiscard]] Count most_that_fit(const Offer& offer, const Partial& partial) const;

    const Instance& instance_;
    const MachineFacts* machine_ = nullptr;
    /// The seed's first.
    std::vector<Offer> offers_;
    std::vector<int> stock_choice_;
    Price load_price_ = 0;
    Price changeover_price_ = 0;
    Price finish_price_ = 0;
    Count least_repeat_ = 1;
    Count most_pieces_ = unlimited;
    Count most_distinct_ = unlimited;

    int stock_ = none;
    Length stock_length_{};
    Length whole_room_{};
    Length least_size_{};
    bool has_slants_ = false;
    Price stock_price_ = 0;
    bool credits_remnants_ = false;
    int steps_left_ = 0;
    std::vector<Choice> chosen_;
    std::vector<Entry> layout_;

    Price best_loss_ = 0;
    int best_stock_ = none;
    Count best_repeat_ = 0;
    std::vector<Choice> best_;
    Row best_row_;
    Work work_{};
};

}  // namespace cutplan::schedule
