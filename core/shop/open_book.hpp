#pragma once

#include <unordered_map>

#include "core/shop/drafting.hpp"
#include "core/shop/supply.hpp"

namespace cutplan {

/// A task as the scheduler takes it, and what is needed to read its answer.
struct OpenBook {
    Book book{};
    /// One for each of the book's orders.
    std::vector<std::shared_ptr<const OrderRecord>> records{};
    /// Places in the book, by order id.
    std::unordered_map<std::string_view, std::size_t> places{};
    std::map<std::string, Supply> supplies{};
    /// The places of orders with pieces in the plan of a held machine.
    std::set<std::size_t> held_up{};
    /// Materials that are left out of the book because scheduling them fails, with the cause.
    std::map<std::string, std::string> failed{};
};

/// `start` is what the task's agenda has left.
OpenBook open_book_of(const DraftTask& task, const Schedule& start);

struct Attempt {
    Schedule schedule{};
    std::string trouble{};
};
/// Schedules the book at the task's depth. It does not throw for a scheduler that does.
Attempt schedule_book(OpenBook& open, const DraftTask& task, const Schedule& start, const DraftOptions& options,
                      const Scheduler& scheduler);

/// One for each of the book's orders.
std::vector<Estimate> estimates_of(const OpenBook& open, const DraftTask& task, const Schedule& schedule);

}  // namespace cutplan
