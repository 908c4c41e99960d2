#include <gmock/gmock.h>

#include <csignal>
#include <filesystem>
#include <list>

#include "adapters/users/guess_brake.hpp"
#include "tests/integration/operators/manual_shop.hpp"

namespace cutplan::test {
namespace {

using nlohmann::json;
using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

struct ActingRoute {
    std::string target;
    std::string body;
    bool for_operators = false;
};

std::vector<ActingRoute> acting_routes() {
    const std::string lines = R"("material": "brass", "lines": [{"length": 1400, "quantity": 6}]})";
    return {
        {"/api/send/orders/submit", R"({"order_id": "PO-1", )" + lines},
        {"/api/send/orders/quote", R"({"request_id": "q", "order_id": "PO-2", )" + lines},
        {"/api/send/orders/cancel", R"({"order_id": "PO-3"})"},
        {"/api/send/stock/set",
         R"({"request_id": "s", "material": "oak", "stock": [{"id": "a", "length": 900, "quantity": 2}]})"},
        {"/api/send/stock/adjust", R"({"request_id": "a", "material": "oak", "stock": [{"id": "a", "change": 5}]})"},
        {"/api/read-list?name=list.csv", "material,length,quantity\nbrass,500,2\n"},
        {"/api/send/machines/saw-1/progress", R"({"plan_id": 1, "seq": 1, "done": 1})", true},
        {"/api/send/machines/saw-1/command", R"({"request_id": "h", "command": "hold"})", true}};
}

class Logins : public testing::Test {
protected:
    [[nodiscard]] int status_of(const std::string& target, const std::string& headers = {}) const {
        return http_get(shop.port, target, headers).status;
    }

    [[nodiscard]] int status_of(const ActingRoute& route, const std::string& headers = {}) const {
        return http_post(shop.port, route.target, route.body, headers).status;
    }

