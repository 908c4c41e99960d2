#include "daemon/clients/controller.hpp"

#include <algorithm>

namespace cutplan {

void Controller::remember(const Fact& fact) {
    const Progress& progress = fact.progress;
    if (fact.kind == Fact::Kind::closed) {
        closed_ = std::max(closed_, progress.plan_id);
        return;
    }
    if (progress.plan_id > plan_id_) {
        plan_id_ = progress.plan_id;
        patterns_.clear();
    }
    Progress& pattern = patterns_.try_emplace(progress.seq, progress).first->second;
    pattern.done = std::max(pattern.done, progress.done);
    if (fact.kind == Fact::Kind::cut) {
        pattern.scrap = progress.scrap;
        last_cut_ = progress;
        unit_ = fact.unit;
    }
}

Count Controller::done(Count seq) const {
    const auto found = patterns_.find(seq);
    return found == patterns_.end() ? 0 : found->second.done;
}

std::optional<Fact> Controller::news_in(const Job& job) const {
    if (job.state != JobState::cut) {
        return job.closed > closed_ ? std::optional{Fact{Fact::Kind::closed, {.plan_id = job.closed}}} : std::nullopt;
    }
    const bool known = job.plan_id == plan_id_ && patterns_.contains(job.seq) && done(job.seq) >= job.done;
    if (known || is_over(job.plan_id)) {
        return std::nullopt;
    }
    return Fact{Fact::Kind::job, {.plan_id = job.plan_id, .seq = job.seq, .done = job.done}};
}

bool Controller::may_cut(const Job& job) const {
    // A job is the lowest unfinished pattern, so once a later one has been seen, this one is finished.
    return job.state == JobState::cut && !is_over(job.plan_id) && patterns_.upper_bound(job.seq) == patterns_.end() &&
           done(job.seq) < job.repeat;
}

Fact Controller::cut(const Job& job, const std::vector<Count>& spoilt) const {
    Progress progress = patterns_.at(job.seq);
    ++progress.done;
    for (std::size_t place = 0; place < spoilt.size(); ++place) {
        const auto same = std::find_if(progress.scrap.begin(), progress.scrap.end(),
                                       [&](const Scrap& scrap) { return scrap.length == job.lengths[place]; });
        if (same != progress.scrap.end()) {
            same->count += spoilt[place];
        } else if (spoilt[place] > 0) {
            progress.scrap.push_back({job.lengths[place], spoilt[place]});
        }
    }
    return {Fact::Kind::cut, progress, job.unit};
}

std::vector<Progress> Controller::unconfirmed(const Job& job) const {
    std::vector<Progress> reports;
    if (is_over(plan_id_)) {
        return reports;
    }
    const bool shows_plan = job.state == JobState::cut && job.plan_id == plan_id_;
    for (const auto& [seq, progress] : patterns_) {
        const bool booked = shows_plan && (seq < job.seq || (seq == job.seq && progress.done <= job.done));
        if (!booked && progress.done > 0) {
            reports.push_back(progress);
        }
    }
    return reports;
}

}  // namespace cutplan
