#include "tests/unit/stock/reference/brute_force.hpp"

#include <algorithm>
#include <map>

namespace cutplan::brute_force {
namespace {

struct State {
    std::vector<Count> made{};
    std::vector<Count> stock_left{};
    /// A bit for each length whose stack has been taken away.
    unsigned closed = 0;

    friend auto operator<=>(const State&, const State&) = default;
};

class Explorer {
public:
    explicit Explorer(const Case& tiny) : case_{tiny} {
        for_each_pattern(tiny, [&](std::size_t stock, const auto& pieces) { patterns_.emplace_back(stock, pieces); });
    }

    Best best_from(const State& state) {
        if (const auto known = known_.find(state); known != known_.end()) {
            return known->second;
        }
        Best best;
        for (std::size_t length = 0; length < state.made.size(); ++length) {
            const Wanted& wanted = case_.lengths[length];
            best.missing +=
                wanted.length * static_cast<double>(std::max<Count>(wanted.quantity - state.made[length], 0));
        }
        for (std::size_t length = 0; length < state.made.size() && case_.max_open_stacks != unlimited; ++length) {
            if (is_open(state, length)) {
                best = std::min(best, best_from({state.made, state.stock_left, state.closed | 1U << length}));
            }
        }
        for (const auto& [stock, pieces] : patterns_) {
            best = std::min(best, best_with(state, stock, pieces, best));
        }
        return known_[state] = best;
    }

private:
    static bool is_closed(const State& state, std::size_t length) { return (state.closed >> length & 1U) != 0; }
    static bool is_open(const State& state, std::size_t length) {
        return state.made[length] > 0 && !is_closed(state, length);
    }

    /// Cuts one more stock; false if that breaks a limit.
    bool cut(State& state, std::size_t stock, const std::vector<Count>& pieces) const {
        Count open = 0;
        for (std::size_t length = 0; length < pieces.size(); ++length) {
            const Wanted& wanted = case_.lengths[length];
            Count& made = state.made[length];
            made += pieces[length];
            if (made > wanted.most || (pieces[length] > 0 && is_closed(state, length))) {
                return false;
            }
            made = wanted.most == unlimited ? std::min(made, wanted.quantity) : made;
            open += is_open(state, length) ? 1 : 0;
        }
        return open <= case_.max_open_stacks && (state.stock_left[stock] == unlimited || state.stock_left[stock]-- > 0);
    }

    [[nodiscard]] bool is_of_use(const State& state, const std::vector<Count>& pieces) const {
        for (std::size_t length = 0; length < pieces.size(); ++length) {
            if (pieces[length] > 0 && state.made[length] < case_.lengths[length].quantity) {
                return true;
            }
        }
        return false;
    }

    Best best_with(State state, std::size_t stock, const std::vector<Count>& pieces, Best best) {
        for (Count repeat = 1; is_of_use(state, pieces) || (repeat > 1 && repeat <= case_.min_repeat); ++repeat) {
            if (!cut(state, stock, pieces)) {
                break;
            }
            if (repeat >= case_.min_repeat) {
                Best rest = best_from(state);
                rest.cost += case_.stock[stock].cost * static_cast<double>(repeat) + case_.setup_cost;
                ++rest.patterns;
                best = std::min(best, rest);
            }
        }
        return best;
    }

    const Case& case_;
    std::vector<std::pair<std::size_t, std::vector<Count>>> patterns_{};
    std::map<State, Best> known_{};
};

}  // namespace

void for_each_pattern(const Case& tiny, const std::function<void(std::size_t, const std::vector<Count>&)>& visit) {
    std::vector<Count> pieces(tiny.lengths.size());
    while (true) {
        std::size_t digit = 0;
        while (digit < pieces.size() && ++pieces[digit] > tiny.lengths[digit].most_in_pattern) {
            pieces[digit++] = 0;
        }
        if (digit == pieces.size()) {
            return;
        }
        for (std::size_t stock = 0; stock < tiny.stock.size(); ++stock) {
            if (tiny.can_cut(stock, pieces)) {
                visit(stock, pieces);
            }
        }
    }
}

Best solve(const Case& tiny) {
    State start{.made = std::vector<Count>(tiny.lengths.size())};
    for (const Supply& supply : tiny.stock) {
        start.stock_left.push_back(supply.quantity);
    }
    return Explorer{tiny}.best_from(start);
}

}  // namespace cutplan::brute_force
