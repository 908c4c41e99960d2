#include "core/model/check.hpp"

#include <map>
#include <set>
#include <string_view>
#include <utility>

#include "core/model/check_pattern.hpp"

namespace cutplan {
namespace {

/// Adds up a plan against its problem, and keeps the first flaw.
class PlanAudit {
public:
    PlanAudit(const Problem& problem, const Plan& plan) : problem_{problem}, plan_{plan} {
        for (const Stock& stock : problem.stock) {
            stock_[stock.id].stock = &stock;
        }
        const std::vector<Shape> shapes = shapes_of(problem);
        for (std::size_t place = 0; place < shapes.size(); ++place) {
            const Line& line = problem.lines[place];
            lines_[{line.order, line.id}] = {&line, shapes[place]};
        }
    }

    std::optional<std::string> first_flaw() {
        for (std::size_t place = 0; place < plan_.patterns.size() && !flaw_; ++place) {
            place_ = "pattern " + std::to_string(place + 1);
            add_pattern(plan_.patterns[place]);
        }
        place_ = "unplanned";
        for (const Unplanned& missing : plan_.unplanned) {
            add_missing(missing, &LineTally::unplanned);
        }
        place_ = "under_delivered";
        for (const Unplanned& missing : plan_.under_delivered) {
            add_missing(missing, &LineTally::under_delivered);
        }
        for (const auto& [key, tally] : lines_) {
            place_ = "line " + tally.line->id;
            check_line(tally);
        }
        place_ = "summary";
        check_summary();
        return flaw_;
    }

private:
    struct StockTally {
        const Stock* stock = nullptr;
        Count used = 0;
    };
    struct LineTally {
        const Line* line = nullptr;
        Shape shape{};
        Count cut = 0;
        Count surplus = 0;
        Count unplanned = 0;
        Count under_delivered = 0;
    };

    bool need(bool holds, std::string_view otherwise) {
        if (!holds && !flaw_) {
            flaw_ = place_ + ": " + std::string{otherwise};
        }
        return holds;
    }

    bool sound(std::optional<std::string_view> flaw) { return need(!flaw, flaw.value_or("")); }

    void add_pattern(const Pattern& pattern) {
        const auto found = stock_.find(pattern.stock);
        if (!need(found != stock_.end(), "unknown stock") ||
            !need(pattern.repeat >= std::max<Count>(1, problem_.machine.min_repeat), "runs less than min_repeat")) {
            return;
        }
        StockTally& tally = found->second;
        tally.used += pattern.repeat;
        stock_used_ += pattern.repeat;
        stock_cost_ += tally.stock->cost * pattern.repeat;
        need(pattern.stock_length == tally.stock->length, "wrong stock length");
        need(tally.used <= tally.stock->quantity.value_or(unlimited), "uses more stock than there is");

        if (!sound(pattern_flaw(pattern, problem_.machine))) {
            return;
        }
        for (const Cut& cut : pattern.cuts) {
            add_shares(cut, pattern.repeat);
        }
        need(seen_.insert(key_of(pattern)).second, "stands twice");
    }

    void add_shares(const Cut& cut, Count repeat) {
        Wide shared = 0;
        for (const Share& share : cut.lines) {
            const auto found = lines_.find({share.order, share.line});
            if (!need(found != lines_.end(), "unknown line")) {
                return;
            }
            sound(share_flaw(cut, share, found->second.line->length, found->second.shape));
            need(share.quantity > 0 && share.surplus >= 0 && share.surplus <= share.quantity, "bad share");
            found->second.cut += share.quantity;
            found->second.surplus += share.surplus;
            shared += share.quantity;
        }
        need(shared == Wide{cut.count} * repeat, "shares do not add up to the pieces cut");
    }

    void add_missing(const Unplanned& missing, Count LineTally::*sum) {
        const auto found = lines_.find({missing.order, missing.line});
        if (need(found != lines_.end() && missing.quantity > 0, "unknown line or no quantity")) {
            found->second.*sum += missing.quantity;
        }
    }

    void check_line(const LineTally& tally) {
        const Line& line = *tally.line;
        need(tally.cut <= problem_.most_for(line), "more pieces than allowed");
        need(tally.surplus == std::max<Count>(0, tally.cut - line.quantity), "wrong surplus");
        const Count missing = std::max<Count>(0, line.quantity - tally.cut);
        const Count unplanned = tally.cut < problem_.least_for(line) ? missing : 0;
        need(tally.unplanned == unplanned && tally.under_delivered == missing - unplanned,
             "missing pieces are misreported");
    }

    void check_summary() {
        const Summary& summary = plan_.summary;
        const Count stacks = open_stacks(plan_.patterns);
        need(stacks <= problem_.machine.max_open_stacks.value_or(unlimited), "more open stacks than max_open_stacks");
        need(summary.open_stacks == stacks, "wrong open_stacks");
        need(summary.stock_used == stock_used_, "wrong stock_used");
        need(summary.stock_cost == stock_cost_, "wrong stock_cost");
        need(summary.patterns == std::ssize(plan_.patterns), "wrong patterns");
        need(summary.waste_percent == waste_percent(plan_.patterns, problem_.machine), "wrong waste_percent");
        need(summary.cost_bound <= stock_cost_, "cost_bound is above the plan's cost");
        const bool whole = plan_.unplanned.empty() && plan_.under_delivered.empty();
        need(!summary.optimal || (whole && summary.cost_bound == stock_cost_), "optimal without proof");
    }

    const Problem& problem_;
    const Plan& plan_;
    std::map<std::string_view, StockTally> stock_;
    std::map<std::pair<std::string_view, std::string_view>, LineTally> lines_;
    std::set<PatternKey> seen_;
    Count stock_used_ = 0;
    Cost stock_cost_;
    std::string place_;
    std::optional<std::string> flaw_;
};

}  // namespace

std::optional<std::string> check_plan(const Problem& problem, const Plan& plan) {
    return PlanAudit{problem, plan}.first_flaw();
}

}  // namespace cutplan
