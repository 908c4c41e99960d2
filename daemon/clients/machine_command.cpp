#include <memory>

#include "adapters/messages/requests.hpp"
#include "core/model/length_text.hpp"
#include "daemon/clients/flags.hpp"

namespace cutplan {
namespace {

struct MachineFlags {
    SendFlags send{};
    Command command{};
    std::vector<std::string> done{};
    std::vector<std::string> scrap{};
};

Count parse_count(const std::string& flag, const std::string& text, Count least) {
    return parse_flag(flag, [&] { return parse_whole(text, least, limits::max_quantity); });
}

/// `LENGTH[xCOUNT][@CUT]`.
Scrap parse_scrap(const std::string& entry, Unit unit) {
    const std::size_t at = entry.find('@');
    const std::string text = entry.substr(0, at);
    const std::size_t times = text.find_last_of("xX");
    return {parse_flag("--scrap", [&] { return parse_positive_length(text.substr(0, times), unit); }),
            times == std::string::npos ? 1 : parse_count("--scrap", text.substr(times + 1), 1),
            at == std::string::npos ? std::nullopt : std::optional{parse_count("--scrap", entry.substr(at + 1), 1)}};
}

/// A flag that the action would ignore is refused, as the user meant something by it.
void check_flags_suit(const CLI::App& command, Action action) {
    const bool of_pattern = action == Action::correct || action == Action::skip;
    const bool counts = of_pattern || action == Action::stopped;
    const auto check = [&](const std::string& flag, bool allowed, bool needed) {
        if (command.count(flag) > 0 ? !allowed : needed) {
            throw InputError{allowed ? "missing" : "invalid", flag,
                             (allowed ? "is needed for " : "is not for ") + std::string{action_name(action)}};
        }
    };
    check("--seq", of_pattern, of_pattern);
    check("--done", counts, counts);
    check("--scrap", action == Action::correct, false);
    check("--reason", action == Action::skip, action == Action::skip);
    check("--heat", counts || action == Action::complete, false);
    check("--corrections", action == Action::skip || action == Action::stopped, false);
}

Command command_of(const MachineFlags& flags, Unit unit) {
    Command request = flags.command;
    if (request.action == Action::stopped) {
        for (const std::string& count : flags.done) {
            request.done_by_seq.push_back(parse_count("--done", count, 0));
        }
    } else if (flags.done.size() > 1) {
        throw InputError{"invalid", "--done", "is one count, that of the pattern --seq"};
    } else if (!flags.done.empty()) {
        request.done = parse_count("--done", flags.done.front(), 0);
    }
    if (!flags.scrap.empty()) {
        request.scrap.emplace();
    }
    for (const std::string& scrap : flags.scrap) {
        request.scrap->push_back(parse_scrap(scrap, unit));
    }
    return request;
}

void add_count_flags(CLI::App& command, MachineFlags& flags) {
    const auto describe = [](CLI::Option* option, const char* type) {
        return option->type_name(type)->group("Counts")->allow_extra_args(false);
    };
    const auto add_count = [&](const std::string& name, Count& value, Count least, const char* help) {
        const auto store = [&value, name, least](const std::string& text) { value = parse_count(name, text, least); };
        describe(command.add_option_function<std::string>(name, store, help), "N");
    };
    add_count("--seq", flags.command.seq, 1, "The pattern, for correct and skip");
    describe(
        command.add_option("--done", flags.done, "Its stock pieces that are cut; for stopped, every pattern's: 4,2"),
        "N")
        ->delimiter(',');
    describe(command.add_option("--scrap", flags.scrap,
                                "For correct: all its spoilt pieces, once for each length; @2 names the second cut"),
             "LENGTH[xN][@CUT]");
    describe(command.add_option("--reason", flags.command.reason, "For skip; stock_missing also writes the stock off"),
             "TEXT");
    describe(command.add_option("--heat", flags.command.heat, "Of the stock pieces that this adds"), "TEXT");
    add_count("--corrections", flags.command.corrections, 0,
              "The job's figure, for skip and stopped on a corrected pattern");
}

}  // namespace

void add_machine_command(CLI::App& app, ExitStatus& status) {
    const auto flags = std::make_shared<MachineFlags>();
    CLI::App& command =
        add_request_command(app, "machine", "Hold or resume a machine; end its plan, correct a count or skip a pattern",
                            "  cutplan machine saw-1 hold\n"
                            "  cutplan machine saw-1 abort 17                   the saw has stopped: free the rest\n"
                            "  cutplan machine saw-1 resume\n"
                            "  cutplan machine saw-1 complete 18                book the whole plan as cut\n"
                            "  cutplan machine saw-1 correct 18 --seq 1 --done 2 --scrap 1250x1\n"
                            "  cutplan machine saw-1 skip 19 --seq 2 --done 3 --reason stock_missing\n"
                            "  cutplan machine saw-1 stopped 20 --done 4,2      answer a recall",
                            flags->send);
    Command& request = flags->command;
    command.add_option("ID", request.machine, "The machine")->required()->type_name("");
    const auto store_action = [&request](const std::string& name) { request.action = parse_action(name).value(); };
    command.add_option_function<std::string>("ACTION", store_action, "What to do")
        ->required()
        ->type_name("")
        ->check(CLI::IsMember({"hold", "resume", "abort", "complete", "correct", "skip", "stopped"}));
    const auto store_plan = [&request](const std::string& text) {
        request.plan_id = parse_flag("PLAN_ID", [&text] { return parse_whole(text, 1, max_plan_id); });
    };
    command.add_option_function<std::string>("PLAN_ID", store_plan, "For all but hold and resume")->type_name("");
    add_count_flags(command, *flags);
    command.callback([flags, &command, &status] {
        check_flags_suit(command, flags->command.action);
        const Config config = load_client_config(flags->send.link);
        const std::string message = encode_command(command_of(*flags, config.shop.unit), config.shop.unit);
        status = send_requests({{"", parse_json(message)}}, Topics{config.prefix}.command(flags->command.machine),
                               config, flags->send);
    });
}

}  // namespace cutplan
