#include <gmock/gmock.h>

#include "tests/integration/operators/manual_shop.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;

std::string dstv_part(const std::string& mark, int length) {
    return "ST\n  J-7\n  1\n  1\n  " + mark + "\n  S235\n  2\n  IPE200\n  I\n  " + std::to_string(length) +
           "\n  200\n  100\n  8.5\n  5.6\n  12\n  22.4\n  0.77\n  0\n  0\n  0\n  0\n\n\n\n\nEN\n";
}

class Upload : public testing::Test {
protected:
    Upload() {
        shop.add_user("paula", "planner");
        login = shop.log_in("paula");
    }

    [[nodiscard]] HttpAnswer read(const std::string& query, const std::string& body) const {
        return http_post(shop.port, "/api/read-list?" + query, body, login);
    }

    ManualShop shop{R"(
[[readings]]
name = "erp"
column = ["length=2", "quantity=1"]
material = "brass"
)"};
    std::string login;
};

TEST_F(Upload, SeveralDstvFilesAreOneOrderAndOneThatIsCutShortIsRefused) {
    const std::string first = dstv_part("B1", 2500);
    const std::string second = dstv_part("B2", 1800);
    const json index = json::array({{{"name", "B1.nc1"}, {"size", first.size()}},  //
                                    {{"name", "B2.nc1"}, {"size", second.size()}}});
    const std::string body = index.dump() + '\n' + first + second;
    const json orders = json::parse(read("name=parts&several=1", body).body)["orders"];
    ASSERT_EQ(orders.size(), 1);
    EXPECT_THAT(orders[0]["lines"].dump(), testing::ContainsRegex("2500.*1800"));
    EXPECT_EQ(read("several=1", body.substr(0, body.size() - 1)).status, 400);
    EXPECT_EQ(read("several=1", first).status, 400);
}

TEST_F(Upload, ASavedReadingSettlesItsListAndAChoiceStandsAboveIt) {
    const std::string list = "F1;F2\n40;30\n";
    const auto orders_with = [&](const std::string& query) {
        return json::parse(read("name=PO-1.csv" + query, list).body).at("orders");
    };
    EXPECT_EQ(orders_with(""), json::array());
    EXPECT_EQ(json::parse(http_get(shop.port, "/api/readings", login).body), json::array({"erp"}));
    EXPECT_EQ(orders_with("&reading=erp").at(0)["lines"][0]["quantity"], 40);
    EXPECT_THAT(orders_with(R"(&reading=erp&settings=[{"name":"material","value":"oak"}])").dump(),
                testing::HasSubstr(R"("material":"oak")"));
    EXPECT_EQ(read("reading=other", list).status, 400);
}

}  // namespace
}  // namespace cutplan::test
