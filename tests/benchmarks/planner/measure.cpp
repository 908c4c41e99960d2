#include "tests/benchmarks/planner/measure.hpp"

#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <stdexcept>

#include "adapters/lp/lp_solve.hpp"
#include "core/model/input_error.hpp"

namespace cutplan::benchmarks {
namespace {

using Clock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

Figures plan_group(const Group& group, const Trial& trial) {
    Figures figures;
    const auto count = static_cast<double>(group.problems.size());
    for (Problem problem : group.problems) {
        problem.machine.setup_cost = trial.setup_cost.value_or(problem.machine.setup_cost);
        const Clock::time_point began = Clock::now();
        const PlanOptions options = options_for(trial);
        try {
            const Summary summary = plan_cutting(problem, options, make_lp_solve).summary;
            figures.stock += static_cast<double>(summary.stock_used) / count;
            figures.patterns += static_cast<double>(summary.patterns) / count;
            figures.seconds += Seconds{Clock::now() - began}.count() / count;
        } catch (const InputError&) {
            return {.refused = true};
        }
    }
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    figures.peak_megabytes = static_cast<double>(usage.ru_maxrss) / 1024;
    return figures;
}

void wait_for_one() {
    int status = 0;
    if (wait(&status) < 0 || status != 0) {
        throw std::runtime_error{"a planner process failed"};
    }
}

}  // namespace

PlanOptions options_for(const Trial& trial) {
    PlanOptions options{.method = trial.method};
    if (trial.time_limit) {
        options.deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(Seconds{*trial.time_limit});
    }
    return options;
}

std::vector<Figures> measure(const std::vector<Group>& groups, const Trial& trial, unsigned jobs) {
    const std::size_t bytes = groups.size() * sizeof(Figures);
    void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr): the macro's own cast
        throw std::runtime_error{"there are no problems, or no memory for their figures"};
    }
    auto* shared = static_cast<Figures*>(memory);
    unsigned running = 0;
    for (std::size_t row = 0; row < groups.size(); ++row, ++running) {
        for (; running >= jobs; --running) {
            wait_for_one();
        }
        if (fork() == 0) {
            shared[row] = plan_group(groups[row], trial);
            _exit(0);
        }
    }
    for (; running > 0; --running) {
        wait_for_one();
    }
    std::vector<Figures> rows(shared, shared + groups.size());
    munmap(memory, bytes);
    return rows;
}

Figures overall(const std::vector<Figures>& rows) {
    Figures all;
    const auto count = static_cast<double>(rows.size());
    for (const Figures& row : rows) {
        all.stock += row.stock / count;
        all.patterns += row.patterns / count;
        all.seconds += row.seconds / count;
        all.peak_megabytes = std::max(all.peak_megabytes, row.peak_megabytes);
        all.refused = all.refused || row.refused;
    }
    return all;
}

}  // namespace cutplan::benchmarks
