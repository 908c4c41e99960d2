#include "tests/integration/operators/workshop.hpp"

namespace cutplan::test {
namespace {

std::string workshop_settings(const Port& port) {
    return R"(
[planning]
batch_window = 0.01

[[machines]]
id = "saw-1"
materials = ["steel"]

[[machines]]
id = "saw-2"
materials = ["brass"]

[[stock]]
material = "steel"
length = 6000

[http]
listen = "127.0.0.1:)" +
           std::to_string(port.number()) + "\"\n";
}

void place_order(Peer& peer, const std::string& id, const char* material, int length, int quantity, const char* state) {
    const nlohmann::json line{{"id", "10"}, {"length", length}, {"quantity", quantity}, {"label", awkward_label}};
    const nlohmann::json order{{"order_id", id},
                               {"material", material},
                               {"customer", id == "PO-1" ? "Müller 100%" : "Acme"},
                               {"lines", nlohmann::json::array({line})}};
    peer.publish("orders/submit", order.dump());
    peer.await("orders/+/status", nlohmann::json{{"order_id", id}, {"state", state}}.dump());
}

}  // namespace

Workshop::Workshop() : site{workshop_settings(port)} {
    Peer& peer = site.peer;
    peer.request("stock/set", R"({"request_id": "count", "material": "brass",
                                  "stock": [{"id": "rod", "length": 3000, "quantity": 5}]})");
    place_order(peer, "PO-1", "steel", 1425, 8, "released");
    report(1, 2);
    peer.await("orders/PO-1/status", R"({"state": "completed"})");
    place_order(peer, "PO-2", "steel", 1900, 9, "released");
    report(2, 1);
    peer.await("orders/PO-2/status", R"({"state": "in_progress"})");
    place_order(peer, "PO-3", "steel", 1000, 6, "planned");
    place_order(peer, "PO-4", "steel", 7000, 1, "blocked");
    place_order(peer, "<b>PO-5", "brass", 1500, 4, "released");
}

void Workshop::report(int plan_id, int done) {
    site.peer.publish("machines/saw-1/progress",
                      nlohmann::json{{"plan_id", plan_id}, {"seq", 1}, {"done", done}}.dump());
}

}  // namespace cutplan::test
