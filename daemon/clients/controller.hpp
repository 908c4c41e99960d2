#pragma once

#include <map>
#include <optional>
#include <vector>

#include "core/shop/states.hpp"

namespace cutplan {

/// Something that a controller must still know after a restart.
struct Fact {
    enum class Kind {
        /// A job has shown `progress`: a later plan or pattern, a correction, or more done than was counted here.
        job,
        /// Every plan up to `progress.plan_id` has ended.
        closed,
        /// One more stock piece is cut, which brings its pattern to `progress`.
        cut,
        /// The machine has stopped on `progress.plan_id` for a recall, and never goes on with it.
        stopped,
        /// `progress` is the report of the latest cut. It stands for the cuts that `summary` leaves out.
        last_cut
    };
    Kind kind = Kind::job;
    Progress progress{};
    /// Of the job that was cut.
    Unit unit = Unit::mm;
};

/// The rules that keep a controller from cutting anything twice, as docs/plc.md states them. It does no I/O: the
/// caller stores each fact before it lets the controller `remember` it, and replays the facts after a restart.
class Controller {
public:
    void remember(const Fact& fact);
    /// The fewest facts that give a new controller all that this one knows.
    [[nodiscard]] std::vector<Fact> summary() const;

    /// What is new in a job, if anything. Ask about a recall only once no stock piece is in hand.
    [[nodiscard]] std::optional<Fact> news_in(const Job& job) const;
    /// A broker can come back with an old retained job, so one for a plan that is over must never be cut.
    [[nodiscard]] bool is_over(PlanId plan_id) const { return plan_id < plan_id_ || plan_id <= closed_; }
    /// Whether another stock piece is to be cut for a job that has no news left.
    [[nodiscard]] bool may_cut(const Job& job) const;
    /// The count for a pattern of the current plan.
    [[nodiscard]] Count done(Count seq) const;
    /// The fact of cutting it, with `spoilt` pieces of each of the job's lengths.
    [[nodiscard]] Fact cut(const Job& job, const std::vector<Count>& spoilt) const;

    /// The reports that the job does not show to be booked.
    [[nodiscard]] std::vector<Progress> unconfirmed(const Job& job) const;
    /// The answer to a recall, until a job shows that its plan has ended.
    [[nodiscard]] std::optional<Command> unconfirmed_stop() const;
    /// An abort ends a plan without showing whether this report was booked, so it is sent once more then.
    [[nodiscard]] const std::optional<Progress>& last_cut() const { return last_cut_; }
    /// The unit of the job that was cut last, to report its scrap in once that job has gone.
    [[nodiscard]] Unit unit() const { return unit_; }

private:
    [[nodiscard]] bool is_outdated(const Job& job) const;
    void take_correction(const Progress& shown);

    /// The highest seen.
    PlanId plan_id_ = 0;
    PlanId closed_ = 0;
    // Of that plan.
    Count corrections_ = 0;
    bool stopped_ = false;
    /// By `seq`.
    std::map<Count, Progress> patterns_;
    std::optional<Progress> last_cut_;
    Unit unit_ = Unit::mm;
};

}  // namespace cutplan
