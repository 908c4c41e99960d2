#include "daemon/clients/journal.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <fstream>
#include <sstream>
#include <system_error>

#include "adapters/json/reader.hpp"
#include "adapters/json/writer.hpp"
#include "adapters/messages/publications.hpp"
#include "adapters/messages/requests.hpp"

namespace cutplan {
namespace {

constexpr std::string_view line_start = R"({"event":")";
constexpr std::string_view cut_start = R"({"event":"cut")";
constexpr std::string_view plan_start = R"({"event":"plan")";

Fact read_fact(std::string_view line) {
    JsonReader json{line};
    if (json["event"].id() == "closed") {
        const PlanId closed = json["plan_id"].required().whole(1, max_plan_id).value_or(0);
        json.throw_faults();
        return {Fact::Kind::closed, {.plan_id = closed}};
    }
    // The other lines are progress messages with more keys.
    const Unit unit = json["unit"].unit().value_or(Unit::mm);
    const DecodedRequest decoded = decode_request({RequestKind::progress, "", "journal"}, line, unit);
    if (decoded.rejected()) {
        throw InputError{decoded.receipt.errors};
    }
    return {line.starts_with(cut_start) ? Fact::Kind::cut : Fact::Kind::job, std::get<Progress>(decoded.request), unit};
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

Journal::Journal(std::filesystem::path path) : path_{std::move(path)} {
    std::filesystem::create_directories(std::filesystem::absolute(path_).parent_path());
    file_ = ::open(path_.c_str(), O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0644);
    if (file_ < 0) {
        fail("open");
    }
    if (::flock(file_, LOCK_EX | LOCK_NB) != 0) {
        ::close(file_);
        throw std::runtime_error{"another simulator is using " + path_.string()};
    }
}

Journal::~Journal() {
    ::close(file_);
}

void Journal::fail(const std::string& action) const {
    throw std::system_error{errno, std::generic_category(), "cannot " + action + " the state file " + path_.string()};
}

void Journal::replay(Controller& controller, const std::function<void(std::string_view)>& on_plan) {
    std::ifstream stream{path_, std::ios::binary};
    if (!stream) {
        fail("read");
    }
    const std::string text = (std::ostringstream{} << stream.rdbuf()).str();
    std::vector<std::string_view> lines;
    std::size_t end = 0;
    for (std::size_t next = text.find('\n'); next != std::string::npos; next = text.find('\n', end)) {
        lines.emplace_back(text.data() + end, next - end);
        end = next + 1;
    }
    try {
        if (!line_start.starts_with(std::string_view{text}.substr(0, line_start.size()))) {
            throw InputError{"invalid", "", "it starts with something else"};
        }
        for (std::size_t line = first_live_line(lines); line < lines.size(); ++line) {
            if (!lines[line].starts_with(plan_start)) {
                controller.remember(read_fact(lines[line]));
            }
        }
        for (const std::string_view line : lines) {
            if (line.starts_with(plan_start)) {
                JsonReader json{line, line.size()};
                if (!controller.is_over(json["plan_id"].whole(1, max_plan_id).value_or(0)) &&
                    json["message"].present()) {
                    on_plan(json["message"].raw()->text);
                }
            }
        }
    } catch (const InputError& error) {
        throw InputError{"invalid", path_.string(), std::string{"is not a simulator's state file: "} + error.what()};
    }
    // A line that a crash cut short never counted.
    if (end < text.size() && ::ftruncate(file_, static_cast<off_t>(end)) != 0) {
        fail("mend");
    }
}

void Journal::add(const std::string& line) {
    const std::string whole = line + "\n";
    // A short write sets no error; a full disk is its usual cause.
    errno = ENOSPC;
    if (::write(file_, whole.data(), whole.size()) != static_cast<ssize_t>(whole.size())) {
        fail("write");
    }
}

void Journal::sync() {
    if (::fdatasync(file_) != 0) {
        fail("write");
    }
}

std::string fact_line(const Fact& fact, const Job& job) {
    JsonWriter json;
    if (fact.kind == Fact::Kind::closed) {
        return json.begin_object().field("event", "closed").field("plan_id", fact.progress.plan_id).end_object().take();
    }
    const bool is_cut = fact.kind == Fact::Kind::cut;
    json.begin_object().field("event", is_cut ? "cut" : "job");
    write_progress_fields(json, fact.progress, job.unit);
    if (is_cut) {
        write_pattern_fields(json, job);
    }
    return json.end_object().take();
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

}  // namespace cutplan
