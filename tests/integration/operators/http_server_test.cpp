#include "adapters/http/server/http_server.hpp"

#include <gmock/gmock.h>

#include <future>
#include <list>

#include "core/model/input_error.hpp"
#include "tests/integration/operators/http_client.hpp"

namespace cutplan::test {
namespace {

using testing::HasSubstr;

std::string listen_address(const Port& port) {
    return "127.0.0.1:" + std::to_string(port.number());
}

/// Answers `/now` at once. Echoes any other target in a lane, after calling `work`, with a POST's body of up to 10
/// bytes.
http::Handler echo(const std::function<void()>& work = [] {}) {
    return [work](const http::Request& request) -> std::variant<http::Reply, http::Work> {
        if (request.target == "/now") {
            return http::Reply{.body = request.host};
        }
        const bool post = request.method == "POST";
        return http::Work{post ? http::Lane::machines : http::Lane::look_ups, post ? 10UL : 0UL,
                          [work, request, post](const std::string& body) {
                              if (!post) {
                                  work();
                              }
                              return http::Reply{.body = request.target + body};
                          }};
    };
}

TEST(HttpServer, RefusesWhatIsTooLargeOrMalformedAndGoesOn) {
    const Port port;
    const http::Server server{listen_address(port), echo()};

    EXPECT_EQ(http_request(port, "GET / HTTP/1.1\r\nContent-Length: 2\r\n\r\n{}").status, 413);
    EXPECT_EQ(http_request(port, "GET /now HTTP/1.1\r\nContent-Length: 99999999\r\n\r\n").status, 413);
    EXPECT_EQ(http_request(port, "POST / HTTP/1.1\r\nContent-Length: 11\r\n\r\n").status, 413);
    const std::string chunked = "POST / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n";
    EXPECT_EQ(http_request(port, chunked + "6\r\nabcdef\r\n6\r\nabcdef\r\n0\r\n\r\n").status, 413);
    EXPECT_EQ(http_request(port, chunked + "1;" + std::string(40'000, 'a')).status, 431);
    EXPECT_EQ(http_get(port, "/" + std::string(20'000, 'a')).status, 431);
    EXPECT_EQ(http_request(port, "good morning\r\n\r\n").status, 400);
    EXPECT_EQ(http_get(port, "/fine").body, "/fine");
}

TEST(HttpServer, TakesABodyWholeInChunksOrAfterSayingContinue) {
    const Port port;
    const http::Server server{listen_address(port), echo()};
    const std::string post = "POST / HTTP/1.1\r\nConnection: close\r\n";

    EXPECT_EQ(http_request(port, post + "Content-Length: 10\r\n\r\n0123456789").body, "/0123456789");
    EXPECT_EQ(http_request(port, post + "Transfer-Encoding: chunked\r\n\r\n2\r\nab\r\n1\r\nc\r\n0\r\n\r\n").body,
              "/abc");
    const HttpAnswer first = http_request(port, post + "Expect: 100-continue\r\nContent-Length: 2\r\n\r\nab");
    EXPECT_EQ(first.status, 100);
    EXPECT_THAT(first.body, testing::EndsWith("/ab"));
}

TEST(HttpServer, TakesAnAbsoluteTargetWithItsHostAndSendsTheDate) {
    const Port port;
    const http::Server server{listen_address(port), echo()};

    EXPECT_EQ(http_get(port, "HTTP://Saws.example:81/now").body, "saws.example:81");
    EXPECT_EQ(http_get(port, "http://saws.example?a=b").body, "/?a=b");
    EXPECT_EQ(http_get(port, "/go?to=http://saws.example/").body, "/go?to=http://saws.example/");
    EXPECT_THAT(http_get(port, "/now").head,
                testing::ContainsRegex("Date: [A-Z][a-z]{2}, [0-9]{2} [A-Z][a-z]{2} [0-9]{4} [0-9:]{8} GMT"));
}

TEST(HttpServer, AnswersSeveralRequestsOnOneConnectionAndHeadWithoutABody) {
    const Port port;
    const http::Server server{listen_address(port), echo()};
    const HttpClient client{port};
    client.send("GET /first HTTP/1.1\r\n\r\nHEAD /second HTTP/1.1\r\nConnection: close\r\n\r\n");

    const std::string answers = client.read_to_end();
    EXPECT_THAT(answers, HasSubstr("/firstHTTP/1.1 200"));
    EXPECT_THAT(answers, HasSubstr("Content-Length: 7\r\n"));
    EXPECT_THAT(answers, testing::EndsWith("\r\n\r\n"));
}

TEST(HttpServer, ClosesAConnectionWhoseRequestNeverEnds) {
    const Port port;
    const http::Server server{listen_address(port), echo(), {}, {.patience = std::chrono::milliseconds{100}}};
    const HttpClient client{port};
    client.send("GET / HT");
    EXPECT_EQ(client.read_to_end(), "");
}

TEST(HttpServer, TheStalestConnectionGivesWayToANewOne) {
    const Port port;
    const http::Server server{listen_address(port), echo(), {}, {.connections = 4, .patience = std::chrono::hours{1}}};
    std::list<HttpClient> idle;
    for (int client = 0; client < 4; ++client) {
        idle.emplace_back(port);
    }
    EXPECT_EQ(http_get(port, "/now").status, 200);
    EXPECT_EQ(idle.front().read_to_end(), "");
}

TEST(HttpServer, ASlowLaneHoldsUpNoOther) {
    const Port port;
    std::promise<void> begun;
    std::promise<void> may_end;
    const http::Server server{listen_address(port), echo([&] {
                                  begun.set_value();
                                  may_end.get_future().wait();
                              })};
    const HttpClient slow{port};
    slow.send("GET /slow HTTP/1.0\r\n\r\n");
    begun.get_future().wait();

    EXPECT_EQ(http_get(port, "/now").status, 200);
    EXPECT_EQ(http_request(port, "POST /tap HTTP/1.0\r\n\r\n").body, "/tap");
    may_end.set_value();
    EXPECT_THAT(slow.read_to_end(), testing::EndsWith("/slow"));
}

TEST(HttpServer, AFailingHandlerGivesAnErrorAndNoCrash) {
    const Port port;
    const http::Server server{listen_address(port), echo([] { throw std::runtime_error{"broken"}; })};
    EXPECT_EQ(http_get(port, "/").status, 500);
    EXPECT_EQ(http_get(port, "/now").status, 200);
}

TEST(HttpServer, RefusesAMalformedAddressAndOneInUse) {
    for (const char* address : {"8080", "127.0.0.1", "127.0.0.1:", "127.0.0.1:70000", "127.0.0.1:80x"}) {
        EXPECT_THROW((http::Server{address, echo()}), InputError) << address;
    }
    const Port port;
    const http::Server first{listen_address(port), echo()};
    EXPECT_EQ(first.url(), "http://" + listen_address(port) + "/");
    EXPECT_THROW((http::Server{listen_address(port), echo()}), std::runtime_error);
}

}  // namespace
}  // namespace cutplan::test
