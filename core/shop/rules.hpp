#pragma once

#include <algorithm>
#include <string>

#include "core/shop/transaction.hpp"

// The rules, each as an edit of a transaction. After a receipt that is not `accepted`, the transaction is dropped.
namespace cutplan {

/// Rejects the receipt, for one more cause.
inline void reject(Receipt& receipt, Fault error) {
    receipt.result = Result::rejected;
    receipt.errors.push_back(std::move(error));
}

inline Receipt rejected(Receipt receipt, std::string code, std::string path, std::string message) {
    reject(receipt, {std::move(code), std::move(path), std::move(message)});
    return receipt;
}

inline Receipt duplicate(Receipt receipt) {
    receipt.result = Result::duplicate;
    return receipt;
}

inline constexpr std::size_t most_warnings = 100;

/// Adds a warning, unless it is there already or there are many.
inline void warn(std::vector<Fault>& warnings, Fault warning) {
    if (warnings.size() < most_warnings && std::find(warnings.begin(), warnings.end(), warning) == warnings.end()) {
        warnings.push_back(std::move(warning));
    }
}

// order_rules.cpp
Receipt submit_order(Transaction& shop, const Order& order);
Receipt cancel_order(Transaction& shop, const Cancel& cancel);

// order_state.cpp
/// Derives the order's state from its lines, and logs a change that matters.
void settle_order(Transaction& shop, OrderRecord& order);

// near_material.cpp
/// Warns if there is no stock of the material, but of one that is spelt nearly like it.
void warn_of_near_material(const ShopState& state, const std::string& material, std::string path,
                           std::vector<Fault>& warnings);
void warn_of_near_materials(const ShopState& state, const Order& order, std::vector<Fault>& warnings);

// stock_rules.cpp
Receipt set_stock_levels(Transaction& shop, const StockSet& request);
Receipt adjust_stock(Transaction& shop, const StockAdjust& request);
MaterialStock stock_of(const ShopState& state, const std::string& material);
bool is_standard(const std::vector<Stock>& standard, const std::string& id);
/// Warns if less is left than is reserved.
void warn_of_reservation(const std::string& id, const StockRecord& record, std::string path,
                         std::vector<Fault>& warnings);

// lots.cpp
/// Adds `used` stock pieces to a pattern's lots: its stock falls, and its remnants appear.
void consume_stock(Transaction& shop, ReleasedPlan& plan, std::size_t place, Count used, const std::string& heat,
                   std::vector<Fault>& warnings);
/// Undoes that for a lot, or a part of one, as far as it can.
void return_stock(Transaction& shop, const ReleasedPlan& plan, std::size_t place, const Lot& lot,
                  std::vector<Fault>& warnings);
/// Writes off what the pattern still has to cut.
void write_off_stock(Transaction& shop, const ReleasedPlan& plan, std::size_t place, std::vector<Fault>& warnings);

// booking.cpp
/// Books all that is left of the plan as cut.
void complete_plan(Transaction& shop, PlanId id, const std::string& cause, const std::string& heat = {});

// progress_rules.cpp
Receipt report_progress(Transaction& shop, const Progress& progress);
/// These three take the plan as it was before the transaction.
void correct_counts(Transaction& shop, const ReleasedPlan& plan, const Command& command, Receipt& receipt);
void skip_pattern(Transaction& shop, const ReleasedPlan& plan, const Command& command, Receipt& receipt);
void book_stop(Transaction& shop, const ReleasedPlan& plan, const Command& command, Receipt& receipt);

// machine_rules.cpp
Receipt run_command(Transaction& shop, const Command& command);
/// The plan that the receipt names. Null, and the receipt rejected, unless it went to the machine that it names.
std::shared_ptr<const ReleasedPlan> named_plan(Transaction& shop, Receipt& receipt);

// job.cpp
Job job_of(const ShopState& state, const std::string& machine_id);
/// Whether a job is further in the machine's open plan than the state is, though nothing has cast doubt on that plan.
bool is_ahead(const ShopState& state, const std::string& machine_id, const Job& job);

// recovery.cpp
/// Fills the state from the store, and brings it in line with the settings.
void start_shop(ShopState& state, ShopStore& store, Timestamp now);
/// The second half of that, for settings that have changed.
void follow_settings(Transaction& shop);
/// For a database that may lag behind what the machines were told: plans up to `highest` may have been released.
void guard_against_recutting(Transaction& shop, PlanId highest, bool was_empty, const std::string& evidence);

}  // namespace cutplan
