#include "daemon/cli/commands.hpp"

#include <CLI/CLI.hpp>
#include <memory>

#include "adapters/config/config_flags.hpp"
#include "adapters/cutlist/flags.hpp"
#include "adapters/messages/requests.hpp"
#include "core/model/length_text.hpp"
#include "daemon/clients/exchange.hpp"
#include "daemon/clients/simulate.hpp"

namespace cutplan {
namespace {

constexpr double seconds_in_year = 365.0 * 24 * 60 * 60;

/// Puts the flag's name before what `parse` refuses.
template <class Parse>
auto parse_flag(const std::string& name, const Parse& parse) {
    try {
        return parse();
    } catch (const InputError& error) {
        throw CLI::ValidationError{name, error.what()};
    }
}

CLI::Option* add_number(CLI::App& command, const std::string& name, double& value, double least, double most,
                        const std::string& help) {
    const auto store = [&value, name, least, most](double given) {
        if (!(given >= least && given <= most)) {
            throw CLI::ValidationError{name, "must be from " + CLI::detail::to_string(least) + " to " +
                                                 std::to_string(static_cast<Count>(most))};
        }
        value = given;
    };
    return command.add_option_function<double>(name, store, help)->type_name("SECONDS");
}

void add_link_flags(CLI::App& command, LinkFlags& flags) {
    add_config_flag(command, flags.config);
    add_broker_flags(command, flags.config);
    const auto add = [&command](const char* name, std::string& value, const char* type, const char* help) {
        return command.add_option(name, value, help)->type_name(type)->group("Login, in place of the configuration's");
    };
    add("--username", flags.username, "NAME", "User name at the broker");
    add("--password-file", flags.password_file, "FILE", "Holds the password on its first line");
    add("--ca-file", flags.ca_file, "FILE", "Certificate authority that signed the broker's certificate");
    add("--cert-file", flags.cert_file, "FILE", "Client certificate");
    add("--key-file", flags.key_file, "FILE", "Its private key");
    add("--protocol", flags.protocol, "VERSION", "MQTT version")->check(CLI::IsMember({"5", "3.1.1"}));
}

/// What the four commands that send requests are told.
struct RequestFlags {
    SendFlags send{};
    FileFlags file{};
    /// Files, or order ids.
    std::vector<std::string> subjects{};
    Command command{};
};

CLI::App& add_request_command(CLI::App& app, const std::string& name, const std::string& help,
                              const std::string& examples, SendFlags& flags) {
    CLI::App& command = *app.add_subcommand(name, help);
    add_link_flags(command, flags.link);
    add_number(command, "--timeout", flags.timeout, 0, seconds_in_year,
               "How long to wait for each receipt (default 60; 0 is for ever)");
    command.add_option("--request-id", flags.request_id, "The request's id (default: a new one)")->type_name("ID");
    command.add_flag("--dry-run", flags.dry_run, "Print the request, and send nothing");
    command.footer(
        "Prints each receipt as a line of JSON.\n"
        "Exit status: 0 accepted or duplicate; 1 no receipt; 2 rejected or bad input.\n\nExamples:\n" +
        examples);
    return command;
}

void add_file_flags(CLI::App& command, RequestFlags& flags) {
    command.add_option("FILE", flags.subjects, "JSON, CSV, TSV or .xlsx; - is standard input")
        ->required()
        ->type_name("");
    command.add_option("--material", flags.file.material, "Material, for lines that name none")->type_name("NAME");
    add_cut_list_flags(command, flags.file.list);
}

ExitStatus send_files(const RequestFlags& flags, decltype(read_order_file) read, std::string (Topics::*topic)() const) {
    const Config config = load_client_config(flags.send.link);
    std::vector<RequestDocument> documents;
    for (const std::string& path : flags.subjects) {
        for (RequestDocument& document : read(path, flags.file, config.shop.unit)) {
            documents.push_back(std::move(document));
        }
    }
    return send_requests(std::move(documents), (Topics{config.prefix}.*topic)(), config, flags.send);
}

void add_order_keys(CLI::App& command, std::map<std::string, std::string>& keys) {
    const auto add = [&](std::string key, const char* type, const char* help) {
        const auto store = [&keys, key](const std::string& text) { keys[key] = text; };
        std::replace(key.begin(), key.end(), '_', '-');
        command.add_option_function<std::string>("--" + key, store, help)
            ->type_name(type)
            ->group("Order, in place of the file's");
    };
    add("order_id", "ID", "For a cut list, by default its order column, or else the file's name");
    add("revision", "N", "A higher one replaces the order (default 1)");
    add("due", "DATE", "Such as 2027-01-15");
    add("priority", "N", "Higher goes first (default 0)");
    add("customer", "NAME", "For the history");
    add("machine", "ID", "The only machine that may cut it");
    add("surplus", "RULE", "Extra pieces allowed: none, any, or a percentage");
}

void add_submit(CLI::App& app, ExitStatus& status) {
    const auto flags = std::make_shared<RequestFlags>();
    CLI::App& command =
        add_request_command(app, "submit", "Send orders, each until its receipt arrives",
                            "  cutplan submit PO-1001.json\n"
                            "  cutplan submit railing.xlsx --order-id PO-1004 --material S235-40x40\n"
                            "  cutplan submit railing.xlsx --order-id PO-1004 --material S235-40x40 --revision 2",
                            flags->send);
    add_order_keys(command, flags->file.order_keys);
    add_file_flags(command, *flags);
    command.callback([flags, &status] {
        if (flags->subjects.size() > 1 && flags->file.order_keys.contains("order_id")) {
            throw InputError{"invalid", "--order-id", "is for one order, and there are several files"};
        }
        status = send_files(*flags, read_order_file, &Topics::submit);
    });
}

void add_stock(CLI::App& app, ExitStatus& status) {
    const auto flags = std::make_shared<RequestFlags>();
    CLI::App& command = add_request_command(app, "stock", "Set counted stock",
                                            "  cutplan stock aluminium.json\n"
                                            "  cutplan stock rack.csv --material S355-60x60",
                                            flags->send);
    add_file_flags(command, *flags);
    command.callback([flags, &status] { status = send_files(*flags, read_stock_file, &Topics::stock); });
}

void add_cancel(CLI::App& app, ExitStatus& status) {
    const auto flags = std::make_shared<RequestFlags>();
    CLI::App& command = add_request_command(app, "cancel", "Cancel orders for good; what is released is still cut",
                                            "  cutplan cancel PO-1001", flags->send);
    command.add_option("ORDER_ID", flags->subjects, "The id can never be used again")->required()->type_name("");
    command.callback([flags, &status] {
        const Config config = load_client_config(flags->send.link);
        std::vector<RequestDocument> documents;
        for (const std::string& order_id : flags->subjects) {
            documents.push_back({"", parse_json(encode_cancel({order_id}))});
        }
        status = send_requests(std::move(documents), Topics{config.prefix}.cancel(), config, flags->send);
    });
}

void add_machine(CLI::App& app, ExitStatus& status) {
    const auto flags = std::make_shared<RequestFlags>();
    CLI::App& command = add_request_command(app, "machine", "Hold or resume a machine; abort or complete its plan",
                                            "  cutplan machine saw-1 hold\n"
                                            "  cutplan machine saw-1 abort 17      the saw has stopped: free the rest\n"
                                            "  cutplan machine saw-1 resume\n"
                                            "  cutplan machine saw-1 complete 18   book the whole plan as cut",
                                            flags->send);
    Command& request = flags->command;
    command.add_option("ID", request.machine, "The machine")->required()->type_name("");
    const auto store_action = [&request](const std::string& name) { request.action = parse_action(name).value(); };
    command.add_option_function<std::string>("ACTION", store_action, "What to do")
        ->required()
        ->type_name("")
        ->check(CLI::IsMember({"hold", "resume", "abort", "complete"}));
    const auto store_plan = [&request](const std::string& text) {
        request.plan_id = parse_flag("PLAN_ID", [&text] { return parse_whole(text, 1, max_plan_id); });
    };
    command.add_option_function<std::string>("PLAN_ID", store_plan, "For abort and complete")->type_name("");
    command.callback([flags, &status] {
        const Config config = load_client_config(flags->send.link);
        status = send_requests({{"", parse_json(encode_command(flags->command))}},
                               Topics{config.prefix}.command(flags->command.machine), config, flags->send);
    });
}

void add_simulate(CLI::App& app) {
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
    add_number(command, "--cut-time", flags->saw.cut_time, 0, seconds_in_year, "Time for each stock piece (default 0)");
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
        "  cutplan simulate --machine saw-1 --cut-time 5 --scrap 2 --state saw-1.jsonl");
    command.callback([flags] { simulate(*flags); });
}

}  // namespace

void add_client_commands(CLI::App& app, ExitStatus& status) {
    add_submit(app, status);
    add_cancel(app, status);
    add_stock(app, status);
    add_machine(app, status);
    add_simulate(app);
}

}  // namespace cutplan
