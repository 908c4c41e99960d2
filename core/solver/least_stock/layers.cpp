#include "core/solver/least_stock/layers.hpp"

#include <algorithm>
#include <map>

#include "core/solver/base/solution.hpp"
#include "core/solver/base/tuning.hpp"
#include "core/solver/pattern/room.hpp"

namespace cutplan::solver {
namespace {

/// Repeats that add up to `pieces`; mostly equal ones, which can share a pattern.
std::vector<Count> split_into_repeats(Count pieces, Count least, Random& random) {
    std::vector<Count> repeats;
    for (Count repeat = 0; pieces > 0; pieces -= repeat) {
        if (pieces < 2 * least) {
            repeat = pieces;
        } else if (repeat == 0 || repeat > pieces - least || random.chance(0.3)) {
            repeat = random.between(least, std::min(2 * least - 1, pieces - least));
        }
        repeats.push_back(repeat);
    }
    return repeats;
}

/// The material of each layer, and how far that is from filling whole runs.
class LayerBalance {
public:
    explicit LayerBalance(Size fill) : fill_{fill} {}

    void add(Size size, const std::vector<Count>& repeats) {
        for (const Count repeat : repeats) {
            Size& material = material_[repeat];
            misfit_ -= misfit_of(material);
            material += size;
            misfit_ += misfit_of(material);
        }
    }

    [[nodiscard]] Size misfit() const { return misfit_; }
    [[nodiscard]] const std::map<Count, Size>& material() const { return material_; }
    [[nodiscard]] Count runs_for(Size material) const {
        return material == 0 ? 0 : std::max<Count>(1, (material + fill_ / 2) / fill_);
    }

private:
    [[nodiscard]] Size misfit_of(Size material) const {
        const Size beyond = material - runs_for(material) * fill_;
        return std::max(beyond, -beyond);
    }

    Size fill_;
    Size misfit_ = 0;
    std::map<Count, Size> material_;
};

Count pieces_to_deal(const Instance& instance, int bin, const Item& item) {
    const bool can_run = item.most >= instance.min_repeat && Room::of(instance, bin).most_of(item, 1) > 0;
    return item.demand > 0 && can_run ? std::max(item.demand, instance.min_repeat) : 0;
}

}  // namespace

Solution deal_to_layers(const Instance& instance, int bin, Size fill, Random& random, Budget& budget) {
    LayerBalance balance{fill};
    std::vector<std::vector<Count>> repeats(instance.items.size());
    const std::size_t turns = (1 + tuning.layer_tries_for_a_length) * repeats.size();
    for (std::size_t turn = 0; turn < turns && (turn < repeats.size() || !budget.exhausted()); ++turn) {
        const std::size_t index = turn < repeats.size() ? turn : random.below(repeats.size());
        const Item& item = instance.items[index];
        std::vector<Count> other = split_into_repeats(pieces_to_deal(instance, bin, item), instance.min_repeat, random);
        const Size before = balance.misfit();
        balance.add(-item.size, repeats[index]);
        balance.add(item.size, other);
        budget.spend(Work{100 + 80 * std::ssize(other)});
        if (turn < repeats.size() || balance.misfit() <= before + random.below(1 + fill / 20)) {
            repeats[index] = std::move(other);
        } else {
            balance.add(-item.size, other);
            balance.add(item.size, repeats[index]);
        }
    }
    Solution runs;
    std::map<Count, std::multimap<Size, std::size_t>> by_fill;
    for (const auto& [repeat, material] : balance.material()) {
        for (Count count = balance.runs_for(material); count > 0; --count) {
            by_fill[repeat].emplace(0, runs.size());
            runs.push_back({.bin = bin, .repeat = repeat});
        }
    }
    for (int item = 0; item < std::ssize(repeats); ++item) {
        for (const Count repeat : repeats[item]) {
            auto emptiest = by_fill[repeat].extract(by_fill[repeat].begin());
            add_pieces(runs[emptiest.mapped()].layout, item, 1);
            emptiest.key() += instance.items[item].size;
            by_fill[repeat].insert(std::move(emptiest));
            budget.spend(150);
        }
    }
    return runs;
}

}  // namespace cutplan::solver
