#include <algorithm>

#include "core/shop/booking.hpp"
#include "core/shop/rules.hpp"
#include "core/shop/scrap.hpp"

// The requests that say how far a pattern is: progress, `correct`, `skip` and `stopped`.
namespace cutplan {
namespace {

/// Rejects the receipt unless the plan has that pattern, and the pattern that many repeats.
bool check_count(const ReleasedPlan& plan, Count seq, Count done, Receipt& receipt) {
    if (seq < 1 || seq > std::ssize(plan.progress)) {
        reject(receipt,
               {"unknown_pattern", "seq", "the plan has patterns 1 to " + std::to_string(plan.progress.size())});
    } else if (const Count repeat = plan.plan->patterns[static_cast<std::size_t>(seq - 1)].repeat;
               done < 0 || done > repeat) {
        reject(receipt, {"out_of_range", "done", "the pattern's repeat is " + std::to_string(repeat)});
    }
    return receipt.result != Result::rejected;
}

void log_about(Transaction& shop, const ReleasedPlan& plan, std::string kind, std::string detail) {
    shop.log({.kind = std::move(kind), .plan_id = plan.id, .machine = plan.machine, .detail = std::move(detail)});
}

void log_doubtful_scrap(Transaction& shop, const ReleasedPlan& plan, const Receipt& receipt) {
    for (const Fault& warning : receipt.warnings) {
        log_about(shop, plan, "scrap_warning", warning.message);
    }
}

std::string count_text(std::size_t place, Count done) {
    return "seq " + std::to_string(place + 1) + ", done " + std::to_string(done);
}

void log_if_late(Transaction& shop, const ReleasedPlan& plan, std::size_t place, Count done) {
    if (plan.dropped(place) && plan.progress[place].done < plan.plan->patterns[place].repeat) {
        log_about(shop, plan, "late_progress", count_text(place, done));
    }
}

bool is_outdated(const ReleasedPlan& plan, std::size_t place, Count corrections) {
    return plan.progress[place].corrected && corrections != plan.corrections;
}

std::string correction_advice(const ReleasedPlan& plan, std::size_t place) {
    return "pattern " + std::to_string(place + 1) + " was corrected to done " +
           std::to_string(plan.progress[place].done) +
           (plan.dropped(place) ? ", and no more of it is to be cut" : "; count on from there") +
           ". A report on it needs corrections " + std::to_string(plan.corrections);
}

void finish_booking(Bookkeeper& bookkeeper, Receipt& receipt, const std::string& cause) {
    for (Fault& warning : bookkeeper.finish(cause)) {
        warn(receipt.warnings, std::move(warning));
    }
}

Fault count_stays(const ReleasedPlan& plan, std::size_t place, std::string path) {
    return {"already_booked", std::move(path),
            std::to_string(plan.progress[place].done) + " are booked on pattern " + std::to_string(place + 1) +
                ", and stay so; only a correction lowers a count"};
}

}  // namespace

Receipt report_progress(Transaction& shop, const Progress& progress) {
    Receipt receipt{.machine = progress.machine, .plan_id = progress.plan_id};
    const auto plan = named_plan(shop, receipt);
    if (!plan || !check_count(*plan, progress.seq, progress.done, receipt)) {
        return receipt;
    }
    const auto place = static_cast<std::size_t>(progress.seq - 1);
    if (is_outdated(*plan, place, progress.corrections)) {
        return rejected(receipt, "corrected", "corrections", correction_advice(*plan, place));
    }
    const PatternProgress& known = plan->progress[place];
    const Counts counts{progress.done,
                        scrap_by_cut(plan->plan->patterns[place], std::max(known.done, progress.done), known.scrap,
                                     progress.scrap, shop.settings().unit, receipt),
                        progress.heat};
    const bool more_scrap =
        !std::equal(counts.scrap.begin(), counts.scrap.end(), known.scrap.begin(), std::less_equal{});
    if (receipt.result == Result::rejected || (counts.done <= known.done && !more_scrap)) {
        return receipt;
    }
    if (more_scrap) {
        log_doubtful_scrap(shop, *plan, receipt);
    }
    log_if_late(shop, *plan, place, progress.done);
    Bookkeeper bookkeeper{shop, plan->id};
    bookkeeper.advance(place, counts);
    finish_booking(bookkeeper, receipt, "every pattern reported");
    return receipt;
}

void correct_counts(Transaction& shop, const ReleasedPlan& plan, const Command& command, Receipt& receipt) {
    if (!check_count(plan, command.seq, command.done, receipt)) {
        return;
    }
    const auto place = static_cast<std::size_t>(command.seq - 1);
    const Pattern& pattern = plan.plan->patterns[place];
    const PatternProgress& known = plan.progress[place];
    const Unit unit = shop.settings().unit;
    const Counts counts{
        command.done,
        scrap_by_cut(pattern, command.done, known.scrap, command.scrap.value_or(std::vector<Scrap>{}), unit, receipt),
        command.heat};
    if (receipt.result == Result::rejected) {
        return;
    }
    std::string detail = count_text(place, known.done) + " is now " + std::to_string(counts.done);
    log_doubtful_scrap(shop, plan, receipt);
    if (counts.scrap != known.scrap) {
        const std::string earlier = scrap_text(pattern, known.scrap, unit);
        detail += "; scrap " + earlier + " is now " + scrap_text(pattern, counts.scrap, unit);
        if (!command.scrap) {
            warn(receipt.warnings,
                 {"scrap_cleared", "scrap",
                  "is missing, so the scrap of " + earlier + " is taken back too; name it to keep it"});
        }
    }
    log_about(shop, plan, "corrected", detail);
    Bookkeeper bookkeeper{shop, plan.id};
    bookkeeper.correct(place, counts);
    finish_booking(bookkeeper, receipt, "by a correction");
}

void skip_pattern(Transaction& shop, const ReleasedPlan& plan, const Command& command, Receipt& receipt) {
    if (!check_count(plan, command.seq, command.done, receipt)) {
        return;
    }
    const auto place = static_cast<std::size_t>(command.seq - 1);
    if (command.done < plan.progress[place].done) {
        warn(receipt.warnings, count_stays(plan, place, "done"));
    } else if (command.done > plan.progress[place].done) {
        log_if_late(shop, plan, place, command.done);
    }
    Bookkeeper bookkeeper{shop, plan.id};
    bookkeeper.advance(place, {.done = command.done, .heat = command.heat});
    if (const auto advanced = shop.plan(plan.id); advanced->to_cut(place) > 0) {
        log_about(shop, plan, "skipped", count_text(place, advanced->progress[place].done) + ": " + command.reason);
        if (command.reason == stock_missing) {
            write_off_stock(shop, *advanced, place, receipt.warnings);
        }
        bookkeeper.skip(place);
    } else if (!plan.ended()) {
        warn(receipt.warnings, {"already_ended", "seq", "nothing of this pattern is left to skip"});
    }
    finish_booking(bookkeeper, receipt, "every pattern reported or skipped");
}

void book_stop(Transaction& shop, const ReleasedPlan& plan, const Command& command, Receipt& receipt) {
    Bookkeeper bookkeeper{shop, plan.id};
    for (std::size_t place = 0; place < command.done_by_seq.size(); ++place) {
        const Count done = command.done_by_seq[place];
        const std::string path = "done[" + std::to_string(place) + "]";
        // A PLC sends its whole array, the unused entries filled with zeros.
        if (place >= plan.progress.size() && done == 0) {
            continue;
        }
        if (!check_count(plan, static_cast<Count>(place) + 1, done, receipt)) {
            receipt.errors.back().path = path;
            return;
        }
        if (done < plan.progress[place].done) {
            warn(receipt.warnings, count_stays(plan, place, path));
        } else if (done > plan.progress[place].done && is_outdated(plan, place, command.corrections)) {
            warn(receipt.warnings, {"corrected", path, correction_advice(plan, place)});
        } else if (done > plan.progress[place].done) {
            log_if_late(shop, plan, place, done);
            bookkeeper.advance(place, {.done = done, .heat = command.heat});
        }
    }
    bookkeeper.abort(shop.machine(plan.machine).recalled ? "recalled" : "the machine has stopped");
    finish_booking(bookkeeper, receipt, "every pattern reported");
}

}  // namespace cutplan
