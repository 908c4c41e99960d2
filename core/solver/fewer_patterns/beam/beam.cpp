#include "core/solver/fewer_patterns/beam/beam.hpp"

#include <cmath>
#include <unordered_set>
#include <utility>

#include "core/solver/fewer_patterns/beam/field.hpp"

namespace cutplan::solver {
namespace {

constexpr int first_sweeps = 40;
/// A child starts from its parent's field.
constexpr int later_sweeps = 3;
/// With more, the children of one overrated node crowd out all others.
constexpr std::size_t runs_from_a_node = 3;

class Beam {
public:
    Beam(const Part& part, const Pool& pool, const BeamStyle& style, Random& random)
        : part_{part}, pool_{pool}, field_{part, pool, style.run_penalty}, random_{random}, style_{style} {}

    /// The runs that finish the part. If the pool is only a sample: the best beginning, once so little of the pool is
    /// left that a new one is due. Empty if every beginning has failed.
    Solution run(Count most_runs, Budget& budget) {
        Node root{field_.whole()};
        for (const Need& need : part_.needs) {
            root.pieces += need.least;
        }
        pieces_for_each_need_ = static_cast<double>(root.pieces) / static_cast<double>(part_.needs.size());
        if (!field_.settle(root.residue, first_sweeps, budget)) {
            return {};
        }
        admit(std::move(root));
        for (Count runs = 0; runs < most_runs && !next_branches_.empty() && !budget.exhausted_now(); ++runs) {
            Budget share = budget.part(1 / static_cast<double>(most_runs - runs + 1));
            if (const std::optional<Footstep> last = step(share)) {
                return solution(*last);
            }
            const auto best =
                std::max_element(next_nodes_.begin(), next_nodes_.end(),
                                 [](const Node& a, const Node& b) { return a.residue.prospect < b.residue.prospect; });
            if (!pool_.complete && best != next_nodes_.end() &&
                best->residue.patterns.size() * 3 < pool_.patterns.size()) {
                return solution(trail_[best->trail]);
            }
        }
        return {};
    }

private:
    struct Node {
        Residue residue;
        Count pieces = 0;
        std::uint64_t hash = 0;
        int trail = -1;
    };
    struct Branch {
        double promise;
        std::size_t node;
        PoolRun run;
    };
    struct Footstep {
        int before;
        PoolRun run;
    };

    void admit(Node node) {
        field_.likeliest_runs(node.residue, runs_from_a_node, likeliest_);
        for (const PoolRun& run : likeliest_) {
            // The field overrates nodes that put off their hard choices, so progress earns a little extra.
            const auto pieces_left = static_cast<double>(node.pieces - pieces_of(node, run));
            const double promise = node.residue.prospect + std::log(std::min(run.chance, 1.0)) -
                                   0.5 * pieces_left / pieces_for_each_need_ + 0.3 * random_.fraction();
            next_branches_.push_back({promise, next_nodes_.size(), run});
        }
        node.residue.patterns.shrink_to_fit();
        next_bytes_ +=
            400 + 4 * node.residue.left.size() + 4 * node.residue.patterns.size() + 8 * node.residue.welcome.capacity();
        next_nodes_.push_back(std::move(node));
    }

    [[nodiscard]] Count pieces_of(const Node& node, const PoolRun& run) const {
        Count pieces = 0;
        for (const PoolPattern::Cut& cut : pool_.patterns[run.pattern].cuts()) {
            pieces += std::min(cut.count * run.repeat, field_.lacking(node.residue, cut.need));
        }
        return pieces;
    }

