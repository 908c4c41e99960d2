#include "daemon/schedule/commands.hpp"

#include <CLI/CLI.hpp>
#include <iostream>

#include "adapters/cutlist/flags.hpp"
#include "adapters/lp/lp_solve.hpp"
#include "adapters/schedule/schedule_sheets.hpp"
#include "core/schedule/scheduler.hpp"
#include "daemon/schedule/book_input.hpp"
#include "daemon/solve/flag_values.hpp"
#include "daemon/solve/printing.hpp"
#include "daemon/solve/search_flags.hpp"
#include "daemon/solve/terminal.hpp"

namespace cutplan {
namespace {

constexpr const char* schedule_examples = R"(Examples:
  cutplan schedule book.json
  cutplan schedule orders.csv --config cutplan.toml --format html > week.html
  cutplan schedule orders.xlsx --stock 6000 --kerf 3 --now "2027-01-04 06:00" --time-limit 10

Exit status: 0 scheduled; 1 failed; 2 bad input or flags; 3 a schedule was printed, but some pieces are not in it.)";

struct ScheduleFlags {
    BookFlags book{};
    SearchFlags search{};
    std::string format = "text";
};

/// What writing the result and leaving will take, with a margin.
std::chrono::steady_clock::duration time_for_output(const Book& book) {
    double seconds = 0.003;
    for (const BookOrder& order : book.orders) {
        seconds += 15e-6 * static_cast<double>(order.open.size());
    }
    return from_seconds(seconds);
}

std::string rendered(const Book& book, const Schedule& schedule, const ScheduleFlags& flags) {
    if (flags.format == "json") {
        return schedule_json(schedule);
    }
    if (flags.format == "csv") {
        return schedule_csv(book, schedule);
    }
    const std::string name = flags.book.file.substr(flags.book.file.rfind('/') + 1);
    return flags.format == "html" ? schedule_html(book, schedule, name == "-" ? "Schedule" : "Schedule: " + name)
                                  : schedule_text(book, schedule);
}

ExitStatus run_schedule(const ScheduleFlags& flags) {
    ScheduleOptions options{.search = search_options(flags.search), .tight_bound = true};
    const std::optional<Book> book = read_book_input(flags.book);
    if (!book) {
        return ExitStatus::done;
    }
    if (options.search.deadline) {
        *options.search.deadline -= time_for_output(*book);
    }
    options.search.stop = &catch_interrupts();
    const Schedule schedule = make_schedule(*book, options, make_lp_solve);
    print_result(rendered(*book, schedule, flags));
    if (*options.search.stop) {
        std::cerr << "cutplan: interrupted; this is the best schedule so far\n";
    }
    // The output may have gone to a file, where nobody would see what is missing.
    std::vector<Fault> warnings;
    for (const Unplanned& missing : schedule.unplanned) {
        warnings.push_back({"unplanned", "order " + printable(missing.order) + " line " + printable(missing.line),
                            std::to_string(missing.quantity) + " not planned: " + printable(missing.message)});
    }
    print_warnings(flags.format == "text" ? std::vector<Fault>{} : warnings);
    return warnings.empty() ? ExitStatus::done : ExitStatus::partial_plan;
}

void add_shop_flags(CLI::App& command, BookFlags& flags) {
    const char* group = "Stock and machines (these override the file, for every machine)";
    command.add_option("--stock", flags.stock, "[MATERIAL=]LENGTH[xQUANTITY][@COST]; give it once for each length")
        ->allow_extra_args(false)
        ->type_name("STOCK")
        ->group(group);
    for (const OverrideFlag& flag : override_flags()) {
        const std::string_view name = flag.name;
        if (name != "--surplus" && name != "--shortfall") {
            command.add_option(flag.name, flags.overrides[flag.name], flag.help)
                ->type_name(flag.value_name)
                ->group(group);
        }
    }
}

}  // namespace

void add_schedule_commands(CLI::App& app, ExitStatus& status) {
    const auto flags = std::make_shared<ScheduleFlags>();
    CLI::App& command =
        *app.add_subcommand("schedule", "Schedule orders on machines by their due dates, with no broker or database");
    command.add_option("FILE", flags->book.file, "A JSON book, or a list of orders; - for standard input")
        ->type_name("")
        ->required();
    command.add_option("--format", flags->format, "text (default), json, csv or html (with a Gantt chart)")
        ->type_name("FORMAT")
        ->check(CLI::IsMember({"text", "json", "csv", "html"}).description(""));
    command.add_option("--config", flags->book.config, "Supplies the machines, stock and hours that FILE leaves out")
        ->type_name("FILE");
    command.add_option("--now", flags->book.now, "When the schedule starts (default: the file's, or else the present)")
        ->type_name("TIME");
    add_shop_flags(command, flags->book);
    add_search_flags(command, flags->search);
    add_cut_list_flags(command, flags->book.list.list, ListOf::pieces);
    add_reading_flags(command, flags->book.reading);
    command.add_option("--material", flags->book.list.material, "For the rows of a list that name none")
        ->type_name("NAME")
        ->group("Cut lists");
    command.footer(schedule_examples);
    command.callback([flags, &status, &command] {
        refuse_empty_values(command);
        status = run_schedule(*flags);
    });
}

}  // namespace cutplan
