#include "core/schedule/opening/first_cutting.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "core/schedule/base/cutter.hpp"
#include "core/schedule/base/tuning.hpp"
#include "core/schedule/opening/dealing.hpp"
#include "core/schedule/search/annealing.hpp"

namespace cutplan::schedule {
namespace {

/// More would scatter an order's pieces over hours, for no better patterns.
constexpr std::size_t most_lines_in_a_batch = 60;
/// A pattern is chosen from about this many lots.
constexpr std::size_t shortlist_size = 32;

/// Neighbouring sketches that are cut together, as any order among them would be in time.
struct Batch {
    int machine = 0;
    std::size_t first = 0;
    std::size_t end = 0;
    Time start{};
    Time finish{};
    std::vector<Want> wants{};
    Sequence runs{};
};

std::vector<Batch> batches_of(const Timetable& table) {
    std::vector<Batch> batches;
    for (int machine = 0; machine < table.machines(); ++machine) {
        const Sequence& runs = table.runs(machine);
        const bool stacks_limited = table.instance().machines[machine].limits.max_open_stacks.has_value();
        Time due{};
        for (std::size_t index = 0; index < runs.size(); ++index) {
            const Run& run = *runs[index];
            if (!run.is_sketch()) {
                continue;
            }
            const Time finish = table.wall_at(machine, index + 1);
            const auto kind = [](const Run& sketch) {
                return std::tuple{sketch.material, sketch.level, sketch.not_before};
            };
            const bool joins = index > 0 && runs[index - 1]->is_sketch() && kind(*runs[index - 1]) == kind(run) &&
                               !stacks_limited && finish <= due && batches.back().wants.size() < most_lines_in_a_batch;
            if (!joins) {
                batches.push_back({machine, index, index, std::max(table.wall_at(machine, index), run.not_before)});
                due = never;
            }
            due = std::min(due, run.due);
            batches.back().end = index + 1;
            batches.back().finish = finish;
            for (const Portion& portion : run.portions) {
                batches.back().wants.push_back({portion.line, portion.quantity});
            }
        }
    }
    for (Batch& batch : batches) {
        std::for_each(batch.wants.begin(), batch.wants.end(), [&](Want& want) { want.deadline = batch.finish; });
    }
    return batches;
}

bool is_tight(const Timetable& table) {
    return std::any_of(table.frame().orders.begin(), table.frame().orders.end(), [&](int order) {
        const Time due = table.instance().orders[order].due;
        return due > Time{} && table.ready(order) > due * tuning.tight_share;
    });
}

/// Cuts batches of one material from one pool, in the order that they end.
class BatchCutter {
public:
    BatchCutter(const Instance& instance, RunStore& store, Ledger& ledger, Random& random, double later_discount)
        : instance_{instance},
          store_{store},
          ledger_{ledger},
          random_{random},
          later_discount_{later_discount},
          cutter_{instance},
          lot_of_line_(instance.lines.size()) {}

    void cut(std::vector<Batch*> batches) {
        std::stable_sort(batches.begin(), batches.end(),
                         [](const Batch* a, const Batch* b) { return a->finish < b->finish; });
        std::vector<Want> wants;
        for (const Batch* batch : batches) {
            wants.insert(wants.end(), batch->wants.begin(), batch->wants.end());
        }
        pool_.reset(instance_, wants);
        unfinished_.resize(pool_.lots().size());
        std::iota(unfinished_.begin(), unfinished_.end(), 0);
        for (const int lot : unfinished_) {
            for (const Want& want : pool_.wants(pool_.lots()[lot])) {
                lot_of_line_[want.line] = lot;
            }
        }
        std::span<const Want> later{wants};
        for (Batch* batch : batches) {
            later = later.subspan(batch->wants.size());
            cut_batch(*batch, later);
        }
    }

private:
    void cut_batch(Batch& batch, std::span<const Want> later) {
        std::vector<int> seeds;
        for (const Want& want : batch.wants) {
            seeds.push_back(lot_of_line_[want.line]);
        }
        std::sort(seeds.begin(), seeds.end());
        Brief brief{.machine = batch.machine,
                    .material = instance_.lines[batch.wants.front().line].material,
                    .start = batch.start,
                    .horizon = batch.finish,
                    .later_worth = 1 - later_discount_,
                    .time_price = time_price_for(instance_, tuning.opening_changeover_price),
                    .finish_worth = 0.7,
                    .long_worth = tuning.opening_long_worth};
        for (std::size_t place = 0; place < seeds.size(); ++place) {
            brief.seed = seeds[place];
            while ((brief.wanted = pool_.wanted_by(pool_.lots()[brief.seed], batch.finish)) > 0) {
                shortlist(brief, std::span{seeds}.subspan(place), later);
                std::optional<Run> run = cutter_.cut(pool_, candidates_, brief, ledger_.left, random_);
                if (!run) {
                    break;
                }
                ledger_.add(*run);
                for (const Portion& portion : run->portions) {
                    forget_if_finished(lot_of_line_[portion.line]);
                }
                batch.runs.push_back(store_.keep(std::move(*run)));
            }
        }
        std::stable_sort(batch.runs.begin(), batch.runs.end(),
                         [](const Run* a, const Run* b) { return more_urgent(*a, *b); });
    }

