#include "daemon/serve/running_shop.hpp"

#include <algorithm>

#include "daemon/serve/log.hpp"

namespace cutplan {
namespace {

void log_event(const Event& event) {
    std::string line = event.kind;
    line += event.order_id.empty() ? "" : " order=" + event.order_id;
    line += event.plan_id == 0 ? "" : " plan=" + std::to_string(event.plan_id);
    line += event.machine.empty() ? "" : " machine=" + event.machine;
    line += event.detail.empty() ? "" : ": " + event.detail;
    static const std::set<std::string> need_a_person{"restored", "plan_withheld", "plan_refused",
                                                     "rejected", "order_blocked", "machine_silent"};
    (need_a_person.contains(event.kind) ? log_warning : log_info)(line);
}

}  // namespace

RunningShop::RunningShop(const Wiring& wiring, Health& health)
    : wiring_{wiring},
      drafter_{wiring},
      intake_{wiring, drafter_, [this](const Receipt& receipt) { link_.send_receipt(receipt); }},
      link_{wiring, intake_, health} {
    // For the live page, which shows the machines while the broker is away too.
    wiring_.steps.run([this] { link_.publish(wiring_.shop.all_topics()); });
}

void RunningShop::follow_changes() {
    Updates updates = wiring_.shop.take_updates();
    const std::vector<Event> events = std::move(updates.events);
    link_.publish(std::move(updates));
    std::for_each(events.begin(), events.end(), log_event);
    if (link_.trusts_database()) {
        drafter_.plan_if_wanted();
    }
}

void RunningShop::reconfigured(const ShopSettings& before) {
    Updates machines;
    for (const ShopSettings* settings : {&before, &wiring_.config.shop}) {
        for (const MachineSettings& machine : settings->machines) {
            machines.jobs.insert(machine.id);
        }
    }
    machines.queues = machines.jobs;
    link_.publish(std::move(machines));
}

void RunningShop::stop() {
    drafter_.stop([this] {
        link_.fall_silent();
        stopper_ = std::jthread{[this] {
            link_.disconnect();
            wiring_.loop.stop();
        }};
    });
}

}  // namespace cutplan
