#include "core/shop/rules.hpp"

namespace cutplan {

Job job_of(const ShopState& state, const std::string& machine_id) {
    const MachineRecord record = state.machine(machine_id);
    Job job{
        .state = record.held ? JobState::held : JobState::idle, .closed = record.closed, .unit = state.settings->unit};
    // Before a hold, which stops the machine too but would leave the recall unanswered.
    if (record.recalled) {
        job.state = JobState::recall;
        job.plan_id = record.latest;
    }
    if (record.recalled || record.held || !record.busy()) {
        return job;
    }
    const ReleasedPlan& released = *state.latest_plans.at(machine_id);
    std::size_t place = 0;
    while (place + 1 < released.progress.size() && released.to_cut(place) == 0) {
        ++place;
    }
    const Pattern& pattern = released.plan->patterns[place];
    job.state = JobState::cut;
    job.plan_id = released.id;
    job.seq = static_cast<Count>(place) + 1;
    job.of = static_cast<Count>(released.progress.size());
    job.material = released.material;
    job.stock = pattern.stock;
    job.stock_length = pattern.stock_length;
    job.repeat = pattern.repeat;
    job.done = released.progress[place].done;
    // A PLC is written for one form of job, so a machine that can slant gets angles with square patterns too.
    const MachineSettings* machine = state.settings->machine(machine_id);
    const bool with_ends = is_slanted(pattern) || (machine != nullptr && machine->limits.max_angle > Angle{});
    for (const Cut& cut : pattern.cuts) {
        job.lengths.push_back(cut.length);
        job.counts.push_back(cut.count);
        if (with_ends) {
            job.ends.push_back(cut.ends);
        }
    }
    job.corrections = released.corrections;
    job.remnant = next_remnant_id(released, place);
    return job;
}

bool is_ahead(const ShopState& state, const std::string& machine_id, const Job& job) {
    const MachineRecord record = state.machine(machine_id);
    if (!record.busy() || record.in_doubt) {
        return false;
    }
    if (job.state != JobState::cut || job.plan_id != record.latest) {
        return std::max(job.closed, job.plan_id - 1) >= record.latest;
    }
    const ReleasedPlan& released = *state.latest_plans.at(machine_id);
    // Only a correction takes a count back.
    if (job.corrections != released.corrections) {
        return job.corrections > released.corrections;
    }
    for (std::size_t place = 0; place < released.progress.size(); ++place) {
        const Count seq = static_cast<Count>(place) + 1;
        if (seq < job.seq ? released.to_cut(place) > 0 : seq == job.seq && job.done > released.progress[place].done) {
            return true;
        }
    }
    return false;
}

}  // namespace cutplan
