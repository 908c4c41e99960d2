// Times whole `cutplan history` commands on a database of a million lines, and prints a Markdown table.
// Usage: history_benchmark [DATABASE]. A database that is named is kept, and made only if it does not exist.
#include <SQLiteCpp/Database.h>
#include <fmt/core.h>
#include <malloc.h>

#include <algorithm>
#include <iterator>
#include <span>
#include <sstream>

#include "adapters/sqlite/sqlite_store.hpp"
#include "embedded/history_filling.hpp"
#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"

namespace {

using namespace cutplan;

constexpr double target_milliseconds = 100;

constexpr std::array commands{
    "history stock --material none",
    "history orders --order PO-123456",
    "history orders --state blocked",
    "history orders --state completed --since 7d",
    "history orders --material brass",
    "history orders --machine old-saw",
    "history orders --machine saw-1 --material steel-3 --since 400d --until 370d",
    "history orders --machine saw-1 --material none",
    "history orders --until 1d",
    "history orders --search 123456",
    "history lines --material steel-3 --until 500d",
    "history plans --machine saw-2 --since 30d",
    "history plans --material brass --state aborted",
    "history patterns --order PO-123456",
    "history pieces --order PO-123456 --line 30",
    "history pieces --machine old-saw",
    "history pieces --label 199000-3 --since 30d",
    "history yield --since 7d --by machine",
    "history yield --machine saw-1 --by month",
    "history events --order PO-123456",
    "history events --machine saw-3 --kind plan_released --since 7d",
    "history events --kind order_blocked",
    "history events --until 950d",
    "show 20000 --format html",
    "history pieces --label 123456-3",
    "history pieces --length 77",
    "history pieces --length 777",
    "history yield --by month",
    "history trace --order PO-123456",
    "history trace --heat H7-20-1",
    "history trace --heat H7-20-1 --format csv",
    "history orders --heat H7-20-1",
    "history pieces --heat H7-20-1",
    "history find P20000.2.7.3.7",
    "history find R20000-5",
};

void fill(const std::string& database) {
    { const SqliteStore creates{database}; }
    SQLite::Database{database, SQLite::OPEN_READWRITE}.exec(std::string{embedded::history_filling.front().second});
    // A fork takes longer the more memory this process holds, and would count as the command's time.
    malloc_trim(0);
}

struct Timing {
    double milliseconds = 0;
    std::ptrdiff_t lines = 0;
};

Timing median_of_five(const std::string& command, const std::string& database) {
    std::istringstream words{command};
    test::Arguments arguments{std::istream_iterator<std::string>{words}, {}};
    arguments.insert(arguments.end(), {"--db", database});
    std::array<Timing, 5> runs;
    for (Timing& run : runs) {
        const auto start = std::chrono::steady_clock::now();
        const test::Finished finished = test::run_cutplan(arguments);
        run = {std::chrono::duration<double, std::milli>{std::chrono::steady_clock::now() - start}.count(),
               std::count(finished.out.begin(), finished.out.end(), '\n')};
        if (finished.status != 0) {
            throw std::runtime_error{command + ": " + finished.err};
        }
    }
    std::sort(runs.begin(), runs.end(),
              [](const Timing& a, const Timing& b) { return a.milliseconds < b.milliseconds; });
    return runs[runs.size() / 2];
}

/// Returns the longest time.
double print_timings(std::span<const char* const> table, const std::string& database) {
    fmt::print("| `cutplan …` | lines printed | ms |\n| --- | ---: | ---: |\n");
    double slowest = 0;
    for (const char* command : table) {
        const Timing timing = median_of_five(command, database);
        fmt::print("| `{}` | {} | {:.0f} |\n", command, timing.lines, timing.milliseconds);
        slowest = std::max(slowest, timing.milliseconds);
    }
    return slowest;
}

bool all_meet_target(const std::string& database) {
    if (!std::filesystem::exists(database)) {
        fill(database);
    }
    const double slowest = print_timings(commands, database);
    fmt::print("\nThe slowest takes {:.0f} ms; the target is {} ms.\n", slowest, target_milliseconds);
    return slowest < target_milliseconds;
}

}  // namespace

int main(int argc, char** argv) {
    try {
        const test::TempFolder folder;
        return all_meet_target(argc > 1 ? argv[1] : folder / "million.db") ? 0 : 1;
    } catch (const std::exception& error) {
        std::fputs(error.what(), stderr);
        return 2;
    }
}
