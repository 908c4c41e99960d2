#pragma once

#include <string>

#include "core/shop/transaction.hpp"

// The rules, each as an edit of a transaction. After a receipt that is not `accepted`, the transaction is dropped.
namespace cutplan {

/// The receipt, rejected for one more cause.
inline Receipt rejected(Receipt receipt, std::string code, std::string path, std::string message) {
    receipt.result = Result::rejected;
    receipt.errors.push_back({std::move(code), std::move(path), std::move(message)});
    return receipt;
}

inline Receipt duplicate(Receipt receipt) {
    receipt.result = Result::duplicate;
    return receipt;
}

// order_rules.cpp
Receipt submit_order(Transaction& shop, const Order& order);
Receipt cancel_order(Transaction& shop, const Cancel& cancel);
/// Derives the order's state from its lines, and logs a change that matters.
void settle_order(Transaction& shop, OrderRecord& order);

// stock_rules.cpp
Receipt set_stock_levels(Transaction& shop, const StockSet& request);
/// Books `used` more repeats of a pattern: its stock is consumed, and its remnants appear.
void consume_stock(Transaction& shop, const ReleasedPlan& plan, std::size_t place, Count used);
void free_stock(Transaction& shop, const ReleasedPlan& plan);

// booking.cpp
/// Raises a pattern's counts to these, and completes the plan with its last pattern.
void book_progress(Transaction& shop, PlanId id, std::size_t place, const PatternProgress& reported);
void complete_plan(Transaction& shop, PlanId id, const std::string& cause);
void abort_plan(Transaction& shop, PlanId id);

// machine_rules.cpp
Receipt report_progress(Transaction& shop, const Progress& progress);
Receipt run_command(Transaction& shop, const Command& command);

// release.cpp
/// Whether today's open demand and free stock still cover the draft on that machine.
bool is_current(Transaction& shop, const Draft& draft, const std::string& machine);
void release_draft(Transaction& shop, const Draft& draft, const MachineSettings& machine);

// dispatch.cpp
DraftTask begin_drafting(Transaction& shop, const std::string& material);
void end_drafting(Transaction& shop, const DraftResult& result);
/// Gives each free machine its next plan, if there is one.
void dispatch(Transaction& shop);

// recovery.cpp
/// Fills the state from the store, and brings it in line with the settings.
void start_shop(ShopState& state, ShopStore& store, Timestamp now);
/// For a database that may lag behind what the machines were told: plans up to `highest` may have been released.
void guard_against_recutting(Transaction& shop, PlanId highest, bool was_empty, const std::string& evidence);

}  // namespace cutplan
