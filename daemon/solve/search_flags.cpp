#include "daemon/solve/search_flags.hpp"

#include <sched.h>

#include <CLI/CLI.hpp>
#include <ctime>

#include "adapters/cutlist/input_file.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

constexpr std::int64_t most_threads = 256;

unsigned usable_cores() {
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? static_cast<unsigned>(CPU_COUNT(&allowed)) : 1;
}

double positive_number(const std::string& flag, const std::string& text) {
    const double number = read_at(flag, [&] { return parse_cost(text); }).approximate();
    if (number == 0) {
        throw InputError{"out_of_range", flag, "must be more than zero"};
    }
    return number;
}

}  // namespace

void add_search_flags(CLI::App& command, SearchFlags& flags) {
    const auto add = [&](const char* name, const char* value, std::string& target, const char* help) {
        return command.add_option(name, target, help)->type_name(value)->group("Search");
    };
    CLI::Option* time_limit = add("--time-limit", "SECONDS", flags.time_limit,
                                  "Wall time of the whole command. Without it, every run gives the same plan");
    add("--effort", "FACTOR", flags.effort, "Scales the work done without a time limit (default 1)")
        ->excludes(time_limit);
    add("--threads", "N", flags.threads, "Default: one for each core");
    add("--seed", "N", flags.seed, "Default: 1");
}

PlanOptions search_options(const SearchFlags& flags) {
    PlanOptions how{.threads = usable_cores()};
    if (!flags.time_limit.empty()) {
        // The processor time so far went into loading the program, and counts too.
        const double spent = static_cast<double>(std::clock()) / CLOCKS_PER_SEC;
        how.deadline =
            std::chrono::steady_clock::now() + from_seconds(positive_number("--time-limit", flags.time_limit) - spent);
    }
    if (!flags.effort.empty()) {
        how.effort = positive_number("--effort", flags.effort);
    }
    if (!flags.threads.empty()) {
        how.threads = read_at("--threads", [&] { return parse_whole(flags.threads, 1, most_threads); });
    }
    if (!flags.seed.empty()) {
        how.seed = read_at("--seed", [&] { return parse_whole(flags.seed, 0, INT64_MAX); });
    }
    return how;
}

void refuse_empty_values(const CLI::App& command) {
    for (const CLI::Option* flag : command.parse_order()) {
        if (flag->results().back().empty()) {
            throw InputError{"missing", flag->get_name(), "has an empty value"};
        }
    }
}

std::chrono::steady_clock::duration from_seconds(double seconds) {
    return std::chrono::duration_cast<std::chrono::steady_clock::duration>(std::chrono::duration<double>{seconds});
}

}  // namespace cutplan
