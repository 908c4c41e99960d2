#include "core/solver/sequence/next_runs.hpp"

#include <cmath>
#include <numeric>

#include "core/solver/base/tuning.hpp"
#include "core/solver/pattern/rules.hpp"

namespace cutplan::solver {
namespace {

constexpr Count most_counts_to_try = 12;

}  // namespace

NextRuns::NextRuns(const Part& part, const StackFrame& frame, const Burdens& burdens, FreshNeeds& fresh, Random& random)
    : part_{part},
      frame_{frame},
      burdens_{burdens},
      fresh_{fresh},
      random_{random},
      salt_{random.next()},
      sources_(part.sources.size()),
      is_in_run_(part.needs.size()) {
    for (int index = 0; index < std::ssize(part.needs); ++index) {
        const Need& need = part.needs[index];
        const auto size = static_cast<double>(need.size);
        fresh_left_.push_back(frame.open_before[index] ? -1 : need.least);
        best_rate_ = {need.worth.material / size, std::max(best_rate_.dual, need.worth.dual / size)};
        material_rate_ += burdens.material(index) / size / static_cast<double>(part.needs.size());
    }
    std::iota(sources_.begin(), sources_.end(), 0);
    std::ranges::stable_sort(sources_, std::greater<>{}, [&](int source) { return part.sources[source].available; });
}

std::vector<NextRun>& NextRuns::after(const Stage& stage, const Request& request, Budget& budget) {
    stage_ = &stage;
    request_ = request;
    bearable_ = stage.slack + Worth{request.leeway, request.leeway};
    best_.clear();
    work_ = 100;
    choose_partners();
    const bool must_find = request.least_gain == -HUGE_VAL;
    for (std::size_t turn = 0, tried = 0; turn < sources_.size(); ++turn, work_ += 1) {
        if (tried >= tuning.sources_to_try && !(must_find && best_.empty())) {
            break;
        }
        if (turn > 0) {
            std::swap(sources_[turn], sources_[random_.between(turn, sources_.size() - 1)]);
        }
        if (stage.left[part_.needs.size() + sources_[turn]] >= part_.min_repeat) {
            try_source(sources_[turn]);
            ++tried;
        }
    }
    budget.spend(work_);
    return best_;
}

void NextRuns::choose_partners() {
    partners_ = stage_->open;
    random_.shuffle(partners_);
    const std::vector<int>& fresh = fresh_.all();
    const std::size_t wanted = partners_.size() + (stage_->stacks < frame_.limit ? tuning.fresh_partners : 0);
    for (std::size_t turn = 0; turn < fresh.size() && partners_.size() < wanted; ++turn) {
        // A walk from a place at random finds the last fresh need, too.
        std::size_t place = random_.below(fresh.size());
        for (std::size_t steps = fresh.size(); steps > 0 && !is_fresh(*stage_, fresh[place]); --steps, work_ += 1) {
            place = (place + 1) % fresh.size();
        }
        if (!is_fresh(*stage_, fresh[place]) || turn > 2 * tuning.fresh_partners) {
            return;
        }
        if (std::ranges::find(partners_, fresh[place]) == partners_.end()) {
            partners_.push_back(fresh[place]);
        }
    }
}

void NextRuns::try_source(int source) {
    run_.bin = source;
    repeats_.clear();
    for (std::size_t place = 0; place < partners_.size(); ++place) {
        if (place < tuning.most_open_anchors || place >= stage_->open.size()) {
            try_counts_of(partners_[place]);
        }
    }
}

/// Each count of a need has one repeat that gets the most out of it: any lower one would finish nothing.
void NextRuns::try_counts_of(int need) {
    const Need& wanted = part_.needs[need];
    const Count left = stage_->left[need];
    const Count allowed = left + wanted.most - wanted.least;
    const Count stock = stage_->left[part_.needs.size() + run_.bin];
    const Count most = part_.sources[run_.bin].room.most_of(wanted, divide_up(left, part_.min_repeat));
    for (Count count = most; count > 0; count -= count <= most_counts_to_try ? 1 : 1 + random_.below(count / 2)) {
        const Count finishing = std::max(divide_up(left, count), part_.min_repeat);
        work_ += 10;
        if (finishing * count <= allowed && finishing <= stock) {
            try_repeat(finishing);
            continue;
        }
        const Count repeat = std::min({left / count, (allowed - part_.min_repeat) / count, stock});
        if (Draft draft = begin(repeat); repeat >= part_.min_repeat && push(draft, need, count)) {
            fill(draft);
            pop();
        }
    }
}

NextRuns::Draft NextRuns::begin(Count repeat) {
    const Source& source = part_.sources[run_.bin];
    run_.repeat = repeat;
    return {source.room, frame_.limit - stage_->stacks, source.worth * repeat};
}

void NextRuns::try_repeat(Count repeat) {
    if (std::ranges::find(repeats_, repeat) != repeats_.end()) {
        return;
    }
    repeats_.push_back(repeat);
    const Draft empty = begin(repeat);
    finishing_.clear();
    for (const int need : partners_) {
        const Need& wanted = part_.needs[need];
        const Count left = stage_->left[need];
        if (const Count count = divide_up(left, repeat); count * repeat - left <= wanted.most - wanted.least) {
            finishing_.push_back({.need = need, .count = count});
        }
    }
    if (empty.openings > 0) {
        const std::vector<Portion>& fresh = fresh_.finishing_at(repeat, random_, work_);
        const std::size_t first = fresh.empty() ? 0 : random_.below(fresh.size());
        for (std::size_t turn = 0; turn < std::min(fresh.size(), tuning.most_fresh_finishers); ++turn) {
            const Portion& portion = fresh[(first + turn) % fresh.size()];
            if (is_fresh(*stage_, portion.need) && std::ranges::find(partners_, portion.need) == partners_.end()) {
                finishing_.push_back(portion);
            }
        }
    }
    work_ += Work{20 + 8 * std::ssize(partners_) + 8 * std::ssize(finishing_)};
    finishing_steps_ = tuning.finishing_steps;
    finish_some(0, empty);
}

/// The runs that finish more come first, so that the others have them to beat.
void NextRuns::finish_some(std::size_t first, const Draft& draft) {
    for (std::size_t place = first; place < finishing_.size() && (finishing_steps_ > 0 || first == 0); ++place) {
        if (Draft longer = draft; push(longer, finishing_[place].need, finishing_[place].count)) {
            --finishing_steps_;
            finish_some(place + 1, longer);
            fill(longer);
            pop();
        }
    }
}

void NextRuns::fill(const Draft& draft) {
    filling_steps_ = tuning.filling_steps;
    add_partners(0, draft);
}

void NextRuns::add_partners(std::size_t first, const Draft& draft) {
    work_ += 8;
    if (!is_promising(draft, draft.room.space)) {
        return;
    }
    keep(draft);
    if (draft.openings > 0 && draft.room.takes_another_length()) {
        close(draft);
    }
    for (std::size_t place = first; place < partners_.size() && filling_steps_ > 0; ++place) {
        const int need = partners_[place];
        // The last stack is left to the look-up.
        if (is_in_run_[need] != 0 || (place >= stage_->open.size() && draft.openings < 2)) {
            continue;
        }
        const Count most = draft.room.most_of(part_.needs[need], (stage_->left[need] - 1) / run_.repeat);
        const bool is_last = draft.openings == 0 && place + 1 >= stage_->open.size();
        work_ += 6;
        for (Count count = most; count > (is_last ? std::max<Count>(most - 1, 0) : 0) && filling_steps_-- > 0;
             --count) {
            if (Draft longer = draft; push(longer, need, count)) {
                add_partners(place + 1, longer);
                pop();
            }
        }
    }
}

/// Ends the pattern with a fresh need, the fullest ways first.
void NextRuns::close(const Draft& draft) {
    const std::span<const Portion> portions = fresh_.up_to(draft.room.space);
    int scans = tuning.most_closings_to_scan;
    for (auto portion = portions.rbegin(); portion != portions.rend() && scans-- > 0; ++portion) {
        work_ += 5;
        if (portion->size < draft.room.lacking() || !is_promising(draft, portion->size)) {
            return;
        }
        if (is_fresh(*stage_, portion->need) && is_in_run_[portion->need] == 0 &&
            (portion->count - 1) * run_.repeat < stage_->left[portion->need]) {
            if (Draft closed = draft; push(closed, portion->need, portion->count)) {
                keep(closed);
                pop();
            }
        }
    }
}

/// Adds the pieces to the run and the draft, if every limit allows them.
bool NextRuns::push(Draft& draft, int need, Count count) {
    const Need& wanted = part_.needs[need];
    const Count left = stage_->left[need];
    const Count allowed = left + wanted.most - wanted.least;
    const bool opens = is_fresh(*stage_, need);
    work_ += 4;
    if (draft.room.most_of(wanted, count) < count || (opens && draft.openings <= 0) || count * run_.repeat > allowed ||
        strands(left, allowed, count * run_.repeat, part_.min_repeat)) {
        return false;
    }
    const Count useful = std::min(left, count * run_.repeat);
    const int closes = useful == left && !frame_.open_after[need] ? 1 : 0;
    draft.room = draft.room.with(wanted, count);
    draft.openings -= opens ? 1 : 0;
    draft.loss = draft.loss - wanted.worth * useful;
    draft.gain += burdens_.of(need, left) - burdens_.of(need, left - useful) +
                  request_.rates.material * burdens_.material(need) * static_cast<double>(useful) +
                  tuning.stack_burden * (closes - (opens ? 1 : 0));
    run_.layout.push_back({need, count});
    is_in_run_[need] = 1;
    work_ += 10;
    return true;
}

void NextRuns::pop() {
    is_in_run_[run_.layout.back().item] = 0;
    run_.layout.pop_back();
}

/// Whether the draft could be worth keeping with pieces of so much more size. A guess, but for the slack.
bool NextRuns::is_promising(const Draft& draft, Size added) const {
    const double size = static_cast<double>(added) * static_cast<double>(run_.repeat);
    const Worth loss = draft.loss - best_rate_ * size;
    const double gain = draft.gain + tuning.closing_gain + request_.rates.material * material_rate_ * size -
                        request_.rates.of({std::max(loss.material, 0.0), std::max(loss.dual, 0.0)});
    return gain > request_.least_gain && bearable_.covers(loss);
}

void NextRuns::keep(const Draft& draft) {
    double gain = draft.gain - request_.rates.of(draft.loss);
    if (gain <= request_.least_gain || !bearable_.covers(draft.loss) ||
        !draft.room.may_be_cut(run_.layout, part_.needs, work_)) {
        return;
    }
    work_ += 60;
    std::uint64_t hash = stage_->hash;
    for (const Entry& entry : run_.layout) {
        hash += Random::mix(entry.item + 1U) * std::min(entry.count * run_.repeat, stage_->left[entry.item]);
    }
    gain += tuning.sequence_noise * static_cast<double>(Random::mix(hash + salt_) >> 11U) * 0x1p-53;
    if (const auto twin = std::ranges::find(best_, hash, &NextRun::hash); twin != best_.end()) {
        if (twin->gain >= gain) {
            return;
        }
        best_.erase(twin);
    }
    best_.insert(std::ranges::upper_bound(best_, gain, std::greater<>{}, &NextRun::gain), {run_, gain, hash});
    if (best_.size() > tuning.runs_from_a_stage) {
        best_.pop_back();
    }
    if (best_.size() == tuning.runs_from_a_stage) {
        request_.least_gain = best_.back().gain;
    }
}

}  // namespace cutplan::solver
