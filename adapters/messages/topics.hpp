#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cutplan {

/// An id as one topic level: every byte but `A-Z a-z 0-9 - _ . ~` becomes `%XX`.
std::string encode_topic_level(std::string_view id);
/// Whatever is no valid `%XX` stands for itself, so a level that its sender did not encode is understood too.
std::string decode_topic_level(std::string_view level);

enum class RequestKind { order, cancel, stock, progress, command, adjust, quote };

/// What a topic says about the request that came on it.
struct Route {
    RequestKind kind = RequestKind::order;
    /// For the receipt: the topic below the prefix, or the whole of one outside it.
    std::string request{};
    /// For progress and commands.
    std::string machine{};
};

/// The topics under one prefix.
class Topics {
public:
    explicit Topics(std::string_view prefix);

    [[nodiscard]] std::string submit() const { return root_ + "orders/submit"; }
    [[nodiscard]] std::string cancel() const { return root_ + "orders/cancel"; }
    [[nodiscard]] std::string quote() const { return root_ + "orders/quote"; }
    [[nodiscard]] std::string stock() const { return root_ + "stock/set"; }
    [[nodiscard]] std::string adjust() const { return root_ + "stock/adjust"; }
    [[nodiscard]] std::string progress(std::string_view machine) const { return of_machine(machine, "progress"); }
    [[nodiscard]] std::string command(std::string_view machine) const { return of_machine(machine, "command"); }

    [[nodiscard]] std::string receipts() const { return root_ + "receipts"; }
    [[nodiscard]] std::string status() const { return root_ + "status"; }
    [[nodiscard]] std::string order_status(std::string_view order_id) const;
    [[nodiscard]] std::string material_stock(std::string_view material) const;
    [[nodiscard]] std::string plan(std::string_view machine) const { return of_machine(machine, "plan"); }
    [[nodiscard]] std::string job(std::string_view machine) const { return of_machine(machine, "job"); }
    [[nodiscard]] std::string queue(std::string_view machine) const { return of_machine(machine, "queue"); }

    /// The filter for one topic of every machine, such as `job`.
    [[nodiscard]] std::string of_every_machine(std::string_view leaf) const;
    /// The machine whose topic `leaf` this is, if it is one.
    [[nodiscard]] std::optional<std::string> machine_of(std::string_view topic, std::string_view leaf) const;

    /// The filters that carry requests.
    [[nodiscard]] std::vector<std::string> request_filters() const;
    /// Nothing for a topic that none of them matches.
    [[nodiscard]] std::optional<Route> route(std::string_view topic) const;
    /// For a topic that one of the configured `order_topics` matches.
    [[nodiscard]] Route order_route(std::string_view topic) const;

private:
    [[nodiscard]] std::string of_machine(std::string_view machine, std::string_view leaf) const;

    /// The prefix and a slash.
    std::string root_;
};

}  // namespace cutplan
