#include "core/solver/fewer_patterns/rebuild/forecast.hpp"

#include <gtest/gtest.h>

#include "core/solver/base/random.hpp"
#include "core/solver/pattern/valuation.hpp"

namespace cutplan::solver {
namespace {

Part part_of(const Instance& instance, Price stock) {
    Part part = Valuation{instance, {}, {}}.whole();
    part.allow(stock);
    return part;
}

Count fewest_terms(std::span<const Count> repeats, Count quantity) {
    if (repeats.empty()) {
        return quantity == 0 ? 0 : 1000;
    }
    Count fewest = 1000;
    for (Count count = 0; count <= 7 && count * repeats.front() <= quantity; ++count) {
        fewest = std::min(fewest, count + fewest_terms(repeats.subspan(1), quantity - count * repeats.front()));
    }
    return fewest;
}

TEST(Forecast, CountsTheFewestPiecesAsTryingAllDoes) {
    Random random{3};
    const Part part = part_of({.items = {{700, 150, 150}}, .bins = {{.capacity = 1000, .price = 1}}}, 150);
    Budget budget{Work{unlimited}};
    Forecast forecast;
    forecast.follow(part, budget);
    for (int round = 0; round < 30; ++round) {
        const std::vector<Count> repeats{random.between<Count>(30, 170), random.between<Count>(8, 30),
                                         random.between<Count>(1, 8)};
        forecast.tabulate(repeats, budget);
        for (Count quantity = 1; quantity <= 150; ++quantity) {
            EXPECT_EQ(forecast.pieces_for(part.needs.front(), quantity),
                      std::min<Count>(fewest_terms(repeats, quantity), 12));
        }
    }
}

TEST(Forecast, LetsSurplusSaveAPieceOnlyWhereItIsAllowed) {
    const Part part = part_of({.items = {{300, 19, 19}, {200, 19, 20}}, .bins = {{.capacity = 1000, .price = 1}}}, 23);
    Budget budget{Work{unlimited}};
    Forecast forecast;
    forecast.follow(part, budget);
    forecast.tabulate(std::vector<Count>{20, 9, 1}, budget);
    EXPECT_EQ(forecast.pieces_for(part.needs[0], 19), 3);
    EXPECT_NEAR(forecast.pieces_for(part.needs[1], 19), 1, 0.1);
}

TEST(Forecast, FindsRepeatsCrowdedThatCannotCutThePart) {
    const Part part =
        part_of({.items = {{600, 7, 7}, {400, 7, 7}, {250, 12, 12}}, .bins = {{.capacity = 1000, .price = 1}}}, 10);
    Budget budget{Work{unlimited}};
    Forecast forecast;
    forecast.follow(part, budget);
    EXPECT_NEAR(forecast.crowding(std::vector<Count>{7, 3}, budget), 2, 1e-6);
    EXPECT_GT(forecast.crowding(std::vector<Count>{6, 4}, budget), 3);
}

}  // namespace
}  // namespace cutplan::solver
