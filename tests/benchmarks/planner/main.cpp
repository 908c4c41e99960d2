// Prints `search` beside PRPGD, on CUTGEN1 or on files of problems. See docs/figures.md.

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <fstream>
#include <nlohmann/json.hpp>

#include "adapters/json/problem_reader.hpp"
#include "adapters/lp/lp_solve.hpp"
#include "tests/benchmarks/planner/cutgen.hpp"
#include "tests/benchmarks/planner/measure.hpp"
#include "tests/benchmarks/planner/plot.hpp"

namespace cutplan::benchmarks {
namespace {

struct Arguments {
    std::vector<std::string> files;
    int cases = 10;
    double time_limit = 0.25;
    unsigned jobs = 2;
    bool any_surplus = false;
    bool moves = false;
    std::string plot;
};

std::vector<Group> generated_groups(const Arguments& arguments) {
    std::vector<Group> groups;
    for (int number = 1; number <= cutgen_classes; ++number) {
        Group& group = groups.emplace_back(Group{"class " + std::to_string(number)});
        Cutgen generator{cutgen_class(number)};
        while (std::ssize(group.problems) < arguments.cases) {
            group.problems.push_back(generator.next());
            group.problems.back().surplus.any = arguments.any_surplus;
        }
    }
    return groups;
}

/// A file holds JSON values, one after another: problems, or objects with a `problem` and a `name`.
void read_groups(const std::string& path, std::vector<Group>& groups) {
    std::ifstream file{path};
    while (!(file >> std::ws).eof()) {
        nlohmann::json value;
        file >> value;
        const std::string name = value.value("name", "problem " + std::to_string(groups.size() + 1));
        groups.push_back({name, {read_problem(value.value("problem", value).dump()).problem}});
    }
}

std::string cells(const Figures& figures) {
    return figures.refused ? "- | - | - | -"
                           : fmt::format("{:.2f} | {:.2f} | {:.3f} | {:.1f}", figures.stock, figures.patterns,
                                         figures.seconds, figures.peak_megabytes);
}

void compare(const std::vector<Group>& groups, const Trial& trial, unsigned jobs) {
    const std::vector<Figures> search = measure(groups, trial, jobs);
    const std::vector<Figures> paper = measure(groups, {.method = Method::prpgd}, jobs);
    fmt::print("| | search: stock | patterns | s | MB | PRPGD: stock | patterns | s | MB |\n");
    fmt::print("| --- | --: | --: | --: | --: | --: | --: | --: | --: |\n");
    for (std::size_t row = 0; row < groups.size(); ++row) {
        fmt::print("| {} | {} | {} |\n", groups[row].name, cells(search[row]), cells(paper[row]));
    }
    fmt::print("| all | {} | {} |\n", cells(overall(search)), cells(overall(paper)));
}

/// In one process, one problem after another.
void tally_moves(const std::vector<Group>& groups, const Trial& trial) {
    solver::MoveTallies tallies;
    for (const Group& group : groups) {
        for (const Problem& problem : group.problems) {
            PlanOptions options = options_for(trial);
            options.tallies = &tallies;
            plan_cutting(problem, options, make_lp_solve);
        }
    }
    double all_work = 0;
    for (const auto& [name, tally] : tallies) {
        all_work += static_cast<double>(tally.work);
    }
    fmt::print("| move | tries | changes | gains | work |\n| --- | --: | --: | --: | --: |\n");
    for (const auto& [name, tally] : tallies) {
        fmt::print("| {} | {} | {} | {} | {:.0f}% |\n", name, tally.tries, tally.changes, tally.gains,
                   100 * static_cast<double>(tally.work) / all_work);
    }
}

void plot_trade_off(const std::vector<Group>& groups, Trial trial, const Arguments& arguments) {
    std::vector<PlotPoint> curve;
    fmt::print("| setup cost, in bars | stock | patterns |\n| --: | --: | --: |\n");
    for (const Count bars : {0, 1, 4, 10, 30}) {
        trial.setup_cost = groups.front().problems.front().stock.front().cost * bars;
        const Figures figures = overall(measure(groups, trial, arguments.jobs));
        fmt::print("| {} | {:.2f} | {:.2f} |\n", bars, figures.stock, figures.patterns);
        curve.push_back({std::to_string(bars), figures.stock, figures.patterns});
    }
    std::ofstream{arguments.plot} << trade_off_plot(curve);
}

int run(int argc, char** argv) {
    Arguments arguments;
    CLI::App app{"Compares the method search with PRPGD."};
    CLI::Option* files = app.add_option("FILE", arguments.files, "Problems in JSON, or in JSON Lines; without, CUTGEN1")
                             ->check(CLI::ExistingFile);
    app.add_option("--cases", arguments.cases, "Problems of each CUTGEN1 class (10); the published set has 100")
        ->check(CLI::PositiveNumber);
    app.add_option("--time-limit", arguments.time_limit, "Seconds for each search (0.25); 0 for the usual effort");
    app.add_option("--jobs", arguments.jobs, "Processes at a time (2)")->check(CLI::PositiveNumber);
    app.add_flag("--any-surplus", arguments.any_surplus, "Allow surplus in CUTGEN1");
    app.add_flag("--moves", arguments.moves, "Print what each move of the search does instead");
    app.add_option("--plot", arguments.plot, "Write the trade-off on CUTGEN1 to this SVG file instead")
        ->excludes(files);
    CLI11_PARSE(app, argc, argv);

    std::vector<Group> groups = arguments.files.empty() ? generated_groups(arguments) : std::vector<Group>{};
    for (const std::string& path : arguments.files) {
        read_groups(path, groups);
    }
    const Trial trial{.time_limit = arguments.time_limit > 0 ? std::optional{arguments.time_limit} : std::nullopt};
    if (arguments.moves) {
        tally_moves(groups, trial);
    } else if (arguments.plot.empty()) {
        compare(groups, trial, arguments.jobs);
    } else {
        plot_trade_off(groups, trial, arguments);
    }
    return 0;
}

}  // namespace
}  // namespace cutplan::benchmarks

int main(int argc, char** argv) try {
    return cutplan::benchmarks::run(argc, argv);
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
