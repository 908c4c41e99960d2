#include "core/shop/transaction.hpp"

#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

template <typename Key, typename Value>
Value& staged_copy(std::map<Key, Value>& staged, const std::map<Key, Value>& stored, const Key& key) {
    const auto [entry, is_new] = staged.try_emplace(key);
    if (const auto found = stored.find(key); is_new && found != stored.end()) {
        entry->second = found->second;
    }
    return entry->second;
}

template <typename Key, typename Value>
const Value* staged_or_stored(const std::map<Key, Value>& staged, const std::map<Key, Value>& stored, const Key& key) {
    for (const auto* source : {&staged, &stored}) {
        if (const auto found = source->find(key); found != source->end()) {
            return &found->second;
        }
    }
    return nullptr;
}

template <typename Record>
std::shared_ptr<const Record> shared_or_null(std::optional<Record> record) {
    return record ? std::make_shared<const Record>(std::move(*record)) : nullptr;
}

template <typename Key, typename Record>
Record& begin_edit(std::map<Key, Edit<Record>>& edits, const Key& key, const std::shared_ptr<const Record>& present) {
    if (!present) {
        throw StoreError{StoreError::Kind::corrupt, "the database lacks an order or plan that it refers to"};
    }
    Edit<Record>& edit = edits[key];
    if (!edit.after) {
        edit = {present, std::make_shared<Record>(*present)};
    }
    return *edit.after;
}

bool is_unchanged(const OrderRecord& before, const OrderRecord& after) {
    return before.order == after.order && before.state == after.state && before.block == after.block &&
           before.lines == after.lines && before.tallies == after.tallies && before.plans == after.plans &&
           before.ready_at == after.ready_at && before.late == after.late && before.late_reason == after.late_reason;
}

}  // namespace

Transaction::Transaction(ShopState& state, ShopStore& store, Timestamp now, std::string user)
    : state_{state}, store_{store}, now_{now}, user_{std::move(user)}, last_number_{state.last_number} {}

std::string Transaction::day_of(Timestamp time) const {
    return date_text(time, settings().time_zone);
}

OrderPtr Transaction::order(const std::string& id) {
    if (const auto edited = changes_.orders.find(id); edited != changes_.orders.end()) {
        return edited->second.after;
    }
    if (const auto open = state_.orders.find(id); open != state_.orders.end()) {
        return open->second;
    }
    const auto [fetched, is_new] = fetched_orders_.try_emplace(id);
    if (is_new) {
        fetched->second = shared_or_null(store_.find_order(id));
    }
    return fetched->second;
}

OrderRecord& Transaction::edit_order(const std::string& id) {
    return begin_edit(changes_.orders, id, order(id));
}

OrderRecord& Transaction::add_order(std::shared_ptr<const Order> order) {
    auto& record = changes_.orders[order->id].after;
    record = std::make_shared<OrderRecord>(
        OrderRecord{.number = ++last_number_, .order = std::move(order), .received_at = now_});
    record->share_out();
    return *record;
}

std::shared_ptr<const ReleasedPlan> Transaction::plan(PlanId id) {
    if (const auto edited = changes_.plans.find(id); edited != changes_.plans.end()) {
        return edited->second.after;
    }
    for (const auto& [machine, latest] : state_.latest_plans) {
        if (latest->id == id) {
            return latest;
        }
    }
    const auto [fetched, is_new] = fetched_plans_.try_emplace(id);
    if (is_new) {
        fetched->second = shared_or_null(store_.find_plan(id));
    }
    return fetched->second;
}

ReleasedPlan& Transaction::edit_plan(PlanId id) {
    return begin_edit(changes_.plans, id, plan(id));
}

ReleasedPlan& Transaction::add_plan(ReleasedPlan plan) {
    plan.id = last_plan_id() + 1;
    changes_.last_plan_id = plan.id;
    auto& added = changes_.plans[plan.id].after;
    added = std::make_shared<ReleasedPlan>(std::move(plan));
    return *added;
}

const StockRecord* Transaction::stock(const StockKey& key) const {
    const StockRecord* record = staged_or_stored(changes_.stock, state_.stock, key);
    return record != nullptr && record->gone() ? nullptr : record;
}

StockRecord& Transaction::edit_stock(const StockKey& key) {
    return staged_copy(changes_.stock, state_.stock, key);
}

MachineRecord Transaction::machine(const std::string& id) const {
    const MachineRecord* record = staged_or_stored(changes_.machines, state_.machines, id);
    return record != nullptr ? *record : MachineRecord{};
}

MachineRecord& Transaction::edit_machine(const std::string& id) {
    return staged_copy(changes_.machines, state_.machines, id);
}

bool Transaction::is_new_request(RequestKey key) {
    if (store_.has_request(key)) {
        return false;
    }
    changes_.request = std::move(key);
    return true;
}

void Transaction::log(Event event) {
    event.at = now_;
    event.user = user_;
    changes_.events.emplace(++last_number_, std::move(event));
}

void Transaction::commit() {
    for (auto entry = changes_.orders.begin(); entry != changes_.orders.end();) {
        const Edit<OrderRecord>& edit = entry->second;
        settle_order(*this, *edit.after);
        entry = edit.before && is_unchanged(*edit.before, *edit.after) ? changes_.orders.erase(entry) : ++entry;
    }
    if (!changes_.empty()) {
        store_.commit(changes_);
    }
    state_.last_number = last_number_;
    state_.apply(changes_);
}

}  // namespace cutplan
