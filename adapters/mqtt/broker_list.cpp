#include "adapters/mqtt/broker_list.hpp"

namespace cutplan {

BrokerList::BrokerList(const BrokerSettings& settings) {
    for (const std::string& url : settings.all_urls()) {
        nodes_.push_back({settings});
        nodes_.back().settings.url = url;
    }
}

void BrokerList::connected() {
    failures_ = 0;
    for (Node& node : nodes_) {
        node.failure.clear();
    }
}

std::string BrokerList::failed(const std::string& cause) {
    nodes_[current_].failure = cause;
    current_ = (current_ + 1) % nodes_.size();
    ++failures_;
    if (nodes_.size() == 1) {
        return cause;
    }
    std::string all;
    for (const Node& node : nodes_) {
        if (!node.failure.empty()) {
            all += (all.empty() ? "at " : "; at ") + node.settings.url + " " + node.failure;
        }
    }
    return all;
}

}  // namespace cutplan
