#include "daemon/cli/commands.hpp"

#include <memory>

#include "adapters/cutlist/flags.hpp"
#include "adapters/messages/requests.hpp"
#include "core/model/length_text.hpp"
#include "daemon/clients/adjustment.hpp"
#include "daemon/clients/flags.hpp"

namespace cutplan {
namespace {

struct RequestFlags {
    SendFlags send{};
    FileFlags file{};
    /// Files, or order ids.
    std::vector<std::string> subjects{};
};

void add_file_flags(CLI::App& command, RequestFlags& flags, ListOf kind) {
    command.add_option("FILE", flags.subjects, "JSON, a cut list, DSTV, KISS or BVBS; - is standard input")
        ->required()
        ->type_name("");
    command.add_option("--material", flags.file.material, "Material, for lines that name none")->type_name("NAME");
    add_cut_list_flags(command, flags.file.list, kind);
    add_reading_flags(command, flags.file.reading);
}

ExitStatus send_files(const RequestFlags& flags, decltype(read_orders) read, std::string (Topics::*topic)() const) {
    const Config config = load_client_config(flags.send.link);
    std::vector<RequestDocument> documents = read_request_files(flags.subjects, read, flags.file, config);
    if (flags.file.reading.explain) {
        return ExitStatus::done;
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
    add("not_before", "TIME", "No cutting starts earlier");
    add("late_cost", "COST", "For each started hour that it is late");
    add("priority", "N", "Higher goes first (default 0)");
    add("customer", "NAME", "For the history");
    add("machine", "ID", "The only machine that may cut it");
    add("surplus", "RULE", "Extra pieces allowed: none, any, or a percentage");
    add("shortfall", "PERCENT", "How much less will do, such as 5%");
}

void add_order_command(CLI::App& app, ExitStatus& status, const std::string& name, const std::string& help,
                       const std::string& examples, std::string (Topics::*topic)() const) {
    const auto flags = std::make_shared<RequestFlags>();
    CLI::App& command = add_request_command(app, name, help, examples, flags->send);
    add_order_keys(command, flags->file.order_keys);
    add_file_flags(command, *flags, ListOf::pieces);
    command.callback([flags, topic, &status] { status = send_files(*flags, read_orders, topic); });
}

void add_stock(CLI::App& app, ExitStatus& status) {
    const auto flags = std::make_shared<RequestFlags>();
    CLI::App& command = add_request_command(app, "stock", "Set counted stock",
                                            "  cutplan stock aluminium.json\n"
                                            "  cutplan stock rack.csv --material S355-60x60",
                                            flags->send);
    add_file_flags(command, *flags, ListOf::stock);
    command.callback([flags, &status] { status = send_files(*flags, read_stock, &Topics::stock); });
}

void add_adjust(CLI::App& app, ExitStatus& status) {
    const auto flags = std::make_shared<RequestFlags>();
    const auto entry = std::make_shared<std::map<std::string, std::string>>();
    CLI::App& command = add_request_command(
        app, "adjust", "Book a delivery or a write-off of counted stock, exactly once",
        "  cutplan adjust --material S355-60x60 --id rack-3 --change 20 --length 6000 --heat 70412\n"
        "  cutplan adjust --material S355-60x60 --id rack-3 --change -2\n"
        "  cutplan adjust delivery.csv --request-id note-4711      adds the list's quantities",
        flags->send);
    add_file_flags(command, *flags, ListOf::stock);
    CLI::Option* files = command.get_option("FILE")->required(false);
    const auto add = [&](const std::string& key, const char* type, const char* help) {
        const auto store = [entry, key](const std::string& text) { (*entry)[key] = text; };
        return command.add_option_function<std::string>("--" + key, store, help)
            ->type_name(type)
            ->group("One change, in place of a file")
            ->excludes(files);
    };
    add("id", "ID", "The stock");
    add("change", "N", "Stock pieces to add; negative to write them off");
    add("length", "LENGTH", "Needed for a new id");
    add("heat", "TEXT", "The heat or batch on its certificate");
    add("location", "TEXT", "Where it lies");
    add("cost", "COST", "Of one stock piece");
    command.callback([flags, entry, &status] {
        const Config config = load_client_config(flags->send.link);
        std::vector<RequestDocument> documents = read_request_files(flags->subjects, read_stock, flags->file, config);
        if (flags->file.reading.explain) {
            return;
        }
        for (RequestDocument& document : documents) {
            quantities_to_changes(document);
        }
        if (flags->subjects.empty()) {
            documents.push_back(
                one_change(flags->file.material, flags->file.list.unit.value_or(config.shop.unit), *entry));
        }
        status = send_requests(std::move(documents), Topics{config.prefix}.adjust(), config, flags->send);
    });
}

void add_cancel(CLI::App& app, ExitStatus& status) {
    const auto flags = std::make_shared<RequestFlags>();
    CLI::App& command =
        add_request_command(app, "cancel", "Cancel orders for good; a machine without recall finishes its plan",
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

}  // namespace

void add_client_commands(CLI::App& app, ExitStatus& status) {
    add_order_command(app, status, "submit", "Send orders, each until its receipt arrives",
                      "  cutplan submit PO-1001.json\n"
                      "  cutplan submit railing.xlsx --order-id PO-1004 --material S235-40x40\n"
                      "  cutplan submit railing.xlsx --order-id PO-1004 --material S235-40x40 --revision 2",
                      &Topics::submit);
    add_order_command(app, status, "quote",
                      "Ask when an order would be ready and what it would cost; nothing is stored",
                      "  cutplan quote PO-1001.json\n"
                      "  cutplan quote railing.xlsx --material S235-40x40 --due 2027-01-29 --priority 1",
                      &Topics::quote);
    add_cancel(app, status);
    add_stock(app, status);
    add_adjust(app, status);
    add_machine_command(app, status);
    add_simulate_command(app);
}

}  // namespace cutplan
