#pragma once

#include "core/solver/least_stock/lp/bounds.hpp"
#include "core/solver/least_stock/lp/column_pool.hpp"
#include "core/solver/pattern/pricer.hpp"

namespace cutplan::solver {

/// What a search makes least.
enum class Goal {
    /// The stock price of cutting all the demand.
    price,
    /// The length that is left uncut.
    missing,
    /// The stock price, with no more left uncut than some length.
    partial_price,
};

/// Column generation: the linear relaxation of a remainder over all patterns. Each item may also go uncut, at a cost,
/// so the program always has an optimum. Bounds come from the duals and the pricer alone, and so hold whatever the
/// program's rounding, and wherever the generation stops.
class Master {
public:
    struct Request {
        /// A lower bound that is known already.
        double bound = 0;
        /// Stop once the bound reaches this.
        double cutoff = LinearProgram::infinity;
        /// The goal takes only multiples of this; stop once the bound cannot reach the next. 0 for the exact optimum.
        double step = 0;
        double missing_allowed = 0;
    };

    struct Answer {
        /// On the goal, the remainder's runs included.
        double bound = 0;
        /// False if the budget ran out or the program failed.
        bool solved = false;
        /// The optimum leaves something uncut.
        bool falls_short = false;
    };

    Master(const Instance& instance, Goal goal, std::unique_ptr<LinearProgram> program);

    void add_patterns(const Solution& solution);
    /// No pattern runs more often, beyond the remainder's own runs, than in `ceilings`.
    Answer solve(const Remainder& remainder, const Solution& ceilings, const Request& request, Budget& budget);

    /// With their values in the last optimum.
    [[nodiscard]] const std::vector<Column>& columns() const { return pool_.columns(); }
    /// The stock of a bin that the last optimum uses.
    [[nodiscard]] double stock_used(std::size_t bin) const { return stock_used_[bin]; }
    /// The appraisal that gave the highest bound in the last solve; it has no items if there was none.
    [[nodiscard]] const Appraisal& best_appraisal() const { return best_appraisal_; }

private:
    void restrict_to(const Remainder& remainder, const Solution& ceilings);
    /// The goal in the last optimum, without the remainder's runs.
    double read_optimum(Answer& answer);
    [[nodiscard]] std::vector<double> item_duals(const Remainder& remainder) const;
    [[nodiscard]] double threshold(std::size_t bin) const;
    bool price_bin(std::size_t bin, bool has_ceilings, Appraisal& appraisal, Budget& budget);
    bool generate(const Remainder& remainder, bool has_ceilings, Appraisal& appraisal, Budget& budget);
    void allow_for_ceilings(Appraisal& appraisal) const;
    [[nodiscard]] double bound_from(const Remainder& remainder, Appraisal& appraisal, double missing_allowed) const;

    const Instance& instance_;
    Goal goal_;
    bool counts_stock_;
    double price_scale_;
    std::unique_ptr<LinearProgram> program_;
    ColumnPool pool_;
    Pricer pricer_;
    LinearProgram::Optimum optimum_{};
    RepeatRules rules_;
    std::vector<double> stock_used_;
    Appraisal best_appraisal_{};
};

}  // namespace cutplan::solver
