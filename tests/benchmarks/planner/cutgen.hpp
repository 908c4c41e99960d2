#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <numeric>

#include "core/model/problem.hpp"

namespace cutplan::benchmarks {

struct CutgenClass {
    int lengths = 0;
    /// The range of the lengths, as shares of the stock's.
    float shortest = 0;
    float longest = 0;
    int mean_quantity = 0;
};

inline constexpr int cutgen_classes = 18;

/// The usual classes, from 1 to 18.
constexpr CutgenClass cutgen_class(int number) {
    constexpr std::array shortest{0.01F, 0.01F, 0.2F};
    constexpr std::array longest{0.2F, 0.8F, 0.8F};
    const int index = number - 1;
    return {10 << (index % 6 / 2), shortest.at(index / 6), longest.at(index / 6), index % 2 == 0 ? 10 : 100};
}

/// CUTGEN1 of Gau and Wäscher (1995). The published instances depend on every operation being in single precision.
class Cutgen {
public:
    explicit Cutgen(CutgenClass shape) : shape_{shape} {}

    Problem next() {
        const std::vector<int> lengths = draw_lengths();
        const std::vector<int> quantities = draw_quantities();
        std::map<int, Count, std::greater<>> merged;
        for (std::size_t place = 0; place < lengths.size(); ++place) {
            merged[lengths[place]] += quantities[place];
        }
        Problem problem{.stock = {{.id = "1", .length = Length::from_mm(stock), .cost = Cost::whole(stock)}}};
        for (const auto& [length, quantity] : merged) {
            problem.lines.push_back({std::to_string(problem.lines.size() + 1), Length::from_mm(length), quantity});
        }
        return problem;
    }

private:
    static constexpr int stock = 1000;
    static constexpr std::int64_t modulus = 2'147'483'647;

    float draw() {
        state_ = 16'807 * state_ % modulus;
        return static_cast<float>(1.0 / modulus) * static_cast<float>(state_);
    }

    std::vector<int> draw_lengths() {
        std::vector<int> lengths(shape_.lengths);
        for (int& length : lengths) {
            const float share = draw();
            length = static_cast<int>((shape_.shortest + (shape_.longest - shape_.shortest) * share) * stock + share);
        }
        std::sort(lengths.begin(), lengths.end(), std::greater<>{});
        return lengths;
    }

    std::vector<int> draw_quantities() {
        std::vector<float> shares(shape_.lengths);
        std::generate(shares.begin(), shares.end(), [this] { return draw(); });
        const float sum = std::accumulate(shares.begin(), shares.end(), 0.0F);
        const int total = shape_.lengths * shape_.mean_quantity;
        std::vector<int> quantities;
        for (std::size_t place = 0; place + 1 < shares.size(); ++place) {
            quantities.push_back(
                std::max(1, static_cast<int>(std::floor(static_cast<float>(total) * shares[place] / sum + 0.5F))));
        }
        quantities.push_back(std::max(1, total - std::accumulate(quantities.begin(), quantities.end(), 0)));
        return quantities;
    }

    CutgenClass shape_;
    std::int64_t state_ = 1994;
};

}  // namespace cutplan::benchmarks
