#include "daemon/clients/journal_lines.hpp"

#include <algorithm>
#include <array>

#include "adapters/json/reader.hpp"
#include "adapters/json/writer.hpp"
#include "adapters/messages/publications.hpp"
#include "adapters/messages/requests.hpp"

namespace cutplan {
namespace {

constexpr std::string_view line_start = R"({"event":")";
constexpr std::string_view cut_start = R"({"event":"cut")";
constexpr std::string_view plan_start = R"({"event":"plan")";
/// In the order of `Fact::Kind`.
constexpr std::array<std::string_view, 5> fact_names{"job", "closed", "cut", "stopped", "last_cut"};

bool is_of_whole_plan(Fact::Kind kind) {
    return kind == Fact::Kind::closed || kind == Fact::Kind::stopped;
}

Fact read_fact(std::string_view line) {
    JsonReader json{line};
    const auto* const name = std::find(fact_names.begin(), fact_names.end(), json["event"].id().value_or(""));
    if (name == fact_names.end()) {
        throw InputError{"invalid", "event", "is not known"};
    }
    const auto kind = static_cast<Fact::Kind>(name - fact_names.begin());
    if (is_of_whole_plan(kind)) {
        const PlanId plan_id = json["plan_id"].required().whole(1, max_plan_id).value_or(0);
        json.throw_faults();
        return {kind, {.plan_id = plan_id}};
    }
    // The other lines are progress messages with more keys.
    const Unit unit = json["unit"].unit().value_or(Unit::mm);
    const DecodedRequest decoded = decode_request({RequestKind::progress, "", "journal"}, line, unit);
    if (decoded.rejected()) {
        throw InputError{decoded.receipt.errors};
    }
    return {kind, std::get<Progress>(decoded.request), unit};
}

/// Only the plan that was cut last, and what came after it, still matters. Gives the line where that starts.
std::size_t first_live_line(const std::vector<std::string_view>& lines) {
    PlanId last_cut = 0;
    for (std::size_t line = lines.size(); line > 0; --line) {
        if (lines[line - 1].starts_with(cut_start)) {
            const PlanId plan_id = read_fact(lines[line - 1]).progress.plan_id;
            if (plan_id < last_cut) {
                return line;
            }
            last_cut = plan_id;
        }
    }
    return 0;
}

}  // namespace

std::string fact_line(const Fact& fact) {
    JsonWriter json;
    json.begin_object().field("event", fact_names.at(static_cast<std::size_t>(fact.kind)));
    if (is_of_whole_plan(fact.kind)) {
        return json.field("plan_id", fact.progress.plan_id).end_object().take();
    }
    write_progress_fields(json, fact.progress, fact.unit);
    if (fact.kind == Fact::Kind::last_cut || !fact.progress.scrap.empty()) {
        json.field("unit", fact.unit);
    }
    return json.end_object().take();
}

std::string cut_line(const Fact& fact, const Job& job) {
    JsonWriter json;
    write_progress_fields(json.begin_object().field("event", "cut"), fact.progress, job.unit);
    write_pattern_fields(json, job);
    return json.field_if_any("remnant", job.remnant).end_object().take();
}

std::string plan_line(PlanId plan_id, std::string_view message) {
    JsonWriter json;
    return json.begin_object()
        .field("event", "plan")
        .field("plan_id", plan_id)
        .field("message", message)
        .end_object()
        .take();
}

Memory read_memory(std::string_view text) {
    if (!line_start.starts_with(text.substr(0, line_start.size()))) {
        throw InputError{"invalid", "", "it starts with something else"};
    }
    std::vector<std::string_view> lines;
    for (std::size_t end = text.find('\n'); end != std::string_view::npos; end = text.find('\n')) {
        lines.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    Memory memory;
    for (std::size_t line = first_live_line(lines); line < lines.size(); ++line) {
        if (!lines[line].starts_with(plan_start)) {
            memory.controller.remember(read_fact(lines[line]));
        }
    }
    for (const std::string_view line : lines) {
        if (line.starts_with(plan_start)) {
            JsonReader json{line, line.size()};
            const PlanId plan_id = json["plan_id"].whole(1, max_plan_id).value_or(0);
            if (!memory.controller.is_over(plan_id) && json["message"].present()) {
                memory.plans.try_emplace(plan_id, json["message"].raw()->text);
            }
        }
    }
    return memory;
}

std::string memory_text(const Memory& memory) {
    std::string text;
    for (const Fact& fact : memory.controller.summary()) {
        text += fact_line(fact) + "\n";
    }
    for (const auto& [plan_id, message] : memory.plans) {
        text += plan_line(plan_id, message) + "\n";
    }
    return text;
}

}  // namespace cutplan
