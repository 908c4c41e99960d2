#include "daemon/clients/exchange.hpp"

#include <algorithm>
#include <iostream>
#include <optional>

#include "adapters/messages/publications.hpp"

namespace cutplan {
namespace {

/// A daemon that is away finds every copy in its queue, so the pauses grow.
constexpr std::chrono::seconds first_pause{2};
constexpr std::chrono::seconds longest_pause{30};

/// An earlier, different order can have had the same id and revision, so the request's own id decides.
bool answers(const Receipt& receipt, const Receipt& expected) {
    const bool same_order = receipt.order_id == expected.order_id && receipt.revision == expected.revision;
    return receipt.request == expected.request && (!expected.order_id || receipt.order_id == expected.order_id) &&
           (receipt.request_id ? receipt.request_id == expected.request_id : expected.order_id && same_order);
}

void print_receipt(const Receipt& receipt, const std::string& source) {
    std::cout << encode_receipt(receipt) << std::endl;
    const auto tell = [&](const std::string& lead, const Fault& fault) {
        tell_user(lead + (source.empty() ? "" : source + ": ") + (fault.path.empty() ? "" : fault.path + ": ") +
                  fault.message);
    };
    for (const Fault& error : receipt.errors) {
        tell("rejected: ", error);
    }
    for (const Fault& warning : receipt.warnings) {
        tell("warning: ", warning);
    }
}

class Exchange {
public:
    Exchange(const Config& config, double timeout, std::string request_id)
        : request_id_{std::move(request_id)},
          broker_{parse_broker_url(config.broker.url).host_and_port()},
          prefix_{config.prefix},
          topics_{config.prefix},
          timeout_{timeout > 0 ? timeout : std::chrono::duration<double>{std::chrono::years{100}}.count()},
          link_{config.broker, {topics_.receipts(), topics_.status()}} {}
    ~Exchange() { link_.abandon(); }
    Exchange(const Exchange&) = delete;
    Exchange& operator=(const Exchange&) = delete;

    Receipt receipt_for(const Outgoing& request) {
        const auto start = Link::Clock::now();
        const auto deadline = start + std::chrono::duration_cast<Link::Clock::duration>(timeout_);
        auto next_notice = start + first_pause;
        bool sent = false;
        send_now();
        for (auto now = start; now < deadline; now = Link::Clock::now()) {
            if (connected_ && now >= next_send_) {
                link_.publish(request.topic, request.payload);
                sent = true;
                next_send_ = now + pause_;
                pause_ = std::min(2 * pause_, longest_pause);
            }
            if (now >= next_notice) {
                tell_user("waiting for the receipt: " + obstacle());
                next_notice = now + longest_pause;
            }
            for (const LinkEvent& event :
                 link_.events(std::min({deadline, next_notice, connected_ ? next_send_ : deadline}))) {
                if (auto receipt = take(event); receipt && answers(*receipt, request.expected)) {
                    return std::move(*receipt);
                }
            }
        }
        throw std::runtime_error{"no receipt in time: " + obstacle() + ". " + advice(request.expected, sent)};
    }

private:
    void send_now() {
        next_send_ = Link::Clock::now();
        pause_ = first_pause;
    }

    std::optional<Receipt> take(const LinkEvent& event) {
        if (event.kind == LinkEvent::Kind::refused) {
            throw std::runtime_error{event.cause};
        }
        if (event.kind != LinkEvent::Kind::message) {
            connected_ = event.kind == LinkEvent::Kind::connected;
            link_failure_ = event.cause;
            send_now();
            return std::nullopt;
        }
        try {
            if (event.message.topic == topics_.receipts()) {
                return event.message.retained ? std::nullopt : std::optional{decode_receipt(event.message.payload)};
            }
            daemon_online_ = decode_daemon_status(event.message.payload);
            if (*daemon_online_ && !event.message.retained) {
                send_now();
            }
        } catch (const InputError& error) {
            tell_user("ignoring a message on " + event.message.topic + ": " + error.what());
        }
        return std::nullopt;
    }

    [[nodiscard]] std::string obstacle() const {
        if (!connected_) {
            return "no connection to the broker at " + broker_ +
                   (link_failure_.empty() ? "" : " (" + link_failure_ + ")");
        }
        if (!daemon_online_) {
            return "no daemon is known under the prefix " + prefix_;
        }
        return *daemon_online_ ? "the daemon has not answered" : "the daemon is offline";
    }

    [[nodiscard]] std::string advice(const Receipt& expected, bool sent) const {
        if (!sent) {
            return "The request was not sent.";
        }
        return "The request may still be carried out. It is safe to run the command again" +
               (expected.order_id || !expected.request_id->starts_with(request_id_)
                    ? "."
                    : " with --request-id " + request_id_);
    }

    /// What the ids of this run's requests start with, unless their files gave them their own.
    std::string request_id_;
    std::string broker_;
    std::string prefix_;
    Topics topics_;
    std::chrono::duration<double> timeout_;
    bool connected_ = false;
    std::string link_failure_;
    std::optional<bool> daemon_online_;
    Link::Clock::time_point next_send_;
    std::chrono::seconds pause_ = first_pause;
    Link link_;
};

/// Numbers the requests after one id, which it returns; with that id a later run repeats them all.
std::string give_request_ids(std::vector<RequestDocument>& documents, const SendFlags& flags) {
    std::string id = flags.request_id.empty() ? new_request_id() : flags.request_id;
    for (std::size_t place = 0; place < documents.size(); ++place) {
        if (!flags.request_id.empty() || !documents[place].has_request_id()) {
            documents[place].set("request_id", place == 0 ? id : id + "-" + std::to_string(place + 1));
        }
    }
    return id;
}

}  // namespace

ExitStatus send_requests(std::vector<RequestDocument> documents, const std::string& topic, const Config& config,
                         const SendFlags& flags) {
    const std::string request_id = give_request_ids(documents, flags);
    const Topics topics{config.prefix};
    ExitStatus status = ExitStatus::done;
    const auto conclude = [&status](const Receipt& receipt, const Outgoing& request) {
        print_receipt(receipt, request.source);
        status = receipt.result == Result::rejected ? ExitStatus::bad_input : status;
    };

    std::vector<Outgoing> requests;
    for (const RequestDocument& document : documents) {
        const Outgoing& request = requests.emplace_back(make_outgoing(document, topics, topic));
        if (request.expected.result == Result::rejected) {
            conclude(request.expected, request);
        }
    }
    if (status != ExitStatus::done) {
        if (requests.size() > 1) {
            tell_user("none of the " + std::to_string(requests.size()) + " requests was sent");
        }
    } else if (flags.dry_run) {
        for (const Outgoing& request : requests) {
            std::cout << request.payload << '\n';
        }
    } else {
        Exchange exchange{config, flags.timeout, request_id};
        for (const Outgoing& request : requests) {
            conclude(exchange.receipt_for(request), request);
        }
    }
    return status;
}

}  // namespace cutplan
