#include "tests/integration/faults/factory.hpp"

#include <cmath>
#include <fstream>

#include "tests/support/requests.hpp"

namespace cutplan::test {
namespace {

const std::array<std::string, 3> factory_materials{"steel", "oak", "brass"};

std::string factory_settings(const std::string& protocol) {
    std::string settings = "[broker]\nkeep_alive = 1\nprotocol = '" + protocol + R"('
[planning]
batch_window = 0.01
time_limit = 0.02
draft_lines = 30
[[machines]]
id = "saw-0"
kerf = 3
min_remnant = 1500
[[machines]]
id = "saw-1"
kerf = 4
)";
    for (const std::string& material : factory_materials) {
        settings += "[[stock]]\nlength = 6000\nmaterial = '" + material + "'\n";
    }
    return settings;
}

long tenths(const Json& millimetres) {
    return std::lround(millimetres.get<double>() * 10);
}

}  // namespace

Factory::Factory(unsigned seed, const std::string& protocol, int changes_between_broker_saves)
    : random_{seed},
      broker_{
          "allow_anonymous true\nset_tcp_nodelay true\npersistence true\nautosave_on_changes true\nautosave_interval " +
          std::to_string(changes_between_broker_saves)},
      proxy_{broker_.port()},
      erp_{broker_.port().number(), {.filters = {"receipts", "orders/+/status"}}},
      daemon_{proxy_.url(), factory_settings(protocol)} {
    daemon_.launch();
    start_saw(0);
    start_saw(1);
}

void Factory::order(int count) {
    constexpr long shortest = 4000;
    constexpr long steps = 20'011;
    for (int made = 0; made < count; ++made) {
        // `steps` is a prime, so no length comes twice.
        const long number = std::ssize(ordered_);
        const long length = shortest + number * 7919 % steps;
        const long quantity = ordered_[length] = 1 + static_cast<long>(random_() % 6);
        const std::string id = "PO-" + std::to_string(number);
        const Json line{{"length", static_cast<double>(length) / 10}, {"quantity", quantity}};
        const std::string& material = factory_materials.at(random_() % factory_materials.size());
        without_receipt_[id].message = Json{{"order_id", id}, {"material", material}, {"lines", {line}}}.dump();
    }
}

bool Factory::work(std::chrono::milliseconds duration, const std::function<bool()>& done) {
    const auto end = std::chrono::steady_clock::now() + duration;
    for (auto now = end - duration; now <= end; now = std::chrono::steady_clock::now()) {
        for (auto& [id, order] : without_receipt_) {
            if (now >= order.repeat_at) {
                erp_.publish("orders/submit", order.message);
                order.repeat_at = now + order.pause;
                order.pause += order.pause / 2;
            }
        }
        for (const Received& message : erp_.drain(std::chrono::milliseconds{1})) {
            take(message);
        }
        note_if_dead(daemon_.process());
        note_if_dead(*saws_[0]);
        note_if_dead(*saws_[1]);
        if (done && done()) {
            return true;
        }
    }
    return false;
}

void Factory::take(const Received& message) {
    const Json content = message.json();
    const std::string id = content.value("order_id", "");
    if (message.topic != "receipts") {
        if (content["state"] == "completed") {
            completed_.insert(id);
        }
    } else if (content["result"] == "rejected") {
        surprises_.push_back(message.payload);
    } else {
        without_receipt_.erase(id);
    }
}

void Factory::note_if_dead(Process& process) {
    if (!process.running()) {
        throw std::runtime_error{"a process ended by itself with status " + std::to_string(process.wait()) + ":\n" +
                                 process.err()};
    }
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
    saws_.at(number).emplace(
        cutplan_command({"simulate", "--config", daemon_.config(), "--machine", "saw-" + std::to_string(number),
                         "--state", saw_record(number), "--state-limit", "0", "--cut-time", "0.002", "--scrap", "2",
                         "--seed", std::to_string(random_() % 1000), "--report-interval", "0.2"}));
}

Factory::Pieces Factory::good_pieces_cut() const {
    Pieces good;
    // Scrap is cumulative for a pattern, so its last figure counts.
    std::map<std::pair<long, long>, Json> scrap;
    for (std::size_t saw = 0; saw < saws_.size(); ++saw) {
        std::ifstream record{saw_record(saw)};
        for (std::string line; std::getline(record, line);) {
            const Json fact = Json::parse(line);
            if (fact["event"] != "cut") {
                continue;
            }
            for (std::size_t place = 0; place < fact["lengths"].size(); ++place) {
                good[tenths(fact["lengths"][place])] += fact["counts"][place].get<long>();
            }
            scrap[{fact["plan_id"], fact["seq"]}] = fact.value("scrap", Json::array());
        }
    }
    for (const auto& pattern : scrap) {
        for (const Json& spoilt : pattern.second) {
            good[tenths(spoilt["length"])] -= spoilt["count"].get<long>();
        }
    }
    return good;
}

}  // namespace cutplan::test