    /// Adds one run to the most promising nodes. Gives the last step of a solution if it finds one.
    std::optional<Footstep> step(Budget& budget) {
        const std::vector<Node> nodes = std::exchange(next_nodes_, {});
        std::vector<Branch> branches = std::exchange(next_branches_, {});
        next_bytes_ = 0;
        for (const Branch& branch : branches) {
            if (nodes[branch.node].pieces == pieces_of(nodes[branch.node], branch.run) &&
                field_.after(nodes[branch.node].residue, branch.run).slack.covers({})) {
                return Footstep{nodes[branch.node].trail, branch.run};
            }
        }
        std::stable_sort(branches.begin(), branches.end(),
                         [](const Branch& a, const Branch& b) { return a.promise > b.promise; });
        std::unordered_set<std::uint64_t> seen;
        for (const Branch& branch : branches) {
            if ((budget.exhausted() && !next_nodes_.empty()) || next_bytes_ > style_.most_bytes) {
                break;
            }
            const Node& parent = nodes[branch.node];
            Node child{{}, parent.pieces - pieces_of(parent, branch.run), parent.hash, static_cast<int>(trail_.size())};
            for (const PoolPattern::Cut& cut : pool_.patterns[branch.run.pattern].cuts()) {
                child.hash += Random::mix(cut.need + 1U) *
                              std::min(cut.count * branch.run.repeat, field_.lacking(parent.residue, cut.need));
            }
            if (child.pieces == 0 || !seen.insert(child.hash).second) {
                continue;
            }
            child.residue = field_.after(parent.residue, branch.run);
            budget.spend(1500);
            if (field_.settle(child.residue, later_sweeps, budget)) {
                // A field that has not settled overrates, and no child has more ways to finish than its parent.
                child.residue.prospect = std::min(child.residue.prospect, parent.residue.prospect + style_.run_penalty);
                trail_.push_back({parent.trail, branch.run});
                admit(std::move(child));
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Solution solution(Footstep last) const {
        Solution runs;
        for (Footstep step = last;; step = trail_[step.before]) {
            const PoolPattern& pattern = pool_.patterns[step.run.pattern];
            Run& run = runs.emplace_back(Run{.bin = pattern.source, .repeat = step.run.repeat});
            for (const PoolPattern::Cut& cut : pattern.cuts()) {
                run.layout.push_back({cut.need, cut.count});
            }
            if (step.before < 0) {
                return runs;
            }
        }
    }

    const Part& part_;
    const Pool& pool_;
    Field field_;
    Random& random_;
    BeamStyle style_;
    double pieces_for_each_need_ = 0;
    std::vector<Node> next_nodes_;
    std::vector<Branch> next_branches_;
    std::size_t next_bytes_ = 0;
    std::vector<Footstep> trail_;
    std::vector<PoolRun> likeliest_;
};

/// Keeps the tables short: allows no surplus that the slack cannot bear, or that goes far beyond the quantities.
Part with_little_surplus(Part part) {
    Count commonest = 0;
    for (const Need& need : part.needs) {
        commonest = std::max(commonest, need.least);
    }
    for (Need& need : part.needs) {
        const double bearable = std::min(part.slack.material / need.worth.material,
                                         need.worth.dual > 0 ? part.slack.dual / need.worth.dual : HUGE_VAL);
        const double sensible = 2 + 0.3 * static_cast<double>(commonest);
        need.most = std::min(need.most, need.least + static_cast<Count>(std::clamp(bearable, 0.0, sensible)));
    }
    return part;
}

/// Takes `runs` off the part, and drops the needs that they finish. A need's `item` stays its first number.
void take_off(Part& part, Solution& runs) {
    for (Run& run : runs) {
        part.take(run);
        for (Entry& entry : run.layout) {
            entry.item = part.needs[entry.item].item;
        }
    }
    std::erase_if(part.needs, [](const Need& need) { return need.least == 0; });
}

}  // namespace

bool fits_beam(const Part& part) {
    return std::max(part.needs.size(), part.sources.size()) <= PoolPattern::max_number &&
           Field::can_hold(with_little_surplus(part));
}

std::optional<Solution> beam_search(const Part& part, Count most_runs, const BeamStyle& style, Random& random,
                                    Budget& budget) {
    if (!fits_beam(part) || !part.slack.covers({})) {
        return std::nullopt;
    }
    Part rest = with_little_surplus(part);
    for (int need = 0; need < std::ssize(rest.needs); ++need) {
        rest.needs[need].item = need;
    }
    Solution solution;
    while (!rest.needs.empty()) {
        const Count runs_left = most_runs - std::ssize(solution);
        // A pool so large that the beam would be very narrow does more harm than good.
        const auto patterns = static_cast<std::size_t>(
            std::clamp<Work>(budget.left() / std::max<Count>(runs_left, 1) / 2000, 1000, 8000));
        Pool pool;
        {
            Budget share = budget.part(0.1);
            pool = sample_patterns(rest, patterns, runs_left, random, share);
        }
        Solution runs = pool.patterns.empty() ? Solution{} : Beam{rest, pool, style, random}.run(runs_left, budget);
        if (runs.empty()) {
            return std::nullopt;
        }
        take_off(rest, runs);
        solution.insert(solution.end(), runs.begin(), runs.end());
    }
    return rest.allowance >= 0 ? std::optional{solution} : std::nullopt;
}

}  // namespace cutplan::solver
