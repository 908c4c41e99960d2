#include "adapters/http/station_json.hpp"

#include <algorithm>

#include "adapters/http/floor_json.hpp"
#include "adapters/json/writer.hpp"
#include "core/shop/records.hpp"

namespace cutplan::http {
namespace {

struct PlacedPattern {
    const ReleasedPlan* plan = nullptr;
    std::size_t place = 0;

    [[nodiscard]] const Pattern& pattern() const { return plan->plan->patterns[place]; }
    [[nodiscard]] const PatternProgress& progress() const { return plan->progress[place]; }
};

/// Nothing unless the daemon itself offers that plan just now.
std::optional<PlacedPattern> pattern_in_hand(const Station& station) {
    const Job& job = station.live.job;
    if (station.plans.empty() || (job.state != JobState::held && job.plan_id != station.plans.front().id)) {
        return std::nullopt;
    }
    const ReleasedPlan& plan = station.plans.front();
    for (std::size_t place = 0; place < plan.progress.size(); ++place) {
        if (plan.to_cut(place) > 0) {
            return PlacedPattern{&plan, place};
        }
    }
    return std::nullopt;
}

StockLevel stock_of(const Station& station, const std::string& id) {
    const auto found = station.stock.find(id);
    return found == station.stock.end() ? StockLevel{} : found->second;
}

void write_owners(JsonWriter& json, const Cut& cut, Count scrap) {
    const std::vector<Booking> expected = book_cut(cut, 0, scrap, false);
    json.key("lines").begin_array();
    for (std::size_t index = 0; index < cut.lines.size(); ++index) {
        write_owner_fields(json.begin_object(), cut.lines[index]);
        json.field("pieces", expected[index].released).end_object();
    }
    json.end_array();
}

/// `length` is in the unit that reports are in.
void write_counts(JsonWriter& json, const PlacedPattern& placed, Unit unit, bool with_owners) {
    const ReleasedPlan& plan = *placed.plan;
    write_bar_fields(json, plan, placed.place);
    json.field("plan_id", plan.id).field("material", plan.material).field("corrections", plan.corrections);
    json.field("closed", plan.dropped(placed.place));
    write_placed_cuts(json, placed.pattern(), plan.plan->machine, [&](std::size_t position) {
        const Cut& cut = placed.pattern().cuts[position];
        const Count scrap = placed.progress().scrap[position];
        json.field("length", cut.length, unit).field("scrap", scrap);
        if (with_owners) {
            write_owners(json, cut, scrap);
        }
    });
}

void write_in_hand(JsonWriter& json, const Station& station, const PlacedPattern& placed, Unit unit) {
    const ReleasedPlan& plan = *placed.plan;
    const StockLevel stock = stock_of(station, placed.pattern().stock);
    const std::string& heat = stock.heat.empty() ? station.heat : stock.heat;
    const std::vector<Lot>& lots = placed.progress().lots;
    write_counts(json.key("pattern").begin_object(), placed, unit, true);
    json.field("counted", placed.progress().counted).field("is_remnant", stock.is_remnant);
    json.field("location", stock.location).field("stock_heat", stock.heat);
    json.field("last_heat", lots.empty() ? "" : lots.back().heat);
    json.field("heat", heat).field("remnant", remnant_id(plan, placed.place, heat)).end_object();

    Count left = 0;
    json.key("plan").begin_object().field("plan_id", plan.id).field("corrections", plan.corrections);
    json.key("done").begin_array();
    for (std::size_t place = 0; place < plan.progress.size(); ++place) {
        json.value(plan.progress[place].done);
        left += plan.to_cut(place);
    }
    json.end_array().field("left", left).end_object();
}

/// The patterns with anything cut, from the one that was cut last.
void write_booked(JsonWriter& json, const Station& station, Unit unit) {
    constexpr std::size_t most = 8;
    std::vector<PlacedPattern> booked;
    for (const ReleasedPlan& plan : station.plans) {
        for (std::size_t place = plan.progress.size(); place-- > 0;) {
            if (!plan.progress[place].lots.empty()) {
                booked.push_back({&plan, place});
            }
        }
    }
    const auto last_cut = [](const PlacedPattern& placed) { return placed.progress().lots.back().cut_at; };
    std::stable_sort(booked.begin(), booked.end(),
                     [&](const auto& a, const auto& b) { return last_cut(a) > last_cut(b); });
    booked.resize(std::min(booked.size(), most));
    json.key("booked").begin_array();
    for (const PlacedPattern& placed : booked) {
        write_counts(json.begin_object(), placed, unit, false);
        json.field("cut_at", last_cut(placed)).end_object();
    }
    json.end_array();
}

struct Fetch {
    std::string material;
    std::string stock;
    Length length;
    Count count = 0;
};

/// The stock after the pattern in hand, then that of the queue.
void write_next(JsonWriter& json, const Station& station, const std::optional<PlacedPattern>& in_hand) {
    constexpr std::size_t most = 3;
    std::vector<Fetch> next;
    const auto add = [&next](const std::string& material, const Pattern& pattern, Count count) {
        if (!next.empty() && next.back().material == material && next.back().stock == pattern.stock) {
            next.back().count += count;
        } else if (count > 0) {
            next.push_back({material, pattern.stock, pattern.stock_length, count});
        }
    };
    if (in_hand) {
        const ReleasedPlan& plan = *in_hand->plan;
        for (std::size_t place = in_hand->place + 1; place < plan.progress.size(); ++place) {
            add(plan.material, plan.plan->patterns[place], plan.to_cut(place));
        }
    }
    for (std::size_t draft = 0; station.live.queue && draft < station.live.queue->drafts.size() && next.size() <= most;
         ++draft) {
        const QueuedDraft& queued = station.live.queue->drafts[draft];
        for (const Pattern& pattern : queued.plan->patterns) {
            add(queued.material, pattern, pattern.repeat);
        }
    }
    next.resize(std::min(next.size(), most));
    json.key("next").begin_array();
    for (const Fetch& fetch : next) {
        const bool of_plan = !station.plans.empty() && fetch.material == station.plans.front().material;
        json.begin_object().field("material", fetch.material).field("stock_length_mm", fetch.length, Unit::mm);
        json.field("count", fetch.count)
            .field("location", of_plan ? stock_of(station, fetch.stock).location : "")
            .end_object();
    }
    json.end_array();
}

}  // namespace

std::string station_json(const Station& station, const ShopSettings& shop) {
    const MachineSettings* settings = shop.machine(station.machine);
    const std::optional<PlacedPattern> in_hand = pattern_in_hand(station);
    const JobState state = station.live.job.state;
    JsonWriter json;
    json.begin_object().field("machine", station.machine).field("feedback", settings == nullptr || settings->feedback);
    json.field("state", state_name(in_hand || state == JobState::held ? state : JobState::idle));
    if (in_hand) {
        write_in_hand(json, station, *in_hand, shop.unit);
    }
    write_booked(json, station, shop.unit);
    write_next(json, station, in_hand);
    return json.end_object().take();
}

}  // namespace cutplan::http
