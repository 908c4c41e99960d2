#pragma once

#include <functional>

#include "core/solver/pattern/worth_table.hpp"

namespace cutplan::solver {

/// The bounded knapsack of column generation: finds the patterns of most worth within every limit of the machine.
/// It is a depth-first search, bounded by density alone while that is quick, and by a WorthTable when it is not.
class Pricer {
public:
    using Excluded = std::function<bool(int bin, const Layout&)>;

    struct Result {
        /// Patterns worth more than the threshold.
        std::vector<Layout> layouts{};
        /// No pattern but an excluded one is worth more, even if the search was cut short. At least the threshold.
        double most_worth = 0;
    };

    explicit Pricer(const Instance& instance);

    /// For each item, the worth of a piece and the most pieces in a pattern.
    void set_items(std::span<const double> worth, std::span<const Count> most);

    /// Looks for up to about `wanted` patterns, among them the best.
    Result best_patterns(int bin, double threshold, std::size_t wanted, const Excluded& excluded, Budget& budget);

private:
    enum class Bounding { density, coarse_table, fine_table, counting_table };

    /// What a pattern in the making has and may still take.
    struct Partial {
        double worth = 0;
        Room room{};
    };

    void prepare_bounding(Budget& budget);
    [[nodiscard]] Count coarse_table_cells() const { return instance_.table_cells / 4; }
    [[nodiscard]] bool can_tighten_bounding() const;
    [[nodiscard]] Count steps_allowed() const;
    [[nodiscard]] double density_bound(std::size_t first, const Partial& partial) const;
    [[nodiscard]] double bound(std::size_t first, const Partial& partial) const;
    [[nodiscard]] Count most_of(std::size_t place, const Partial& partial) const;
    [[nodiscard]] Partial with(const Partial& partial, std::size_t place, Count count) const;
    [[nodiscard]] double bound_starting_with(std::size_t place, const Partial& empty) const;

    bool search_all(double threshold, std::size_t wanted, Result& result);
    bool search_starting_with(std::size_t place, const Partial& empty, double above);
    void try_counts(std::size_t place, const Partial& partial);
    void extend(std::size_t first, const Partial& partial);
    void keep_if_allowed(const Partial& partial);

    const Instance& instance_;
    Room widest_;
    WorthTable::Shape shape_{};
    WorthTable table_{};
    Bounding bounding_ = Bounding::density;
    bool table_is_current_ = false;
    int calls_ = 0;

    /// By falling density.
    std::vector<Candidate> candidates_{};
    /// The highest worth of a piece from each candidate on; never negative.
    std::vector<double> top_worth_{};
    double tolerance_ = 0;

    int bin_ = 0;
    const Excluded* excluded_ = nullptr;
    Count steps_left_ = 0;
    Layout path_{};
    Layout sorted_path_{};
    Layout best_{};
    double best_worth_ = 0;
    /// The most worth of a pattern that may fit, though no order of its slanted pieces was found.
    double unsure_worth_ = 0;
};

}  // namespace cutplan::solver
