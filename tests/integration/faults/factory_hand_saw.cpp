#include "tests/integration/faults/factory_hand_saw.hpp"

namespace cutplan::test {

void HandSaw::take_receipt(const std::string& request_id) {
    if (awaits_receipt() && command_["request_id"] == request_id) {
        command_ = nullptr;
    }
}

void HandSaw::work() {
    const auto now = std::chrono::steady_clock::now();
    const bool may_repeat = now >= repeat_at_;
    if (may_repeat) {
        repeat_at_ = now + std::chrono::milliseconds{300};
    }
    if (awaits_receipt()) {
        if (may_repeat) {
            peer_.publish("machines/hand-saw/command", command_.dump());
        }
        return;
    }
    if (!job_.contains("plan_id")) {
        return;
    }
    Plan& plan = plans_[job_["plan_id"]];
    if (plan.stopped) {
        return;
    }
    if (job_["state"] == "recall") {
        plan.stopped = true;
        send("stopped", {{"done", plan.counts}, {"corrections", plan.corrections}});
    } else if (job_["corrections"] >= plan.corrections && !plan.skipped.contains(job_["seq"])) {
        work_on(plan, may_repeat);
    }
}

void HandSaw::work_on(Plan& plan, bool may_repeat) {
    plan.counts.resize(job_["of"]);
    const int seq = job_["seq"];
    int& count = plan.counts.at(static_cast<std::size_t>(seq) - 1);
    if (job_["done"] != count) {
        if (may_repeat) {
            report(count);
        }
        return;
    }
    // The first two are certain, so that even a short run has one of each.
    const auto chance = sent("correct") == 0 ? 0 : sent("skip") == 0 ? 1 : random_() % 6;
    if (chance == 0) {
        report(job_["repeat"]);
        ++plan.corrections;
        send("correct", {{"seq", seq}, {"done", count}});
    } else if (chance == 1) {
        plan.skipped.insert(seq);
        send("skip", {{"seq", seq}, {"done", count}, {"reason", "bent"}, {"corrections", plan.corrections}});
    } else {
        cuts_.push_back(job_);
        report(++count);
    }
}

void HandSaw::report(int done) {
    const Json progress{
        {"plan_id", job_["plan_id"]}, {"seq", job_["seq"]}, {"done", done}, {"corrections", job_["corrections"]}};
    peer_.publish("machines/hand-saw/progress", progress.dump());
}

void HandSaw::send(const std::string& command, Json keys) {
    command_ = std::move(keys);
    command_.update({{"request_id", command + "-" + std::to_string(++sent_[command])},
                     {"command", command},
                     {"plan_id", job_["plan_id"]}});
    peer_.publish("machines/hand-saw/command", command_.dump());
}

}  // namespace cutplan::test
