#include "core/solver/sequence/sequence_beam.hpp"

#include <cmath>
#include <unordered_set>
#include <utility>

#include "core/solver/sequence/next_runs.hpp"

namespace cutplan::solver {
namespace {

/// For the stages of one length; two lengths are held at a time.
constexpr std::size_t most_stage_bytes = std::size_t{2} << 20U;
constexpr std::size_t most_stages_in_all = 40'000;

class SequenceBeam {
public:
    SequenceBeam(const Part& part, const StackFrame& frame, const SequenceAim& aim, Random& random)
        : part_{part},
          frame_{frame},
          aim_{aim},
          burdens_{part},
          fresh_{part},
          next_runs_{part, frame, burdens_, fresh_, random},
          most_width_{1 + std::min(most_stage_bytes / (200 + 8 * (part.needs.size() + part.sources.size())),
                                   most_stages_in_all / (part.needs.size() + 1))} {}

    std::optional<Solution> build(Budget& budget) {
        nodes_.push_back({first_stage()});
        for (Count runs = 1; runs <= aim_.most_runs && !nodes_.empty(); ++runs) {
            if (budget.exhausted_now() && !aim_.gives_needs_up && nodes_.front().stage.unfinished > fresh_count_ / 2) {
                break;
            }
            refresh(budget);
            const double runs_left = std::min(0.7 * static_cast<double>(nodes_.front().stage.unfinished) + 1,
                                              static_cast<double>(aim_.most_runs - runs + 1));
            Budget share = budget.part(1 / runs_left);
            grow(runs, share);
        }
        return best_ ? std::optional{sequence_to(*best_)} : std::nullopt;
    }

private:
    struct Node {
        Stage stage;
        int trail = -1;
        double rating = 0;
    };
    struct Branch {
        double rating;
        std::size_t node;
        NextRun next;

        friend bool operator<(const Branch& a, const Branch& b) { return a.rating < b.rating; }
    };
    struct Footstep {
        int before;
        Run run;
    };

    [[nodiscard]] Stage first_stage() const {
        Stage stage{.unfinished = std::ssize(part_.needs), .slack = part_.slack};
        for (int need = 0; need < std::ssize(part_.needs); ++need) {
            const Count least = stage.left.emplace_back(part_.needs[need].least);
            stage.burden += burdens_.of(need, least);
            stage.material += burdens_.material(need) * static_cast<double>(least);
            if (frame_.open_before[need]) {
                stage.open.push_back(need);
            }
        }
        stage.stacks = std::ssize(stage.open);
        for (const Source& source : part_.sources) {
            stage.left.push_back(source.available);
        }
        return stage;
    }

    /// Now and then, drops the needs from the look-up that every stage has begun.
    void refresh(Budget& budget) {
        if (4 * nodes_.front().stage.unfinished > 3 * fresh_count_) {
            return;
        }
        fresh_count_ = nodes_.front().stage.unfinished;
        std::vector<int> needs;
        for (int need = 0; need < std::ssize(part_.needs); ++need) {
            if (std::ranges::any_of(nodes_, [&](const Node& node) { return next_runs_.is_fresh(node.stage, need); })) {
                needs.push_back(need);
            }
        }
        budget.spend(Work{std::ssize(nodes_) * std::ssize(part_.needs)});
        fresh_.reset(std::move(needs), budget);
    }

    void take(Stage& stage, int need, Count pieces) const {
        Count& left = stage.left[need];
        if (next_runs_.is_fresh(stage, need)) {
            stage.open.push_back(need);
            ++stage.stacks;
        }
        const Count useful = std::min(left, pieces);
        stage.burden += burdens_.of(need, left - useful) - burdens_.of(need, left);
        stage.material -= burdens_.material(need) * static_cast<double>(useful);
        stage.slack = stage.slack + part_.needs[need].worth * useful;
        left -= useful;
        if (left == 0) {
            std::erase(stage.open, need);
            stage.stacks -= frame_.open_after[need] ? 0 : 1;
            --stage.unfinished;
        }
    }

