#include "daemon/cli/commands.hpp"

#include <fmt/format.h>

#include "adapters/config/config_flags.hpp"
#include "adapters/labels/label_flags.hpp"
#include "core/model/input_error.hpp"
#include "daemon/history/history.hpp"

namespace cutplan {
namespace {

constexpr const char* history_examples = R"(Examples:
  cutplan history orders --order PO-1001              where is this order?
  cutplan history orders --state blocked              what is blocked, and why?
  cutplan history pieces --order PO-1001 --line 10    which plan and bar did these pieces come from?
  cutplan history yield --since 7d --by machine       yield and changeovers on each machine
  cutplan history trace --order PO-1001               which heats went into it?
  cutplan history trace --heat 48213                  which orders got this heat?
  cutplan history find P17.2.3.1.9                    what is this label on?
  cutplan history plans --machine saw-1 --since 2027-01-01 --format csv > plans.csv

It reads the database directly, with the daemon running or stopped. The newest rows come first.
Times are in the shop's zone as text, and in UTC as CSV or JSON.)";

constexpr const char* show_examples = R"(Examples:
  cutplan show 17
  cutplan show 17 --format html > sheet.html
  cutplan show 17 --format labels > labels.html
  cutplan show 17 --format zpl --seq 2 --label-size 100x50@300 | lp -o raw
  cutplan show 17 --format csv --db /var/lib/cutplan/cutplan.db)";

void add_reading_flags(CLI::App& command, HistoryOptions& options, const std::vector<std::string>& formats) {
    command.add_option("--format", options.format, fmt::format("{} (default: text)", fmt::join(formats, ", ")))
        ->type_name("FORMAT")
        ->check(CLI::IsMember(formats).description(""));
    add_database_flag(command, options.config);
    add_config_flag(command, options.config);
}

void add_look_up(CLI::App& parent, const history::LookUp& look_up, const std::shared_ptr<HistoryOptions>& options) {
    CLI::App& command = *parent.add_subcommand(std::string{look_up.name}, std::string{look_up.help});
    const auto filters = std::make_shared<history::Filters>();
    for (const std::string_view filter : look_up.filters) {
        const std::string name{filter};
        const history::FilterHelp help = history::help_for(filter);
        const auto set = [filters, name](const std::string& value) { (*filters)[name] = value; };
        command
            .add_option_function<std::string>(name == "code" ? "CODE,--code" : "--" + name, set, std::string{help.text})
            ->type_name(std::string{help.value})
            ->group("Filters");
    }
    add_reading_flags(command, *options, {"text", "csv", "json"});
    command.callback([&look_up, filters, options] { run_history(look_up, *filters, *options); });
}

}  // namespace

void add_history_commands(CLI::App& app, ExitStatus& /*status*/) {
    const auto options = std::make_shared<HistoryOptions>();
    CLI::App& parent =
        *app.add_subcommand("history", "Look up orders, plans, pieces, yield, events, stock, heats and labels");
    parent.require_subcommand(0, 1);
    parent.callback([&parent] {
        if (parent.get_subcommands().empty()) {
            throw InputError{"missing", "history", "name a look-up, such as orders, plans or yield; --help lists all"};
        }
    });
    add_reading_flags(parent, *options, {"text", "csv", "json"});
    for (const history::LookUp& look_up : history::look_ups()) {
        add_look_up(parent, look_up, options);
    }
    parent.footer(history_examples);

    const auto plan_id = std::make_shared<std::string>();
    CLI::App& show = *app.add_subcommand("show", "Print one stored plan, also as a cut sheet or as labels");
    show.add_option("PLAN_ID", *plan_id, "As `cutplan history plans` lists it")->type_name("")->required();
    add_reading_flags(show, *options, {"text", "json", "csv", "html", "labels", "zpl"});
    labels::Selection& selection = options->selection;
    show.add_option("--seq", selection.seq, "For labels and zpl: only this pattern")->type_name("N");
    show.add_option("--repeat", selection.repeat, "For labels and zpl: only this stock piece of that pattern")
        ->type_name("N");
    show.add_option("--heat", selection.heat, "For labels and zpl: the heat of the stock that is not cut yet")
        ->type_name("HEAT");
    labels::add_label_size_flag(show, options->label_size);
    show.footer(show_examples);
    show.callback([plan_id, options] { run_show(*plan_id, *options); });
}

}  // namespace cutplan
