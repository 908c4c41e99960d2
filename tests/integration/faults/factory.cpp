#include "tests/integration/faults/factory.hpp"

#include <fstream>

namespace cutplan::test {
namespace {

/// The last is counted stock.
const std::array<std::string, 4> factory_materials{"steel", "oak", "brass", "alu"};
/// It alone cuts copper, and slowly enough for a recall to find it at work.
constexpr std::size_t slow_saw = 2;

std::string factory_settings(const std::string& protocol) {
    std::string settings = "[broker]\nkeep_alive = 1\nprotocol = '" + protocol + "'\n" +
                           "[planning]\nbatch_window = 0.01\ntime_limit = 0.02\n";
    for (const char* machine : {"id = 'hand-saw'\nmaterials = ['oak', 'alu']\nrecall = true\nrelease_ahead = 600\n",
                                "id = 'saw-0'\nmaterials = ['steel', 'oak', 'brass', 'alu']\nkerf = 3\nmin_remnant = "
                                "1500\nrecall = true\nrelease_ahead = 900\n",
                                "id = 'saw-1'\nmaterials = ['steel', 'brass', 'alu']\nkerf = 4\nrelease_ahead = 450\n",
                                "id = 'saw-2'\nmaterials = ['copper']\nrecall = true\nrelease_ahead = 36000\n"}) {
        settings += "[[machines]]\nload_time = 30\ncut_time = 15\nchangeover_time = 90\n" + std::string{machine};
    }
    for (const std::string material : {"steel", "oak", "brass", "copper"}) {
        settings += "[[stock]]\nlength = 6000\nmaterial = '" + material + "'\n";
    }
    return settings;
}

std::string order_id_of(long length) {
    return "PO-" + std::to_string(length);
}

void throw_if_dead(Process& process) {
    if (!process.running()) {
        throw std::runtime_error{"a process ended by itself with status " + std::to_string(process.wait()) + ":\n" +
                                 process.err()};
    }
}

}  // namespace

Factory::Factory(unsigned seed, const std::string& protocol, int changes_between_broker_saves)
    : random_{seed},
      broker_{
          "allow_anonymous true\nset_tcp_nodelay true\npersistence true\nautosave_on_changes true\nautosave_interval " +
          std::to_string(changes_between_broker_saves)},
      proxy_{broker_.port()},
      erp_{broker_.port().number(),
           {.filters = {"receipts", "orders/+/status", "machines/hand-saw/job", "machines/saw-2/job",
                        "machines/saw-2/command"}}},
      daemon_{proxy_.url(), factory_settings(protocol)},
      hand_saw_{erp_, seed} {
    daemon_.launch();
    for (std::size_t saw = 0; saw < saws_.size(); ++saw) {
        start_saw(saw);
    }
    // Enough that no write-off can overtake the deliveries.
    deliver(100);
    work(patience, [this] { return without_receipt_.empty(); });
}

Factory::Unanswered& Factory::send(const std::string& topic, Json message) {
    const std::string id = "erp-" + std::to_string(++requests_);
    message["request_id"] = id;
    return without_receipt_[id] = {topic, message.dump()};
}

long Factory::send_order(const std::string& material, long quantity, int priority, bool cancel_soon) {
    constexpr long shortest = 4000;
    // A prime, so no length comes twice.
    constexpr long steps = 20'011;
    const long length = shortest + std::ssize(ordered_) * 7919 % steps;
    ordered_[length] = {quantity};
    const Json line{{"length", static_cast<double>(length) / 10}, {"quantity", quantity}};
    send("orders/submit",
         {{"order_id", order_id_of(length)}, {"material", material}, {"priority", priority}, {"lines", {line}}})
        .then_cancel = cancel_soon ? std::optional{length} : std::nullopt;
    return length;
}

void Factory::cancel(long length) {
    ordered_[length].cancelled = true;
    send("orders/cancel", {{"order_id", order_id_of(length)}});
}

void Factory::deliver(long bars) {
    delivered_ += bars;
    send("stock/adjust", {{"material", "alu"}, {"stock", {{{"id", "rack"}, {"length", 6000}, {"change", bars}}}}});
}

void Factory::order(int count) {
    for (int made = 0; made < count; ++made) {
        const std::string& material = factory_materials.at(random_() % factory_materials.size());
        const long quantity = 1 + static_cast<long>(random_() % 6);
        const auto kind = random_() % 20;
        send_order(material, quantity, kind == 0 ? 1 : 0, kind == 1);
        if (material == "alu") {
            deliver(random_() % 5 == 0 ? -1 : quantity);
        }
    }
}

bool Factory::work(std::chrono::milliseconds duration, const std::function<bool()>& done) {
    const auto end = std::chrono::steady_clock::now() + duration;
    for (auto now = end - duration; now <= end; now = std::chrono::steady_clock::now()) {
        for (auto& [id, request] : without_receipt_) {
            if (now >= request.repeat_at) {
                erp_.publish(request.topic, request.message);
                request.repeat_at = now + request.pause;
                request.pause += request.pause / 2;
            }
        }
        for (const Received& message : erp_.drain(std::chrono::milliseconds{1})) {
            take(message);
        }
        hand_saw_.work();
        throw_if_dead(daemon_.process());
        for (std::optional<Process>& saw : saws_) {
            throw_if_dead(*saw);
        }
        if (done && done()) {
            return true;
        }
    }
    return false;
}

void Factory::take(const Received& message) {
    const Json content = message.json();
    if (message.topic == "receipts") {
        take_receipt(content);
    } else if (message.topic == "machines/hand-saw/job") {
        hand_saw_.show(content);
    } else if (message.topic == "machines/saw-2/job") {
        slow_job_ = content;
    } else if (message.topic == "machines/saw-2/command") {
        slow_stopped_ = std::max<int>(slow_stopped_, content["plan_id"]);
    } else if (content["state"] == "completed" || content["state"] == "cancelled") {
        finished_.insert(content["order_id"].get<std::string>());
    }
}

void Factory::take_receipt(const Json& receipt) {
    const std::string id = receipt.value("request_id", "");
    // A report from before a correction can arrive after it, and so can the repeat of an order after its cancellation.
    if (receipt["result"] == "rejected" && receipt["request"] != "machines/hand-saw/progress" &&
        (receipt["errors"][0]["code"] != "cancelled" || without_receipt_.contains(id))) {
        surprises_.push_back(receipt.dump());
    }
    hand_saw_.take_receipt(id);
    if (const auto answered = without_receipt_.extract(id); answered && answered.mapped().then_cancel) {
        cancel(*answered.mapped().then_cancel);
    }
}

bool Factory::is_at_rest() const {
    return without_receipt_.empty() && !hand_saw_.awaits_receipt() &&
           daemon_.sql(
               "SELECT (SELECT count(*) FROM order_history WHERE state NOT IN ('completed', 'cancelled')) + "
               "(SELECT count(plan_id) FROM machine_states)") == "0";
}

bool Factory::inflict_in_recall(Fault fault, bool at_answer) {
    const long length = send_order("copper", 5000, 0);
    const Json lengths{static_cast<double>(length) / 10};
    if (!work(patience, [&] { return slow_job_.value("lengths", Json{}) == lengths && slow_job_["done"] > 0; })) {
        return false;
    }
    const int plan = slow_job_["plan_id"];
    const bool by_rush = random_() % 2 == 0;
    const long rush = by_rush ? send_order("copper", 1, 1) : 0;
    if (!by_rush) {
        cancel(length);
    }
    if (!work(patience, [&] { return slow_stopped_ >= plan || (!at_answer && slow_job_["state"] == "recall"); })) {
        return false;
    }
    fault == Fault::kill_saw ? start_saw(slow_saw) : inflict(fault);
    if (!by_rush) {
        return true;
    }
    const bool overtook = work(patience, [&] { return finished_.contains(order_id_of(rush)); });
    cancel(length);
    return overtook;
}

void Factory::inflict(Fault fault) {
    switch (fault) {
        case Fault::kill_daemon:
            daemon_.launch();
            break;
        case Fault::kill_saw:
            start_saw(random_() % saws_.size());
            break;
        case Fault::kill_broker:
            restart_broker(std::nullopt);
            break;
        case Fault::empty_broker:
            restart_broker("");
            break;
        case Fault::old_broker:
            restart_broker(old_broker_states_.empty() ? "" : old_broker_states_[random_() % old_broker_states_.size()]);
            break;
        case Fault::drop_links:
            proxy_.drop_links();
            break;
        case Fault::silence_links:
            proxy_.silence_links();
            break;
    }
}

void Factory::restart_broker(const std::optional<std::string>& state) {
    broker_.kill();
    old_broker_states_.push_back(read_file(broker_.saved_state()));
    if (state) {
        std::ofstream{broker_.saved_state(), std::ios::binary} << *state;
    }
    broker_.start();
}

std::string Factory::saw_record(std::size_t number) const {
    return daemon_.folder() / ("saw-" + std::to_string(number) + ".jsonl");
}

void Factory::start_saw(std::size_t number) {
    saws_.at(number).emplace(cutplan_command(
        {"simulate", "--config", daemon_.config(), "--machine", "saw-" + std::to_string(number), "--state",
         saw_record(number), "--state-limit", "0", "--cut-time", number == slow_saw ? "0.05" : "0.002", "--scrap", "2",
         "--seed", std::to_string(random_() % 1000), "--report-interval", "0.2"}));
}

std::vector<Json> Factory::cuts() const {
    std::vector<Json> cuts = hand_saw_.cuts();
    for (std::size_t saw = 0; saw < saws_.size(); ++saw) {
        std::ifstream record{saw_record(saw)};
        for (std::string line; std::getline(record, line);) {
            if (Json fact = Json::parse(line); fact["event"] == "cut") {
                cuts.push_back(std::move(fact));
            }
        }
    }
    return cuts;
}

}  // namespace cutplan::test
