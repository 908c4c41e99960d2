#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "adapters/messages/topics.hpp"
#include "core/model/time_zone.hpp"
#include "core/shop/receipt.hpp"
#include "core/shop/requests.hpp"

// The messages that the daemon takes.
namespace cutplan {

class JsonWriter;
class Shop;

struct DecodedRequest {
    /// Empty if the message is bad.
    std::variant<std::monostate, Order, Quote, Cancel, StockSet, StockAdjust, Progress, Command> request{};
    /// The topic, every id that could be read, and the warnings. For a bad message, the whole `rejected` receipt.
    Receipt receipt{};

    [[nodiscard]] bool rejected() const { return receipt.result == Result::rejected; }
    /// The receipt to publish: the shop's verdict, with the topic, ids and warnings of this message.
    [[nodiscard]] Receipt answer(Receipt verdict) const;
};

/// Never throws for what a message holds. Scrap is in `shop_unit`, as jobs are.
/// Orders and stock are in their own `unit`, or millimetres. Dates, and times with no offset, are in `zone`.
DecodedRequest decode_request(const Route& route, std::string_view payload, Unit shop_unit, const TimeZone& zone = {});

/// Hands the shop any request that was read, but a quote. Progress that is valid and has no warning gets no receipt.
std::optional<Receipt> ask_shop(Shop& shop, const DecodedRequest& decoded, const std::string& user, Timestamp now);

std::string encode_order(const Order& order, Unit unit);
std::string encode_quote(const Quote& quote, Unit unit);
std::string encode_cancel(const Cancel& cancel);
std::string encode_stock(const StockSet& request, Unit unit);
std::string encode_adjust(const StockAdjust& request, Unit unit);
std::string encode_progress(const Progress& progress, Unit job_unit);
std::string encode_command(const Command& command, Unit job_unit = Unit::mm);

/// The keys of a progress message, into an open object.
void write_progress_fields(JsonWriter& json, const Progress& progress, Unit job_unit);

}  // namespace cutplan
