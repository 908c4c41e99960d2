#include "tests/integration/operators/manual_shop.hpp"

namespace cutplan::test {

std::string ManualShop::settings(const std::string& http_keys) const {
    return R"(time_zone = "Asia/Tokyo"

[planning]
batch_window = 0.01

[[machines]]
id = "saw-1"
min_remnant = 500
recall = true
max_angle = 60

[[stock]]
material = "brass"
length = 3000

[http]
listen = "127.0.0.1:)" +
           std::to_string(port.number()) + "\"\n" + http_keys;
}

void ManualShop::add_user(const std::string& name, const std::string& role, const std::string& password) const {
    const std::string file = site.daemon.folder().write("password", password + "\n");
    const Finished added = site.daemon.command({"user", "add", name, "--role", role, "--password-file", file});
    if (added.status != 0) {
        throw std::runtime_error{added.err};
    }
}

HttpAnswer ManualShop::try_login(const std::string& name, const std::string& password) const {
    return http_post(port, "/api/login", nlohmann::json{{"name", name}, {"password", password}}.dump());
}

std::string ManualShop::log_in(const std::string& name) const {
    const HttpAnswer answer = try_login(name);
    const std::size_t start = answer.head.find("Cookie: ");
    if (answer.status != 200 || start == std::string::npos) {
        throw std::runtime_error{name + " cannot log in: " + answer.body};
    }
    return answer.head.substr(start, answer.head.find(';', start) - start) + "\r\n";
}

void ManualShop::request(const std::string& topic, nlohmann::json payload) {
    payload["request_id"] = "test-" + std::to_string(++requests);
    if (const nlohmann::json receipt = site.peer.request(topic, payload.dump()); receipt["result"] != "accepted") {
        throw std::runtime_error{receipt.dump()};
    }
}

void ManualShop::order(const std::string& id, const std::string& material, int length, int quantity,
                       const std::string& label) {
    const nlohmann::json line{{"id", "10"}, {"length", length}, {"quantity", quantity}, {"label", label}};
    site.peer.publish(
        "orders/submit",
        nlohmann::json{{"order_id", id}, {"material", material}, {"lines", nlohmann::json::array({line})}}.dump());
    site.peer.await("orders/+/status", nlohmann::json{{"order_id", id}, {"state", "released"}}.dump());
}

nlohmann::json ManualShop::history(Arguments arguments) const {
    arguments.insert(arguments.begin(), "history");
    arguments.insert(arguments.end(), {"--format", "json"});
    const Finished finished = site.daemon.command(arguments);
    if (finished.status != 0) {
        throw std::runtime_error{finished.err};
    }
    return nlohmann::json::parse(finished.out);
}

bool ManualShop::books_show(const std::string& query, const std::string& expected) const {
    return eventually([&] { return site.daemon.sql(query) == expected; });
}

}  // namespace cutplan::test
