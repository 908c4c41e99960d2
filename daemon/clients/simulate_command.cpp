#include <memory>

#include "core/model/text.hpp"
#include "daemon/clients/flags.hpp"
#include "daemon/clients/simulate.hpp"

namespace cutplan {

void add_simulate_command(CLI::App& app) {
    const auto flags = std::make_shared<SimulateFlags>();
    CLI::App& command = *app.add_subcommand("simulate", "Play a machine's controller, which cuts what it is sent");
    const auto store_machine = [flags](const std::string& text) {
        flags->machine = parse_flag("--machine", [&text] { return parse_id(text); });
    };
    command.add_option_function<std::string>("--machine", store_machine, "The machine")->required()->type_name("ID");
    add_link_flags(command, flags->link);
    command
        .add_option("--state", flags->state_file,
                    "Keeps its counts across restarts (default: in ~/.local/state/cutplan)")
        ->type_name("FILE");
    command
        .add_option("--state-limit", flags->state_limit,
                    "Beyond this, the state file drops its record of cuts (default 1000000; 0 is never)")
        ->type_name("BYTES")
        ->check(CLI::Range(Count{0}, unlimited).description(""));
    CLI::Option* cut_time = add_number(command, "--cut-time", flags->saw.cut_time, 0, seconds_in_year,
                                       "Time for each stock piece (default 0)");
    add_number(command, "--speed", flags->saw.speed, 0.001, 1e9,
               "Take the machine's configured times, so many times faster")
        ->type_name("FACTOR")
        ->excludes(cut_time);
    add_number(command, "--scrap", flags->saw.scrap_percent, 0, 100, "Chance that a piece is spoilt (default 0)")
        ->type_name("PERCENT");
    command.add_option("--scrap-limit", flags->saw.scrap_limit, "Spoil no more pieces than this in one run")
        ->type_name("N")
        ->check(CLI::Range(Count{0}, unlimited).description(""));
    command.add_option("--seed", flags->saw.seed, "Chooses the pieces to spoil")->type_name("N");
    add_number(command, "--report-interval", flags->report_interval, 0.01, seconds_in_year,
               "Between repeats of a report that is not yet booked (default 2)");
    command.add_flag("--listen-only", flags->listen_only, "Take whole plans and report nothing, for feedback = false");
    command.add_option("--format", flags->format, "Of the line for each stock piece that is cut")
        ->type_name("FORMAT")
        ->check(CLI::IsMember({"text", "json"}));
    command.footer(
        "Runs until Ctrl-C. Its cuts are booked as real: never run it for a machine in production.\n\n"
        "Examples:\n"
        "  cutplan simulate --machine saw-1\n"
        "  cutplan simulate --machine saw-1 --speed 60      an hour's work in a minute\n"
        "  cutplan simulate --machine saw-1 --cut-time 5 --scrap 2 --state saw-1.jsonl");
    command.callback([flags] { simulate(*flags); });
}

}  // namespace cutplan