    /// Adds a run to the best stages, and keeps the best of what that gives.
    void grow(Count runs, Budget& budget) {
        const Rates rates = rates_at(nodes_.front().stage, aim_.thrift);
        for (Node& node : nodes_) {
            node.rating = rating(node.stage, rates);
        }
        std::ranges::stable_sort(nodes_, {}, &Node::rating);
        std::vector<Branch> branches;
        std::size_t grown = 0;
        for (; grown < nodes_.size() && (branches.empty() || !budget.exhausted()); ++grown) {
            branch_from(grown, rates, branches, budget);
        }
        width_ = std::min(most_width_, grown < nodes_.size() ? grown + 1 : 2 * width_);
        if (branches.empty() && aim_.gives_needs_up && !best_) {
            give_a_need_up(runs);
            return;
        }
        std::ranges::sort_heap(branches, std::less<>{});
        std::vector<Node> parents = std::exchange(nodes_, {});
        std::unordered_set<std::uint64_t> seen;
        for (Branch& branch : branches) {
            if (seen.insert(branch.next.hash).second) {
                Node& parent = parents[branch.node];
                admit(branches.size() == 1 ? std::move(parent) : Node{parent}, std::move(branch.next), runs);
                budget.spend(Work{300 + std::ssize(part_.needs) / 2});
            }
        }
    }

    /// `branches` is a heap with the worst on top.
    void branch_from(std::size_t place, const Rates& rates, std::vector<Branch>& branches, Budget& budget) {
        const Node& node = nodes_[place];
        const double least_gain = branches.size() < width_ ? -HUGE_VAL : node.rating - branches.front().rating;
        for (NextRun& next : next_runs_.after(node.stage, {rates, least_gain, aim_.leeway}, budget)) {
            branches.push_back({node.rating - next.gain, place, std::move(next)});
            std::ranges::push_heap(branches, std::less<>{});
            if (branches.size() > width_) {
                std::ranges::pop_heap(branches, std::less<>{});
                branches.pop_back();
            }
            budget.spend(80);
        }
    }

    void admit(Node node, NextRun next, Count runs) {
        Stage& stage = node.stage;
        const Source& source = part_.sources[next.run.bin];
        stage.left[part_.needs.size() + next.run.bin] -= next.run.repeat;
        stage.price += source.price * static_cast<double>(next.run.repeat);
        stage.slack = stage.slack - source.worth * next.run.repeat;
        stage.hash = next.hash;
        for (const Entry& entry : next.run.layout) {
            take(stage, entry.item, entry.count * next.run.repeat);
        }
        trail_.push_back({std::exchange(node.trail, static_cast<int>(trail_.size())), std::move(next.run)});
        go_on_from(std::move(node), runs);
    }

    void go_on_from(Node node, Count runs) {
        const Price beyond = node.stage.price - part_.allowance;
        const Price price = node.stage.price + aim_.setup_price * static_cast<double>(runs);
        if (beyond > aim_.leeway) {
            return;
        }
        if (node.stage.unfinished > 0) {
            nodes_.push_back(std::move(node));
        } else if (!best_ || price < best_price_) {
            best_ = node.trail;
            best_price_ = price;
            // Prices are whole, and only a lower one is of interest now.
            aim_.leeway = std::ceil(beyond) - 1;
        }
    }

    /// That makes room for others.
    void give_a_need_up(Count runs) {
        Node node = std::move(nodes_.front());
        nodes_.clear();
        Stage& stage = node.stage;
        const auto is_left = [](Count pieces) { return pieces > 0; };
        const auto first_left = static_cast<int>(std::ranges::find_if(stage.left, is_left) - stage.left.begin());
        const int need = stage.open.empty() ? first_left : stage.open.front();
        const Worth slack = stage.slack;
        take(stage, need, stage.left[need]);
        stage.slack = slack;
        go_on_from(std::move(node), runs);
    }

    [[nodiscard]] Solution sequence_to(int last) const {
        Solution sequence;
        for (int step = last; step >= 0; step = trail_[step].before) {
            std::ranges::sort(sequence.emplace_back(trail_[step].run).layout);
        }
        std::ranges::reverse(sequence);
        return sequence;
    }

    const Part& part_;
    const StackFrame& frame_;
    SequenceAim aim_;
    Burdens burdens_;
    FreshNeeds fresh_;
    NextRuns next_runs_;
    std::size_t most_width_;
    std::size_t width_ = std::min<std::size_t>(most_width_, 8);
    /// The unfinished needs when the look-up was last made.
    Count fresh_count_ = unlimited / 4;
    std::vector<Node> nodes_;
    std::vector<Footstep> trail_;
    std::optional<int> best_;
    Price best_price_ = 0;
};

}  // namespace

std::optional<Solution> build_sequence(const Part& part, const StackFrame& frame, const SequenceAim& aim,
                                       Random& random, Budget& budget) {
    if (part.needs.empty() || part.sources.empty()) {
        return part.needs.empty() ? std::optional{Solution{}} : std::nullopt;
    }
    return SequenceBeam{part, frame, aim, random}.build(budget);
}

}  // namespace cutplan::solver
