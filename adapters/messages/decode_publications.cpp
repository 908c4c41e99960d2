#include <initializer_list>
#include <limits>

#include "adapters/json/ends_fields.hpp"
#include "adapters/messages/publications.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

/// As it stands: what the daemon wrote is not held to the limits for what users write.
std::optional<std::string> verbatim(const JsonField& field) {
    return field.raw() == nullptr ? std::nullopt : std::optional{field.raw()->text};
}

template <class Enum>
Enum one_of(const JsonField& field, std::initializer_list<Enum> values, std::string_view (*name_of)(Enum)) {
    const std::optional<std::string> word = field.required().id();
    for (const Enum value : values) {
        if (word == name_of(value)) {
            return value;
        }
    }
    if (word) {
        field.fail("invalid", in_quotes(*word) + " is not known");
    }
    return *values.begin();
}

std::vector<Fault> read_faults(const JsonField& field) {
    std::vector<Fault> faults;
    for (const JsonField& entry : field.items(0, max_json_values)) {
        faults.push_back({verbatim(entry["code"]).value_or(""), verbatim(entry["path"]).value_or(""),
                          verbatim(entry["message"]).value_or("")});
    }
    return faults;
}

/// A sum of costs may pass the limit for one.
std::optional<Cost> read_total_cost(const JsonField& field) {
    constexpr std::size_t decimals = 9;
    constexpr std::size_t most_digits = 36;
    const std::optional<std::string> text = verbatim(field);
    if (!text) {
        return std::nullopt;
    }
    const std::size_t point = std::min(text->find('.'), text->size());
    std::string digits = text->substr(0, point) + text->substr(std::min(point + 1, text->size()));
    digits.resize(point + decimals, '0');
    if (digits.size() > most_digits || digits.find_first_not_of("0123456789") != std::string::npos) {
        return field.cost();
    }
    Wide billionths = 0;
    for (const char digit : digits) {
        billionths = billionths * 10 + (digit - '0');
    }
    return Cost::from_billionths(billionths);
}

/// The keys that a job shares with a plan's pattern.
void read_pattern_head(const JsonField& pattern, Job& job) {
    job.seq = pattern["seq"].required().quantity().value_or(1);
    job.stock = verbatim(pattern["stock"].required()).value_or("");
    job.stock_length = pattern["stock_length"].required().length(job.unit).value_or(Length{});
    job.repeat = pattern["repeat"].required().quantity().value_or(1);
}

/// The keys that a job shares with its plan.
Job read_plan_head(JsonReader& json) {
    return {.state = JobState::cut,
            .plan_id = json["plan_id"].required().whole(1, max_plan_id).value_or(0),
            .material = verbatim(json["material"].required()).value_or(""),
            .unit = json["unit"].required().unit().value_or(Unit::mm)};
}

void read_angles(const JsonField& field, Angle Ends::*angle, Job& job) {
    const std::vector<JsonField> entries = field.items(job.lengths.size(), job.lengths.size());
    for (std::size_t place = 0; place < entries.size(); ++place) {
        job.ends.resize(entries.size());
        job.ends[place].*angle = entries[place].required().angle().value_or(Angle{});
    }
}

Job read_job_to_cut(JsonReader& json) {
    Job job = read_plan_head(json);
    read_pattern_head(json.root(), job);
    job.of = json["of"].required().quantity(job.seq).value_or(1);
    job.done = json["done"].required().whole(0, job.repeat).value_or(0);
    job.corrections = json["corrections"].quantity(0).value_or(0);
    job.remnant = verbatim(json["remnant"]).value_or("");
    for (const JsonField& length : json["lengths"].required().items(1, limits::max_lines)) {
        job.lengths.push_back(length.required().length(job.unit).value_or(Length{}));
    }
    for (const JsonField& count : json["counts"].required().items(job.lengths.size(), job.lengths.size())) {
        job.counts.push_back(count.required().quantity().value_or(0));
    }
    read_angles(json["start_angles"], &Ends::start, job);
    read_angles(json["end_angles"], &Ends::end, job);
    read_angles(json["start_tilts"], &Ends::start_tilt, job);
    read_angles(json["end_tilts"], &Ends::end_tilt, job);
    return job;
}

}  // namespace

Receipt decode_receipt(std::string_view payload) {
    constexpr std::int64_t most = std::numeric_limits<std::int64_t>::max();
    JsonReader json{payload};
    Receipt receipt{
        .request = verbatim(json["request"].required()).value_or(""),
        .order_id = verbatim(json["order_id"]),
        .revision = json["revision"].whole(-most, most),
        .request_id = verbatim(json["request_id"]),
        .machine = verbatim(json["machine"]),
        .plan_id = json["plan_id"].whole(-most, most),
        .result = one_of(json["result"], {Result::rejected, Result::accepted, Result::duplicate, Result::quoted},
                         result_name),
        .errors = read_faults(json["errors"]),
        .warnings = read_faults(json["warnings"]),
        .ready_at = json["ready_at"].time(),
        .stock_cost = read_total_cost(json["stock_cost"])};
    for (const JsonField& id : json["makes_late"].items(0, max_json_values)) {
        receipt.makes_late.push_back(verbatim(id).value_or(""));
    }
    json.throw_faults();
    return receipt;
}

Job decode_job(std::string_view payload) {
    JsonReader json{payload};
    Job job{.state =
                one_of(json["state"], {JobState::idle, JobState::held, JobState::cut, JobState::recall}, state_name)};
    if (job.state == JobState::cut) {
        job = read_job_to_cut(json);
    } else {
        job.closed = json["closed"].required().whole(0, max_plan_id).value_or(0);
    }
    if (job.state == JobState::recall) {
        job.plan_id = json["plan_id"].required().whole(1, max_plan_id).value_or(0);
    }
    json.throw_faults();
    return job;
}

PlanAsJobs decode_released_plan(std::string_view payload) {
    JsonReader json{payload, limits::max_file_bytes};
    const Job head = read_plan_head(json);
    const auto states = {PlanState::released, PlanState::running, PlanState::completed, PlanState::aborted};
    PlanAsJobs plan{head.plan_id, one_of(json["state"], states, state_name)};
    const std::vector<JsonField> patterns = json["patterns"].required().items(0, max_json_values);
    for (const JsonField& pattern : patterns) {
        Job& job = plan.jobs.emplace_back(head);
        job.of = static_cast<Count>(patterns.size());
        read_pattern_head(pattern, job);
        for (const JsonField& cut : pattern["cuts"].required().items(1, limits::max_lines)) {
            job.lengths.push_back(cut["length"].required().length(job.unit).value_or(Length{}));
            job.counts.push_back(cut["count"].required().quantity().value_or(0));
            if (cut["start_angle"].present()) {
                job.ends.push_back(read_ends(cut));
            }
        }
    }
    json.throw_faults();
    return plan;
}

bool decode_daemon_status(std::string_view payload) {
    JsonReader json{payload};
    const std::optional<std::string> state = json["state"].required().id();
    json.throw_faults();
    return state == "online";
}

}  // namespace cutplan
