#include "core/solver/fewer_patterns/beam/beam.hpp"

#include <cmath>
#include <unordered_set>
#include <utility>

#include "core/solver/base/logarithms.hpp"
#include "core/solver/base/tuning.hpp"
#include "core/solver/fewer_patterns/beam/field.hpp"

namespace cutplan::solver {
namespace {

/// The more lanes share the memory, the smaller their pools.
constexpr std::size_t bytes_for_a_pool_pattern = 256;

class Beam {
public:
    Beam(const Part& part, const Pool& pool, const BeamStyle& style, const BeginningCheck& check, double choice,
         Random& random)
        : part_{part},
          pool_{pool},
          field_{part, pool, style.run_penalty},
          check_{check},
          choice_{choice},
          random_{random},
          style_{style} {}

    /// The runs that finish the part, the first first; else the best beginning, once no run can follow it or so little
    /// of a sampled pool is left that a new one is due.
    Solution run(Count most_runs, std::size_t likely, Budget& budget) {
        Node root{field_.whole()};
        for (const Need& need : part_.needs) {
            root.pieces += need.least;
        }
        if (!field_.settle(root.residue, sweeps_for(tuning.first_sweeps), budget)) {
            return {};
        }
        const bool is_sample = !pool_.complete || root.residue.patterns.size() > likely;
        field_.keep_likeliest_patterns(root.residue, likely);
        const std::size_t too_few = is_sample ? root.residue.patterns.size() / tuning.shrinking_in_a_stage : 0;
        admit(std::move(root));
        int best_trail = -1;
        for (Count runs = 0; runs < most_runs && !next_branches_.empty() && !budget.exhausted_now(); ++runs) {
            Budget share = budget.part(1 / static_cast<double>(most_runs - runs + 1));
            if (const std::optional<Footstep> last = step(share)) {
                trail_.push_back(*last);
                return runs_up_to(static_cast<int>(trail_.size()) - 1);
            }
            const auto best =
                std::ranges::max_element(next_nodes_, {}, [](const Node& node) { return node.residue.prospect; });
            if (best != next_nodes_.end()) {
                best_trail = best->trail;
                if (best->residue.patterns.size() < too_few) {
                    break;
                }
            }
        }
        return runs_up_to(best_trail);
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

    [[nodiscard]] int sweeps_for(double usual) const { return std::max(2, static_cast<int>(usual / choice_)); }

    void admit(Node node) {
        field_.likeliest_runs(node.residue, tuning.branches_of_a_node, likeliest_);
        for (const PoolRun& run : likeliest_) {
            const double promise =
                node.residue.prospect + log_of(std::min(run.chance, 1.0)) + tuning.beam_noise * random_.fraction();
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
        std::vector<int> children(nodes.size());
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
            if (children[branch.node] == tuning.children_of_a_node || child.pieces == 0 ||
                !seen.insert(child.hash).second) {
                continue;
            }
            trail_.push_back({parent.trail, branch.run});
            budget.spend(1500);
            if (!check_(runs_up_to(child.trail), budget)) {
                continue;
            }
            child.residue = field_.after(parent.residue, branch.run);
            if (field_.settle(child.residue, sweeps_for(tuning.later_sweeps), budget)) {
                // A field that has not settled overrates, and no child has more ways to finish than its parent.
                child.residue.prospect = std::min(child.residue.prospect, parent.residue.prospect + style_.run_penalty);
                ++children[branch.node];
                admit(std::move(child));
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Solution runs_up_to(int last) const {
        Solution runs;
        for (int step = last; step >= 0; step = trail_[step].before) {
            const PoolPattern& pattern = pool_.patterns[trail_[step].run.pattern];
            Run& run = runs.emplace_back(Run{.bin = pattern.source, .repeat = trail_[step].run.repeat});
            for (const PoolPattern::Cut& cut : pattern.cuts()) {
                run.layout.push_back({cut.need, cut.count});
            }
        }
        std::ranges::reverse(runs);
        return runs;
    }

    const Part& part_;
    const Pool& pool_;
    Field field_;
    const BeginningCheck& check_;
    /// How many times more patterns the pool may have than the beam goes on with.
    double choice_;
    Random& random_;
    BeamStyle style_;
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

}  // namespace

bool fits_beam(const Part& part) {
    return std::max(part.needs.size(), part.sources.size()) <= PoolPattern::max_number &&
           Field::can_hold(with_little_surplus(part));
}

Solution beam_search(const Part& part, const Solution& hints, Count most_runs, const BeamStyle& style,
                     const BeginningCheck& check, Random& random, Budget& budget) {
    if (!fits_beam(part) || !part.slack.covers({})) {
        return {};
    }
    const Part limited = with_little_surplus(part);
    const Count largest = std::clamp(static_cast<Count>(style.most_bytes / bytes_for_a_pool_pattern),
                                     tuning.smallest_pool, tuning.largest_pool);
    // A pool so large that the beam would be very narrow does more harm than good.
    const auto likely = static_cast<std::size_t>(
        std::clamp<Count>(budget.left() / (tuning.work_for_a_pool_pattern * std::max<Count>(most_runs, 1)),
                          tuning.smallest_pool, largest));
    // The larger the quantities, the more a pattern costs each field, and the more it pays to choose among more.
    double pieces = 0;
    for (const Need& need : part.needs) {
        pieces += static_cast<double>(need.least);
    }
    const double widest = std::min(tuning.widest_choice, static_cast<double>(largest) / static_cast<double>(likely));
    const double choice =
        std::clamp(pieces / static_cast<double>(part.needs.size()) / tuning.quantity_for_a_choice, 1.0, widest);
    const auto patterns = static_cast<std::size_t>(static_cast<double>(likely) * choice);
    Pool pool;
    {
        Budget share = budget.part(tuning.pool_share);
        pool = sample_patterns(limited, patterns, most_runs, random, share);
    }
    if (!pool.complete) {
        add_patterns(limited, hints, pool);
    }
    return pool.patterns.empty() ? Solution{}
                                 : Beam{limited, pool, style, check, choice, random}.run(most_runs, likely, budget);
}

}  // namespace cutplan::solver
