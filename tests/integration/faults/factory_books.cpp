#include "tests/integration/faults/factory_books.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <sstream>

namespace cutplan::test {
namespace {

using Tally = std::map<std::string, long>;

std::string tenths(const Json& millimetres) {
    return std::to_string(std::lround(millimetres.get<double>() * 10));
}

/// The query gives a name and a number.
Tally tally_of(const Daemon& daemon, const std::string& query) {
    Tally tally;
    std::istringstream rows{daemon.sql(query)};
    for (std::string name, number; std::getline(rows, name, '|') && std::getline(rows, number);) {
        tally[name] += std::stol(number);
    }
    return tally;
}

void expect_same(const std::string& what, Tally real, Tally other) {
    for (const auto& entry : other) {
        real.try_emplace(entry.first, 0);
    }
    for (const auto& [name, count] : real) {
        EXPECT_EQ(other[name], count) << what << " " << name;
    }
}

struct RealWork {
    explicit RealWork(const std::vector<Json>& cuts) {
        // Scrap is cumulative for a pattern, so its last figure counts.
        std::map<std::string, Json> scrap;
        for (const Json& cut : cuts) {
            const std::string pattern = cut["plan_id"].dump() + "." + cut["seq"].dump();
            ++bars[pattern];
            scrap[pattern] = cut.value("scrap", Json::array());
            for (std::size_t place = 0; place < cut["lengths"].size(); ++place) {
                good_pieces[tenths(cut["lengths"][place])] += cut["counts"][place].get<long>();
            }
            if (const std::string stock = cut["stock"]; !stock.starts_with("standard")) {
                --rack[stock];
            }
            if (cut.contains("remnant")) {
                ++rack[cut["remnant"]];
            }
        }
        for (const auto& pattern : scrap) {
            for (const Json& spoilt : pattern.second) {
                good_pieces[tenths(spoilt["length"])] -= spoilt["count"].get<long>();
            }
        }
    }

    Tally good_pieces;
    Tally bars;
    Tally rack;
};

}  // namespace

void expect_books_to_balance(const Factory& factory) {
    const Daemon& daemon = factory.daemon();
    RealWork real{factory.cuts()};
    Tally wanted;
    for (const auto& [length, order] : factory.ordered()) {
        const std::string name = std::to_string(length);
        wanted[name] = order.cancelled ? std::min(order.quantity, real.good_pieces[name]) : order.quantity;
    }
    real.rack["rack"] += factory.delivered();

    expect_same("pieces ordered of length", real.good_pieces, wanted);
    expect_same("pieces booked of length", real.good_pieces,
                tally_of(daemon, "SELECT CAST(round(length_mm * 10) AS INTEGER), cut FROM line_history"));
    expect_same("bars booked of pattern", real.bars,
                tally_of(daemon, "SELECT plan_id || '.' || seq, done FROM pattern_history"));
    expect_same("stock", real.rack, tally_of(daemon, "SELECT stock_id, quantity FROM stock_levels"));
    expect_same("reserved stock", {}, tally_of(daemon, "SELECT stock_id, reserved FROM stock_levels"));
    EXPECT_EQ(daemon.sql("SELECT count(*) FROM order_history"), std::to_string(wanted.size()));
    EXPECT_EQ(daemon.sql("SELECT sum(stock_used) FROM daily_yield"), std::to_string(factory.cuts().size()));
    EXPECT_EQ(daemon.sql("PRAGMA integrity_check"), "ok");
}

}  // namespace cutplan::test