    ManualShop shop;
    Daemon& daemon = shop.site.daemon;
};

TEST_F(Logins, WithNoUserAllCanReadAndNothingCanAct) {
    for (const char* target : {"/", "/api/floor", "/api/history/orders", "/api/station?machine=saw-1"}) {
        EXPECT_EQ(status_of(target), 200) << target;
    }
    for (const ActingRoute& route : acting_routes()) {
        EXPECT_EQ(status_of(route), 401) << route.target;
    }
    EXPECT_EQ(shop.try_login("anna").status, 401);
    EXPECT_EQ(http_post(shop.port, "/api/floor", "{}").status, 405);
    EXPECT_EQ(status_of("/api/send/orders/cancel"), 405);
}

TEST_F(Logins, WithAUserReadingNeedsALoginButForHealthAndMetrics) {
    shop.order("PO-1", "brass", 1400, 6);
    shop.add_user("vera", "viewer");
    const std::string vera = shop.log_in("vera");
    for (const char* target :
         {"/", "/api/me", "/api/floor", "/api/open-orders", "/api/late-orders", "/api/chart", "/api/history/orders",
          "/api/order-document?order=PO-1", "/api/station?machine=saw-1", "/plans/1", "/plans/1?format=zpl"}) {
        EXPECT_EQ(status_of(target), 401) << target;
        EXPECT_EQ(status_of(target, vera.substr(0, vera.size() - 3) + "\r\n"), 401) << target;
        EXPECT_EQ(status_of(target, "Cookie: other=1\r\n" + vera), 200) << target;
    }
    EXPECT_EQ(status_of("/healthz"), 200);
    EXPECT_EQ(status_of("/metrics"), 200);
}

TEST_F(Logins, EveryActingRouteIsRefusedLoggedOutToALowerRoleAndFromAnotherOrigin) {
    for (const char* role : {"viewer", "operator", "planner"}) {
        shop.add_user(role, role);
    }
    const std::string viewer = shop.log_in("viewer");
    const std::string machine_operator = shop.log_in("operator");
    const std::string planner = shop.log_in("planner");
    std::vector<ActingRoute> routes = acting_routes();
    for (const ActingRoute& route : routes) {
        EXPECT_EQ(status_of(route), 401) << route.target;
        EXPECT_EQ(status_of(route, viewer), 403) << route.target;
        EXPECT_TRUE(route.for_operators || status_of(route, machine_operator) == 403) << route.target;
    }
    routes.push_back({"/api/login", json{{"name", "planner"}, {"password", usual_password}}.dump()});
    routes.push_back({"/api/logout", ""});
    for (const ActingRoute& route : routes) {
        for (const char* origin : {"Origin: http://elsewhere.example", "Origin: http://localhost:81", "Origin: null",
                                   "Sec-Fetch-Site: cross-site", "Sec-Fetch-Site: same-site"}) {
            EXPECT_EQ(status_of(route, planner + origin + "\r\n"), 403) << route.target << ", " << origin;
        }
    }
    EXPECT_EQ(daemon.sql("SELECT count(*) FROM event_log WHERE user IS NOT NULL"), "0");
    EXPECT_EQ(daemon.sql("SELECT count(*) FROM order_history"), "0");
}

TEST_F(Logins, EveryActingRouteAnswersItsRolesWithTheReceiptAndEventsNameTheUser) {
    shop.add_user("otto", "operator");
    shop.add_user("paula", "planner");
    const std::string otto = shop.log_in("otto") + "Origin: http://localhost\r\n";
    const std::string paula =
        shop.log_in("paula") + "Origin: https://saws.example\r\nX-Forwarded-Host: saws.example\r\n";
    std::string results;
    for (const ActingRoute& route : acting_routes()) {
        for (const std::string& user : route.for_operators ? std::vector{otto, paula} : std::vector{paula}) {
            const HttpAnswer answer = http_post(shop.port, route.target, route.body, user);
            ASSERT_EQ(answer.status, 200) << route.target << ": " << answer.body;
            results += json::parse(answer.body).value("result", "read") + ' ';
        }
        ASSERT_TRUE(shop.books_show("SELECT count(*) FROM plan_history", "1"));
    }
    EXPECT_EQ(results, "accepted quoted accepted accepted accepted read accepted accepted accepted duplicate ");
    EXPECT_EQ(shop.history({"events", "--kind", "order_accepted"})[0]["user"], "paula");
    EXPECT_EQ(shop.history({"events", "--kind", "machine_held"})[0]["user"], "otto");

    const std::string bad_order = R"({"order_id": "PO-9", "colour": "red", "lines": []})";
    EXPECT_EQ(json::parse(http_post(shop.port, "/api/send/orders/submit", bad_order, paula).body),
              shop.site.peer.request("orders/submit", bad_order));
    EXPECT_EQ(status_of(ActingRoute{"/api/send/receipts", "{}"}, paula), 404);
}

TEST_F(Logins, WhatIsPastTheReadersLimitsIsRefusedUnread) {
    shop.add_user("paula", "planner");
    const std::string head = " HTTP/1.1\r\n" + shop.log_in("paula") + "Content-Length: ";
    EXPECT_EQ(http_request(shop.port, "POST /api/read-list" + head + "33554433\r\n\r\n").status, 413);
    EXPECT_EQ(http_request(shop.port, "POST /api/send/orders/submit" + head + "4194305\r\n\r\n").status, 413);
    EXPECT_EQ(http_request(shop.port, "POST /api/login" + head + "9000\r\n\r\n").status, 413);

    std::string list = "material,length,quantity\n";
    for (int row = 0; row < 20'001; ++row) {
        list += "brass,500,2\n";
    }
    const json read =
        json::parse(http_post(shop.port, "/api/read-list?name=long.csv", list, shop.log_in("paula")).body);
    EXPECT_EQ(read["orders"], json::array());
    EXPECT_THAT(read["account"]["doubts"].dump(), testing::ContainsRegex("20,?000"));
}

TEST_F(Logins, ALoginSurvivesARestartAndEndsWithALogoutOrAChangeOfItsUser) {
    shop.add_user("anna", "planner");
    shop.add_user("ben", "viewer");
    EXPECT_THAT(shop.try_login("anna").head, AllOf(HasSubstr("; HttpOnly"), HasSubstr("; SameSite=Strict")));
    const std::string tablet = shop.log_in("anna");
    const std::string desk = shop.log_in("anna");
    const std::string ben = shop.log_in("ben");
    daemon.process().kill();
    daemon.start();
    EXPECT_EQ(json::parse(http_get(shop.port, "/api/me", tablet).body)["role"], "planner");

    EXPECT_EQ(status_of(ActingRoute{"/api/logout", ""}, desk), 200);
    EXPECT_EQ(status_of("/api/floor", desk), 401);
    EXPECT_EQ(status_of("/api/floor", tablet), 200);
    shop.add_user("anna", "operator", "another password");
    EXPECT_EQ(status_of("/api/floor", tablet), 401);
    EXPECT_EQ(shop.try_login("anna").status, 401);
    EXPECT_THAT(daemon.command({"user", "list"}).out, testing::ContainsRegex("anna +operator\nben +viewer"));

    EXPECT_EQ(status_of("/api/floor", ben), 200);
    EXPECT_EQ(daemon.command({"user", "remove", "ben"}).status, 0);
    EXPECT_EQ(status_of("/api/floor", ben), 401);
    EXPECT_EQ(daemon.command({"user", "remove", "ben"}).status, 2);
}

TEST_F(Logins, TheUsersFileIsPrivateHoldsNoSecretAndLocksAllOutWhenDamaged) {
    shop.add_user("anna", "planner");
    const std::string cookie = shop.log_in("anna");
    const std::string file = daemon.database() + "-users";
    using std::filesystem::perms;
    EXPECT_EQ(std::filesystem::status(file).permissions(), perms::owner_read | perms::owner_write);
    EXPECT_THAT(read_file(file), AllOf(HasSubstr("$argon2id$"), Not(HasSubstr(usual_password)),
                                       Not(HasSubstr(cookie.substr(cookie.find('=') + 1, 64)))));

    daemon.folder().write("cutplan.db-users", std::string(4096, 'x'));
    EXPECT_EQ(status_of("/api/floor"), 500);
    EXPECT_EQ(status_of("/healthz"), 200);
}

TEST_F(Logins, APasswordFileWorksHoweverItWasSavedAndABadUserIsRefused) {
    using namespace std::string_literals;
    for (const std::string& saved :
         {"pässword"s, "\xEF\xBB\xBFpässword\r\n"s, "\xFF\xFEp\0\xE4\0s\0s\0w\0o\0r\0d\0\r\0\n\0"s}) {
        const std::string file = daemon.folder().write("saved", saved);
        EXPECT_EQ(daemon.command({"user", "add", "anna", "--role", "viewer", "--password-file", file}).status, 0);
        EXPECT_EQ(shop.try_login("anna", "pässword").status, 200);
    }
    const std::string empty = daemon.folder().write("empty", "\n");
    for (const Arguments& bad :
         {Arguments{"user", "add", "ben", "--role", "viewer", "--password-file", empty},
          Arguments{"user", "add", "ben", "--role", "viewer"}, Arguments{"user", "add", "ben", "--role", "boss"},
          Arguments{"user", "add", " ", "--role", "viewer"}}) {
        EXPECT_EQ(daemon.command(bad).status, 2) << testing::PrintToString(bad);
    }
}

TEST_F(Logins, WrongPasswordsAreSlowedWhileOrdersAndOtherUsersGoOn) {
    shop.add_user("anna", "planner");
    shop.add_user("ben", "viewer");
    HttpAnswer answer;
    int tries = 0;
    while (tries++ < 20 && (answer = shop.try_login("anna", "wrong")).status == 401) {
    }
    EXPECT_GT(tries, 5);
    EXPECT_EQ(answer.status, 429);
    EXPECT_THAT(answer.head, HasSubstr("Retry-After: "));
    EXPECT_EQ(shop.try_login("ben").status, 200);

    std::list<HttpClient> waiting;
    for (char name = 'a'; name <= 'z'; ++name) {
        const std::string body = json{{"name", std::string{name}}, {"password", "wrong"}}.dump();
        waiting.emplace_back(shop.port).send(
            "POST /api/login HTTP/1.1\r\nContent-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body);
    }
    shop.order("PO-1", "brass", 1400, 6);
    EXPECT_EQ(status_of("/healthz"), 200);
}

TEST(GuessBrake, WaitsDoubleUpToAMinuteAndOthersAreSlowedOnlyALittle) {
    using namespace std::chrono_literals;
    users::GuessBrake brake;
    auto now = users::GuessBrake::Clock::now();
    std::string waits;
    for (int failure = 0; failure < 40; ++failure) {
        const std::chrono::seconds wait = brake.wait({"10.0.0.9", "anna"}, now);
        waits += failure < 13 ? std::to_string(wait.count()) + ' ' : "";
        now += wait;
        brake.failed({"10.0.0.9", "anna"}, now);
    }
    EXPECT_EQ(waits, "0 0 0 0 0 1 2 4 8 16 32 60 60 ");
    EXPECT_EQ(brake.wait({"10.0.0.1", "anna"}, now), 4s);
    EXPECT_EQ(brake.wait({"10.0.0.9", "ben"}, now), 4s);
    EXPECT_EQ(brake.wait({"10.0.0.1", "ben"}, now), 0s);
}

TEST(Hosts, AnotherNameGets421AndAReloadChangesTheList) {
    ManualShop shop{R"(hosts = ["Saws.example", "::1", "10.0.0.5:81"])"};
    const auto status_for = [&shop](const std::string& host, const std::string& target = "/api/floor") {
        return http_request(shop.port, "GET " + target + " HTTP/1.1\r\nConnection: close\r\nHost: " + host + "\r\n\r\n")
            .status;
    };
    for (const char* host : {"saws.example", "SAWS.example.:8080", "[::1]:8080", "[::1]", "10.0.0.5:81"}) {
        EXPECT_EQ(status_for(host), 200) << host;
    }
    for (const char* host : {"localhost", "saws.example.org", "my-saws.example", "10.0.0.5", ""}) {
        EXPECT_EQ(status_for(host), 421) << host;
    }
    EXPECT_EQ(status_for("localhost", "http://saws.example/api/floor"), 200);
    EXPECT_EQ(status_for("saws.example", "http://localhost/api/floor"), 421);

    shop.site.daemon.configure(shop.settings(R"(hosts = ["localhost"])"));
    shop.site.daemon.process().signal(SIGHUP);
    EXPECT_TRUE(eventually([&] { return status_for("localhost") == 200; }));
}

std::string make_certificate(const TempFolder& folder, const std::string& name) {
    run({"openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes", "-subj",
         "/CN=localhost", "-keyout", folder / (name + ".key"), "-out", folder / (name + ".pem")});
    return "cert_file = \"" + folder / (name + ".pem") + "\"\nkey_file = \"" + folder / (name + ".key") + "\"\n";
}

TEST(Tls, ThePageSpeaksItWithASecureCookieAndTakesANewCertificateOnReload) {
    const TempFolder folder;
    ManualShop shop{make_certificate(folder, "old")};
    Daemon& daemon = shop.site.daemon;
    shop.add_user("anna", "viewer");
    const auto log_in_trusting = [&](const std::string& certificate) {
        const std::string body = json{{"name", "anna"}, {"password", usual_password}}.dump();
        return run({"openssl", "s_client", "-quiet", "-verify_return_error", "-CAfile", folder / certificate,
                    "-connect", "127.0.0.1:" + std::to_string(shop.port.number())},
                   {.input = "POST /api/login HTTP/1.0\r\nContent-Length: " + std::to_string(body.size()) + "\r\n\r\n" +
                             body})
            .out;
    };
    EXPECT_THAT(log_in_trusting("old.pem"), AllOf(HasSubstr("200 OK"), HasSubstr("; Secure")));
    EXPECT_EQ(http_get(shop.port, "/healthz").status, 0);

    daemon.configure(shop.settings(make_certificate(folder, "new")));
    daemon.process().signal(SIGHUP);
    EXPECT_TRUE(eventually([&] { return !log_in_trusting("new.pem").empty(); }));

    daemon.configure(
        shop.settings("cert_file = \"" + folder / "new.pem" + "\"\nkey_file = \"" + folder / "old.key" + "\"\n"));
    const Finished check = run_cutplan({"check-config", daemon.config()});
    EXPECT_EQ(check.status, 2);
    EXPECT_THAT(check.err, HasSubstr("http.key_file"));
}

}  // namespace
}  // namespace cutplan::test
