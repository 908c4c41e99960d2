#include "daemon/cli/commands.hpp"

#include <CLI/CLI.hpp>

#include "adapters/labels/label_flags.hpp"
#include "daemon/solve/flag_values.hpp"
#include "daemon/solve/solve.hpp"

namespace cutplan {
namespace {

constexpr const char* solve_examples = R"(Examples:
  cutplan solve problem.json
  cutplan solve cuts.csv --stock 6000 --kerf 3
  cutplan solve cuts.xlsx --stock 6000 --stock 2140x1 --format html > sheet.html
  cutplan solve cuts.csv --unit in --stock 20ft --kerf 1/8 --format csv
  cutplan solve cuts.csv --stock 6000 --format labels > labels.html
  cutplan solve problem.json --front --time-limit 10

Exit status: 0 planned; 1 failed; 2 bad input or flags; 3 a plan was printed, but some pieces are not in it.)";

void add_problem_flags(CLI::App& solve, SolveOptions& options) {
    const char* group = "Stock and machine (these override the file)";
    solve.add_option("--stock", options.stock, "[MATERIAL=]LENGTH[xQUANTITY][@COST]; give it once for each length")
        ->allow_extra_args(false)
        ->type_name("STOCK")
        ->group(group);
    solve.add_option("--stock-file", options.stock_file, "Stock as a CSV, .xlsx or .ods list")
        ->type_name("FILE")
        ->group(group);
    for (const OverrideFlag& flag : override_flags()) {
        solve.add_option(flag.name, options.overrides[flag.name], flag.help)->type_name(flag.value_name)->group(group);
    }
}

}  // namespace

void add_solve_commands(CLI::App& app, ExitStatus& status) {
    const auto options = std::make_shared<SolveOptions>();
    CLI::App& solve = *app.add_subcommand("solve", "Plan one cut list, with no broker or database");
    solve.add_option("FILE", options->file, "A JSON problem, a cut list, or DSTV, KISS or BVBS; - for standard input")
        ->type_name("")
        ->required();
    solve.add_option("--format", options->format, "text (default), json, csv, html (a cut sheet), labels or zpl")
        ->type_name("FORMAT")
        ->check(CLI::IsMember({"text", "json", "csv", "html", "labels", "zpl"}).description(""));
    labels::add_label_size_flag(solve, options->label_size);
    solve.add_flag("--front", options->front, "Give the whole trade-off between stock and changeovers");
    add_problem_flags(solve, *options);
    solve.add_option("--method", options->method, "search (default), or the paper's prpgd, prpgd1 or prpgd2")
        ->type_name("METHOD")
        ->group("Search")
        ->check(CLI::IsMember({"search", "prpgd", "prpgd1", "prpgd2"}).description(""));
    add_search_flags(solve, options->search);
    add_list_flags(solve, options->lists);
    solve.footer(solve_examples);
    solve.callback([options, &status, &solve] {
        refuse_empty_values(solve);
        status = run_solve(*options);
    });
}

}  // namespace cutplan
