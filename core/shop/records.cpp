#include "core/shop/records.hpp"

#include <algorithm>

namespace cutplan {
namespace {

/// Moves as much as there is of `spare` into `amount`, up to `most`.
void fill_from(Count& spare, Count& amount, Count most) {
    const Count moved = std::clamp<Count>(most - amount, 0, spare);
    amount += moved;
    spare -= moved;
}

/// The pieces of one material, length and ends that no line has taken yet.
struct SparePieces {
    Tally pieces{};
    /// The line that shows what is beyond every quantity.
    std::optional<std::size_t> excess_line{};
};

}  // namespace

Count OrderRecord::open(std::size_t line) const {
    const bool closed = cancelled() || (state == OrderState::completed && lines[line].outlook.exhausted);
    return closed ? 0 : std::max<Count>(0, order->lines[line].quantity - lines[line].released);
}

Count OrderRecord::least(std::size_t line) const {
    return std::clamp<Count>(order->least_for(order->lines[line]) - lines[line].released, 0, open(line));
}

std::optional<Delay> OrderRecord::why_late() const {
    if (!late || finished()) {
        return std::nullopt;
    }
    if (block) {
        const bool lacks_stock = block->reason == Reason::out_of_stock || block->reason == Reason::too_long;
        return lacks_stock ? Delay::stock : Delay::machine_limits;
    }
    return late_reason.value_or(Delay::capacity);
}

Count OrderRecord::allowed(std::size_t line, const Surplus& shop_surplus) const {
    const OrderLine& wanted = order->lines[line];
    const Count most = wanted.max_quantity.value_or(order->surplus.value_or(shop_surplus).most_for(wanted.quantity));
    return most >= unlimited ? unlimited : std::max(open(line), most - lines[line].released);
}

Urgency OrderRecord::urgency() const {
    return {-Wide{order->priority}, order->due_at.value_or(Timestamp::max()), number};
}

OrderStatus OrderRecord::status() const {
    OrderStatus status{order->id, order->revision, state, block, {}, plans, order->due, ready_at, late, why_late()};
    status.lines.reserve(lines.size());
    for (std::size_t line = 0; line < lines.size(); ++line) {
        const OrderLine& wanted = order->lines[line];
        const LineRecord& kept = lines[line];
        status.lines.push_back({wanted.id, wanted.quantity, kept.released, kept.cut, kept.outlook.block});
    }
    return status;
}

void OrderRecord::share_out() {
    lines.resize(order->lines.size());
    if (tallies.empty()) {
        return;
    }
    std::vector<Count> earlier;
    earlier.reserve(lines.size());
    for (const LineRecord& line : lines) {
        earlier.push_back(line.released);
    }
    std::map<std::pair<std::string_view, Piece>, SparePieces> spare;
    for (const auto& [key, tally] : tallies) {
        Tally& pieces = spare[{key.material, key.piece}].pieces;
        pieces.released += tally.released;
        pieces.cut += tally.cut;
    }
    const auto each_line = [&](const auto& step) {
        for (std::size_t line = 0; line < lines.size(); ++line) {
            step(line, order->lines[line], spare[{order->lines[line].material, order->lines[line].piece()}]);
        }
    };
    // A line first takes the pieces released in its own name, then any others of the same material and piece.
    each_line([&](std::size_t line, const OrderLine& wanted, SparePieces& left) {
        const auto found = tallies.find({wanted.material, wanted.piece(), wanted.id});
        const Tally own = found == tallies.end() ? Tally{} : found->second;
        lines[line].released = std::min(own.released, wanted.quantity);
        lines[line].cut = std::min(own.cut, wanted.quantity);
        left.pieces.released -= lines[line].released;
        left.pieces.cut -= lines[line].cut;
        if (!left.excess_line || own.released > wanted.quantity) {
            left.excess_line = line;
        }
    });
    each_line([&](std::size_t line, const OrderLine& wanted, SparePieces& left) {
        fill_from(left.pieces.released, lines[line].released, wanted.quantity);
        fill_from(left.pieces.cut, lines[line].cut, lines[line].released);
    });
    each_line([&](std::size_t line, const OrderLine& /*wanted*/, SparePieces& left) {
        if (left.excess_line == line) {
            lines[line].released += left.pieces.released;
            lines[line].cut += left.pieces.cut;
        }
        if (lines[line].released < earlier[line]) {
            lines[line].outlook.exhausted = false;
        }
    });
}

std::vector<Booking> book_cut(const Cut& cut, Count done, Count scrap, bool dropped) {
    const Count made = cut.count * done;
    Count unplaced = scrap;
    std::vector<Booking> bookings(cut.lines.size());
    for (std::size_t share = bookings.size(); share-- > 0;) {
        fill_from(unplaced, bookings[share].scrap, cut.lines[share].surplus);
    }
    for (std::size_t share = bookings.size(); share-- > 0;) {
        fill_from(unplaced, bookings[share].scrap, cut.lines[share].quantity);
    }
    Count good = std::max<Count>(0, made - scrap);
    for (std::size_t share = 0; share < bookings.size(); ++share) {
        Booking& booking = bookings[share];
        const Count expected = cut.lines[share].quantity - booking.scrap;
        fill_from(good, booking.cut, expected);
        booking.released = dropped ? booking.cut : expected;
    }
    return bookings;
}

}  // namespace cutplan