    void forget_if_finished(int lot) {
        const auto found = std::lower_bound(unfinished_.begin(), unfinished_.end(), lot);
        if (pool_.lots()[lot].quantity == 0 && found != unfinished_.end() && *found == lot) {
            unfinished_.erase(found);
        }
    }

    /// Some of the batch's own lots, some that are wanted next, and from all the others those that fill a rest best.
    void shortlist(const Brief& brief, std::span<const int> own, std::span<const Want> later) {
        if (unfinished_.size() <= shortlist_size) {
            candidates_ = unfinished_;
            return;
        }
        const Machine& limits = instance_.machines[brief.machine].limits;
        const Length stock = instance_.stock[instance_.materials[brief.material].usual_stock].length;
        const Length room = limits.usable(stock) - pool_.lots()[brief.seed].length - limits.kerf;
        candidates_.clear();
        Length offered;
        const auto offer = [&](int lot) {
            if (const Pool::Lot& each = pool_.lots()[lot]; each.quantity > 0 && each.length <= room) {
                candidates_.push_back(lot);
                offered += each.length * std::min<Count>(each.quantity, 2);
            }
        };
        const auto has_enough = [&](std::size_t lots) { return candidates_.size() >= lots && offered >= room * 2; };
        const std::size_t step = 1 + own.size() / (8 * shortlist_size);
        const std::size_t offset = random_.below(own.size());
        for (std::size_t seen = 0; seen < own.size() && !has_enough(shortlist_size / 2); seen += step) {
            offer(own[(offset + seen * (own.size() % 7 == 0 ? 1 : 7)) % own.size()]);
        }
        for (std::size_t seen = 0;
             seen < std::min(later.size(), 4 * shortlist_size) && !has_enough(3 * shortlist_size / 4); ++seen) {
            offer(lot_of_line_[later[seen].line]);
        }
        const auto offer_below = [&](Length length, std::ptrdiff_t lots) {
            const auto first = std::partition_point(unfinished_.begin(), unfinished_.end(),
                                                    [&](int lot) { return pool_.lots()[lot].length > length; });
            std::for_each(first, first + std::min(lots, unfinished_.end() - first), offer);
        };
        for (std::size_t place = 0, sampled = std::min<std::size_t>(candidates_.size(), 4); place < sampled; ++place) {
            offer_below(room - pool_.lots()[candidates_[place]].length - limits.kerf, 1);
        }
        offer_below(room, 3);
        offer_below(Length::from_nm((room - limits.kerf).nm() / 2), 2);
        std::sort(candidates_.begin(), candidates_.end());
        candidates_.erase(std::unique(candidates_.begin(), candidates_.end()), candidates_.end());
    }

    const Instance& instance_;
    RunStore& store_;
    Ledger& ledger_;
    Random& random_;
    double later_discount_;
    Cutter cutter_;
    Pool pool_;
    std::vector<int> lot_of_line_;
    /// The lots that have pieces left, by falling length.
    std::vector<int> unfinished_;
    std::vector<int> candidates_;
};

}  // namespace

void cut_sketches(Timetable& table, RunStore& store, Random& random) {
    const Instance& instance = table.instance();
    std::vector<Batch> batches = batches_of(table);
    Ledger ledger{instance, table.sequences()};
    BatchCutter cutter{instance, store, ledger, random,
                       is_tight(table) ? tuning.tight_later_discount : tuning.opening_later_discount};
    std::map<int, std::vector<Batch*>> by_material;
    for (Batch& batch : batches) {
        if (instance.machines[batch.machine].limits.max_open_stacks) {
            cutter.cut({&batch});
        } else {
            by_material[instance.lines[batch.wants.front().line].material].push_back(&batch);
        }
    }
    for (const auto& material : by_material) {
        cutter.cut(material.second);
    }
    auto batch = batches.begin();
    for (int machine = 0; machine < table.machines(); ++machine) {
        Sequence& draft = table.draft(machine);
        draft.clear();
        for (std::size_t index = 0; index < table.runs(machine).size(); ++index) {
            if (batch != batches.end() && batch->machine == machine && batch->first == index) {
                draft.insert(draft.end(), batch->runs.begin(), batch->runs.end());
                index = batch++->end - 1;
            } else {
                draft.push_back(table.runs(machine)[index]);
            }
        }
    }
    settle_draft(table);
}

}  // namespace cutplan::schedule
