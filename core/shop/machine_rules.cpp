#include "core/shop/booking.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

void set_held(Transaction& shop, const std::string& machine, bool held, const std::string& cause) {
    if (shop.machine(machine).held != held) {
        shop.edit_machine(machine).held = held;
        shop.log({.kind = held ? "machine_held" : "machine_resumed", .machine = machine, .detail = cause});
    }
}

void hold_or_resume(Transaction& shop, const Command& command, Receipt& receipt) {
    const MachineRecord machine = shop.machine(command.machine);
    if (command.action == Action::resume && machine.in_doubt) {
        reject(receipt, {"restored", "command",
                         "the database was restored, and plan " + std::to_string(machine.latest) +
                             " may have been cut since; complete or abort it first"});
    } else {
        set_held(shop, command.machine, command.action == Action::hold, "by command");
    }
}

void abort_and_hold(Transaction& shop, const ReleasedPlan& plan) {
    Bookkeeper bookkeeper{shop, plan.id};
    bookkeeper.abort("by command");
    bookkeeper.finish();
    set_held(shop, plan.machine, true, "plan " + std::to_string(plan.id) + " was aborted");
}

void act_on_plan(Transaction& shop, const Command& command, Receipt& receipt) {
    if (!command.plan_id) {
        reject(receipt, {"missing", "plan_id", std::string{action_name(command.action)} + " needs a plan_id"});
        return;
    }
    const auto plan = named_plan(shop, receipt);
    if (!plan) {
        return;
    }
    if (command.action == Action::correct) {
        correct_counts(shop, *plan, command, receipt);
        return;
    }
    if (plan->ended()) {
        warn(receipt.warnings,
             {"already_ended", "plan_id",
              "plan " + std::to_string(plan->id) + " is already " + std::string{state_name(plan->state)}});
    }
    if (command.action == Action::skip) {
        skip_pattern(shop, *plan, command, receipt);
    } else if (command.action == Action::stopped) {
        book_stop(shop, *plan, command, receipt);
    } else if (!plan->ended() && command.action == Action::complete) {
        complete_plan(shop, plan->id, "by command", command.heat);
    } else if (!plan->ended()) {
        abort_and_hold(shop, *plan);
    }
}

}  // namespace

std::shared_ptr<const ReleasedPlan> named_plan(Transaction& shop, Receipt& receipt) {
    const std::string name = "plan " + std::to_string(receipt.plan_id.value_or(0));
    auto plan = shop.plan(receipt.plan_id.value_or(0));
    if (!plan) {
        reject(receipt, {"unknown_plan", "plan_id", "there is no " + name});
    } else if (plan->machine != receipt.machine) {
        reject(receipt, {"wrong_machine", "plan_id", name + " was released to " + plan->machine});
        plan.reset();
    }
    return plan;
}

Receipt run_command(Transaction& shop, const Command& command) {
    Receipt receipt{.request_id = command.request_id, .machine = command.machine, .plan_id = command.plan_id};
    if (!shop.is_new_request({"machine " + command.machine, command.request_id})) {
        return duplicate(receipt);
    }
    if (shop.settings().machine(command.machine) == nullptr && !shop.state().machines.contains(command.machine)) {
        return rejected(receipt, "unknown_machine", "", "no machine " + command.machine + " is configured");
    }
    if (command.action == Action::hold || command.action == Action::resume) {
        hold_or_resume(shop, command, receipt);
    } else {
        act_on_plan(shop, command, receipt);
    }
    return receipt;
}

}  // namespace cutplan
