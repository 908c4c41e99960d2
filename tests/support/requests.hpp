#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "tests/support/peer.hpp"

// The few messages that most tests of the daemon send.
namespace cutplan::test {

using Json = nlohmann::json;

/// An order with one line. Four pieces of the default length fill a bar of `one_saw`.
inline std::string order_message(const std::string& id, int quantity = 4, int length = 1400,
                                 const std::string& material = "steel") {
    return Json{{"order_id", id}, {"material", material}, {"lines", {{{"length", length}, {"quantity", quantity}}}}}
        .dump();
}

/// The report that the whole of a job is cut.
inline std::string done_message(const Json& job) {
    return Json{{"plan_id", job.at("plan_id")}, {"seq", job.at("seq")}, {"done", job.at("repeat")}}.dump();
}

/// Submits an order, and returns the `result` of its receipt.
inline std::string submit_order(Peer& peer, const std::string& message) {
    peer.publish("orders/submit", message);
    return peer.await("receipts", Json{{"order_id", Json::parse(message).at("order_id")}}.dump()).at("result");
}

inline Json await_state(Peer& peer, const std::string& order_id, const std::string& state) {
    return peer.await("orders/" + order_id + "/status", Json{{"state", state}}.dump());
}

/// The next job of `saw-1` that is to be cut, from a plan above `after`.
inline Json await_cut(Peer& peer, std::int64_t after = 0) {
    const auto is_new = [after](const Json& job) { return job.value("plan_id", std::int64_t{0}) > after; };
    return peer.next("machines/saw-1/job", is_new).json();
}

/// Takes a new order of one pattern from its receipt to `completed` on an idle `saw-1`, and returns its plan's id.
inline std::int64_t cut_one_order(Peer& peer, const std::string& id) {
    if (const std::string result = submit_order(peer, order_message(id)); result != "accepted") {
        throw std::runtime_error{"the order " + id + " was " + result};
    }
    const std::int64_t plan_id = await_state(peer, id, "released").at("plans").at(0);
    peer.publish("machines/saw-1/progress", done_message(await_cut(peer, plan_id - 1)));
    await_state(peer, id, "completed");
    return plan_id;
}

}  // namespace cutplan::test
