#pragma once

#include "core/solver/sequence/fresh_needs.hpp"
#include "core/solver/sequence/stage.hpp"

namespace cutplan::solver {

struct NextRun {
    /// In the part's numbers; its layout is in no order.
    Run run{};
    /// By how much it lowers the stage's rating.
    double gain = 0;
    /// Of the stage that it leads to.
    std::uint64_t hash = 0;
};

/// Lists the best runs that can follow a stage without opening a stack too many. For each repeat that finishes some
/// need, it chooses the needs to finish, adds pieces of the open ones, and looks up a fresh one that fills the rest.
class NextRuns {
public:
    struct Request {
        Rates rates{};
        /// Runs that gain no more than this are of no interest.
        double least_gain = 0;
        /// How far the stock may go beyond the part's allowance.
        Price leeway = 0;
    };

    NextRuns(const Part& part, const StackFrame& frame, const Burdens& burdens, FreshNeeds& fresh, Random& random);

    [[nodiscard]] bool is_fresh(const Stage& stage, int need) const { return stage.left[need] == fresh_left_[need]; }

    /// The best first; valid until the next call.
    std::vector<NextRun>& after(const Stage& stage, const Request& request, Budget& budget);

private:
    /// A pattern in the making.
    struct Draft {
        Room room{};
        /// The stacks that it may still open.
        Count openings = 0;
        /// Over all repeats: the source's worth less that of the useful pieces.
        Worth loss{};
        /// Without regard to the loss.
        double gain = 0;
    };

    void choose_partners();
    void try_source(int source);
    void try_counts_of(int need);
    void try_repeat(Count repeat);
    Draft begin(Count repeat);
    void finish_some(std::size_t first, const Draft& draft);
    void fill(const Draft& draft);
    void add_partners(std::size_t first, const Draft& draft);
    void close(const Draft& draft);
    bool push(Draft& draft, int need, Count count);
    void pop();
    [[nodiscard]] bool is_promising(const Draft& draft, Size added) const;
    void keep(const Draft& draft);

    const Part& part_;
    const StackFrame& frame_;
    const Burdens& burdens_;
    FreshNeeds& fresh_;
    Random& random_;
    /// The same stage gets the same luck, however it is reached.
    std::uint64_t salt_;
    /// What a need lacks while it is fresh; negative if it never is.
    std::vector<Count> fresh_left_;
    /// The most worth, and the mean Burdens::material, for each step of size.
    Worth best_rate_{};
    double material_rate_ = 0;
    /// The one that there is most of comes first.
    std::vector<int> sources_;

    const Stage* stage_ = nullptr;
    Request request_;
    Worth bearable_{};
    /// The open needs, and then a few fresh ones.
    std::vector<int> partners_;
    std::vector<Count> repeats_;
    std::vector<Portion> finishing_;
    Run run_;
    std::vector<char> is_in_run_;
    int finishing_steps_ = 0;
    int filling_steps_ = 0;
    Work work_ = 0;
    std::vector<NextRun> best_;
};

}  // namespace cutplan::solver
