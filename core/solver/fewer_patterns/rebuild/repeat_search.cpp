#include "core/solver/fewer_patterns/rebuild/repeat_search.hpp"

#include <functional>

#include "core/solver/base/tuning.hpp"

namespace cutplan::solver {
namespace {

/// Moves some stock from one run to another: a little, or so much that a need is just finished. The repeats then fall.
/// False if they are the same as before, or break `min_repeat`.
bool shift_repeats(const Part& part, std::vector<Count>& repeats, Random& random) {
    const std::size_t to = random.below(repeats.size());
    const std::size_t from = (to + 1 + random.below(repeats.size() - 1)) % repeats.size();
    Count moved = 1 + random.below(1 + random.below(1 + std::min(repeats[to], repeats[from]) / 2));
    if (random.chance(tuning.finishing_shift_chance)) {
        const Count lacking = part.needs[random.below(part.needs.size())].least - repeats[to];
        moved = 3 * std::abs(lacking) <= repeats[to] ? lacking : moved;
    }
    repeats[to] += moved;
    repeats[from] -= moved;
    std::ranges::sort(repeats, std::greater<>{});
    return moved != 0 && repeats.back() >= part.min_repeat;
}

}  // namespace

Solution* RepeatSearch::cut(const Part& part, std::vector<Count> repeats, Budget& budget) {
    budget_ = &budget;
    fills_left_ = tuning.fills_for_a_guess;
    runs_.clear();
    is_bold_ = random_.chance(tuning.bold_guess_chance);
    return part.slack.covers({}) && Forecast::can_hold(part) && complete(part, std::move(repeats)) ? &runs_ : nullptr;
}

bool RepeatSearch::complete(const Part& part, std::vector<Count> repeats) {
    if (std::ranges::all_of(part.needs, [](const Need& need) { return need.least == 0; })) {
        return true;
    }
    if (repeats.size() <= 2) {
        return !repeats.empty() && finisher_.finish(part, std::ssize(repeats), runs_, *budget_);
    }
    if (anneal(part, repeats) > static_cast<double>(repeats.size()) + (is_bold_ ? tuning.bold_crowding : 0)) {
        return false;
    }
    const Source& source = part.sources.front();
    const Count repeat = repeats.front();
    repeats.erase(repeats.begin());
    const FillLimits limits{.needs = part.needs,
                            .room = source.room,
                            .least_worth = source.worth - part.slack * (1 / static_cast<double>(repeat)),
                            .offers_counts = true,
                            .steps = tuning.forecast_fill_steps};
    for (int tries = 0; tries < tuning.fills_for_a_run && fills_left_-- > 0 && !budget_->exhausted(); ++tries) {
        forecast_.follow(part, *budget_);
        forecast_.tabulate(repeats, *budget_);
        make_offers(part, repeat);
        const Filling* filling = filler_.fill(offers_, limits, *budget_);
        if (filling == nullptr) {
            return false;
        }
        Run run{0, filling->layout, repeat};
        Part rest = part;
        rest.take(run);
        if (complete(rest, repeats)) {
            std::ranges::sort(run.layout);
            runs_.push_back(std::move(run));
            return true;
        }
    }
    return false;
}

double RepeatSearch::anneal(const Part& part, std::vector<Count>& repeats) {
    forecast_.follow(part, *budget_);
    std::vector<Count> present = repeats;
    std::vector<Count> other;
    double crowding = forecast_.crowding(repeats, *budget_);
    double least = crowding;
    for (std::size_t shifts = tuning.shifts_of_repeats * repeats.size() * repeats.size(); shifts > 0; --shifts) {
        other = present;
        if (!shift_repeats(part, other, random_)) {
            continue;
        }
        const double changed = forecast_.crowding(other, *budget_);
        if (changed <= crowding + tuning.crowding_warmth * random_.luck()) {
            present.swap(other);
            crowding = changed;
        }
        if (crowding < least) {
            repeats = present;
            least = crowding;
        }
    }
    return least;
}

/// Each count of a need gains the room that it frees in the later runs, and its worth the more, the less may be lost.
void RepeatSearch::make_offers(const Part& part, Count repeat) {
    const Source& source = part.sources.front();
    const double boldness = is_bold_ ? tuning.boldness : 1;
    const double thrift = tuning.forecast_thrift / boldness * static_cast<double>(source.room.space) *
                          static_cast<double>(repeat) /
                          (part.slack.material + tuning.least_slack * source.worth.material);
    offers_.clear();
    for (int index = 0; index < std::ssize(part.needs); ++index) {
        const Need& need = part.needs[index];
        const Count most = source.room.most_of(need, std::min(divide_up(need.least, repeat), need.most / repeat));
        const double all_pieces = most > 0 ? forecast_.pieces_for(need, need.least) : 0;
        const double luck = boldness * tuning.forecast_noise * (random_.fraction() - 0.5);
        for (Count count = most; count > 0; --count) {
            const Count left = need.least - count * repeat;
            const double surplus = static_cast<double>(std::max<Count>(-left, 0)) / static_cast<double>(repeat);
            const double freed =
                (all_pieces - forecast_.pieces_for(need, left)) / (static_cast<double>(count) - surplus);
            const double gain = static_cast<double>(need.size) * (freed + luck) + need.worth.material * thrift;
            offers_.push_back({index, need.size, count, need.worth, gain, 0, surplus});
        }
    }
    std::ranges::sort(offers_, std::greater<>{},
                      [](const Offer& offer) { return offer.gain / static_cast<double>(offer.size); });
    budget_->spend(Work{200 + 10 * std::ssize(part.needs) + 50 * std::ssize(offers_)});
}

}  // namespace cutplan::solver
