#include <algorithm>
#include <cstdlib>

#include "core/model/length_text.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

/// The receipt, rejected unless the plan it names was released to the machine it names.
Receipt with_plan_checked(Transaction& shop, Receipt receipt) {
    const std::string name = "plan " + std::to_string(*receipt.plan_id);
    const auto plan = shop.plan(*receipt.plan_id);
    if (!plan) {
        return rejected(std::move(receipt), "unknown_plan", "plan_id", "there is no " + name);
    }
    if (plan->machine != receipt.machine) {
        return rejected(std::move(receipt), "wrong_machine", "plan_id", name + " was released to " + plan->machine);
    }
    return receipt;
}

std::size_t nearest_cut(const Pattern& pattern, Length length) {
    const auto nearest = std::min_element(pattern.cuts.begin(), pattern.cuts.end(), [&](const Cut& a, const Cut& b) {
        return std::abs((a.length - length).nm()) < std::abs((b.length - length).nm());
    });
    return static_cast<std::size_t>(nearest - pattern.cuts.begin());
}

bool brings_news(const PatternProgress& reported, const PatternProgress& known) {
    return reported.done > known.done ||
           !std::equal(reported.scrap.begin(), reported.scrap.end(), known.scrap.begin(), std::less_equal{});
}

void set_held(Transaction& shop, const std::string& machine, bool held, const std::string& cause) {
    if (shop.machine(machine).held != held) {
        shop.edit_machine(machine).held = held;
        shop.log({.kind = held ? "machine_held" : "machine_resumed", .machine = machine, .detail = cause});
    }
}

Receipt hold_or_resume(Transaction& shop, const Command& command, Receipt receipt) {
    const MachineRecord machine = shop.machine(command.machine);
    if (command.action == Action::resume && machine.in_doubt) {
        return rejected(std::move(receipt), "restored", "command",
                        "the database was restored, and plan " + std::to_string(machine.latest) +
                            " may have been cut since; complete or abort it first");
    }
    set_held(shop, command.machine, command.action == Action::hold, "by command");
    return receipt;
}

Receipt end_plan(Transaction& shop, const Command& command, Receipt receipt) {
    if (!command.plan_id) {
        return rejected(std::move(receipt), "missing", "plan_id",
                        std::string{action_name(command.action)} + " needs a plan_id");
    }
    receipt = with_plan_checked(shop, std::move(receipt));
    if (receipt.result == Result::rejected) {
        return receipt;
    }
    const auto plan = shop.plan(*command.plan_id);
    const std::string name = "plan " + std::to_string(plan->id);
    if (plan->ended()) {
        receipt.warnings.push_back(
            {"already_ended", "plan_id", name + " is already " + std::string{state_name(plan->state)}});
    } else if (command.action == Action::complete) {
        complete_plan(shop, plan->id, "by command");
    } else {
        abort_plan(shop, plan->id);
        set_held(shop, command.machine, true, name + " was aborted");
    }
    return receipt;
}

}  // namespace

Receipt report_progress(Transaction& shop, const Progress& progress) {
    Receipt receipt = with_plan_checked(shop, {.machine = progress.machine, .plan_id = progress.plan_id});
    if (receipt.result == Result::rejected) {
        return receipt;
    }
    const auto plan = shop.plan(progress.plan_id);
    if (progress.seq < 1 || progress.seq > static_cast<Count>(plan->progress.size())) {
        return rejected(receipt, "unknown_pattern", "seq",
                        "the plan has patterns 1 to " + std::to_string(plan->progress.size()));
    }
    const auto place = static_cast<std::size_t>(progress.seq - 1);
    const Pattern& pattern = plan->plan->patterns[place];
    if (progress.done < 0 || progress.done > pattern.repeat) {
        return rejected(receipt, "out_of_range", "done", "the pattern's repeat is " + std::to_string(pattern.repeat));
    }
    PatternProgress reported{.done = progress.done, .scrap = std::vector<Count>(pattern.cuts.size())};
    for (std::size_t entry = 0; entry < progress.scrap.size(); ++entry) {
        const Scrap& scrap = progress.scrap[entry];
        const std::size_t cut = nearest_cut(pattern, scrap.length);
        const Count pieces = pattern.cuts[cut].count * pattern.repeat;
        if (scrap.count < 0 || scrap.count > pieces - reported.scrap[cut]) {
            return rejected(receipt, "out_of_range", "scrap[" + std::to_string(entry) + "].count",
                            "the pattern makes only " + std::to_string(pieces) + " x " +
                                readable_text(pattern.cuts[cut].length, shop.settings().unit));
        }
        reported.scrap[cut] += scrap.count;
    }
    if (!brings_news(reported, plan->progress[place])) {
        return receipt;
    }
    if (plan->state == PlanState::aborted) {
        shop.log({.kind = "late_progress",
                  .plan_id = plan->id,
                  .machine = plan->machine,
                  .detail = "seq " + std::to_string(progress.seq) + ", done " + std::to_string(progress.done)});
    }
    book_progress(shop, plan->id, place, reported);
    if (!shop.machine(progress.machine).busy()) {
        dispatch(shop);
    }
    return receipt;
}

Receipt run_command(Transaction& shop, const Command& command) {
    Receipt receipt{.request_id = command.request_id, .machine = command.machine, .plan_id = command.plan_id};
    if (!shop.is_new_request({"machine " + command.machine, command.request_id})) {
        return duplicate(receipt);
    }
    if (shop.settings().machine(command.machine) == nullptr && !shop.state().machines.contains(command.machine)) {
        return rejected(receipt, "unknown_machine", "", "no machine " + command.machine + " is configured");
    }
    const bool names_plan = command.action == Action::abort || command.action == Action::complete;
    receipt = names_plan ? end_plan(shop, command, receipt) : hold_or_resume(shop, command, receipt);
    if (receipt.result == Result::accepted) {
        dispatch(shop);
    }
    return receipt;
}

}  // namespace cutplan
