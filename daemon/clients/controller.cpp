#include "daemon/clients/controller.hpp"

#include <algorithm>

namespace cutplan {

void Controller::remember(const Fact& fact) {
    const Progress& progress = fact.progress;
    if (fact.kind == Fact::Kind::closed) {
        closed_ = std::max(closed_, progress.plan_id);
        return;
    }
    if (fact.kind == Fact::Kind::cut || fact.kind == Fact::Kind::last_cut) {
        last_cut_ = progress;
        unit_ = fact.unit;
    }
    if (fact.kind == Fact::Kind::last_cut) {
        return;
    }
    if (progress.plan_id > plan_id_) {
        plan_id_ = progress.plan_id;
        corrections_ = 0;
        stopped_ = false;
        patterns_.clear();
    }
    if (fact.kind == Fact::Kind::stopped) {
        stopped_ = true;
        return;
    }
    if (progress.corrections > corrections_) {
        take_correction(progress);
    }
    Progress& pattern = patterns_.try_emplace(progress.seq, progress).first->second;
    pattern.done = std::max(pattern.done, progress.done);
    if (fact.kind == Fact::Kind::cut) {
        pattern.scrap = progress.scrap;
    }
}

/// A job does not say which pattern was corrected, so every count is taken anew from the jobs. Nor does it show the
/// scrap, so the machine's own figure stays: without it, further scrap would go unbooked.
void Controller::take_correction(const Progress& shown) {
    corrections_ = shown.corrections;
    Progress pattern = shown;
    if (const auto own = patterns_.find(shown.seq); own != patterns_.end()) {
        pattern.scrap = own->second.scrap;
    }
    patterns_ = {{shown.seq, pattern}};
    if (last_cut_ && last_cut_->plan_id == plan_id_ && last_cut_->corrections < corrections_) {
        last_cut_.reset();
    }
}

std::vector<Fact> Controller::summary() const {
    std::vector<Fact> facts;
    if (closed_ > 0) {
        facts.push_back({Fact::Kind::closed, {.plan_id = closed_}});
    }
    for (const auto& pattern : patterns_) {
        facts.push_back({Fact::Kind::job, pattern.second, unit_});
    }
    if (stopped_) {
        facts.push_back({Fact::Kind::stopped, {.plan_id = plan_id_}});
    }
    if (last_cut_) {
        facts.push_back({Fact::Kind::last_cut, *last_cut_, unit_});
    }
    return facts;
}

bool Controller::is_outdated(const Job& job) const {
    return is_over(job.plan_id) || (job.plan_id == plan_id_ && (stopped_ || job.corrections < corrections_));
}

Count Controller::done(Count seq) const {
    const auto found = patterns_.find(seq);
    return found == patterns_.end() ? 0 : found->second.done;
}

std::optional<Fact> Controller::news_in(const Job& job) const {
    if (job.state == JobState::recall) {
        const bool answered = is_over(job.plan_id) || (job.plan_id == plan_id_ && stopped_);
        return answered ? std::nullopt : std::optional{Fact{Fact::Kind::stopped, {.plan_id = job.plan_id}}};
    }
    if (job.state != JobState::cut) {
        return job.closed > closed_ ? std::optional{Fact{Fact::Kind::closed, {.plan_id = job.closed}}} : std::nullopt;
    }
    const bool known = job.plan_id == plan_id_ && job.corrections == corrections_ && patterns_.contains(job.seq) &&
                       done(job.seq) >= job.done;
    if (known || is_outdated(job)) {
        return std::nullopt;
    }
    return Fact{Fact::Kind::job,
                {.plan_id = job.plan_id, .seq = job.seq, .done = job.done, .corrections = job.corrections}};
}

bool Controller::may_cut(const Job& job) const {
    // A job is the lowest unfinished pattern, so once a later one has been seen, this one is finished.
    return job.state == JobState::cut && !is_outdated(job) && patterns_.upper_bound(job.seq) == patterns_.end() &&
           done(job.seq) < job.repeat;
}

Fact Controller::cut(const Job& job, const std::vector<Count>& spoilt) const {
    Progress progress = patterns_.at(job.seq);
    ++progress.done;
    for (std::size_t place = 0; place < spoilt.size(); ++place) {
        // With angles, one length can be several pieces.
        const auto cut = job.ends.empty() ? std::nullopt : std::optional{static_cast<Count>(place) + 1};
        const auto same = std::find_if(progress.scrap.begin(), progress.scrap.end(), [&](const Scrap& scrap) {
            return scrap.length == job.lengths[place] && scrap.cut == cut;
        });
        if (same != progress.scrap.end()) {
            same->count += spoilt[place];
        } else if (spoilt[place] > 0) {
            progress.scrap.push_back({job.lengths[place], spoilt[place], cut});
        }
    }
    return {Fact::Kind::cut, progress, job.unit};
}

std::vector<Progress> Controller::unconfirmed(const Job& job) const {
    std::vector<Progress> reports;
    if (is_over(plan_id_)) {
        return reports;
    }
    const bool shows_plan = job.state == JobState::cut && job.plan_id == plan_id_ && job.corrections == corrections_;
    for (const auto& [seq, progress] : patterns_) {
        const bool booked = shows_plan && (seq < job.seq || (seq == job.seq && progress.done <= job.done));
        if (!booked && progress.done > 0) {
            reports.push_back(progress);
        }
    }
    return reports;
}

std::optional<Command> Controller::unconfirmed_stop() const {
    if (!stopped_ || is_over(plan_id_)) {
        return std::nullopt;
    }
    // A plan is stopped once, so its id makes every repeat a duplicate, also after a restart.
    Command command{.request_id = "stopped-" + std::to_string(plan_id_),
                    .action = Action::stopped,
                    .plan_id = plan_id_,
                    .corrections = corrections_};
    for (Count seq = 1; !patterns_.empty() && seq <= patterns_.rbegin()->first; ++seq) {
        command.done_by_seq.push_back(done(seq));
    }
    return command;
}

}  // namespace cutplan
