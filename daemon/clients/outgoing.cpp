#include "daemon/clients/outgoing.hpp"

#include <iostream>
#include <random>

#include "adapters/config/list_tables.hpp"
#include "adapters/json/writer.hpp"
#include "adapters/messages/requests.hpp"
#include "core/model/text.hpp"
#include "daemon/clients/link.hpp"

namespace cutplan {
namespace {

void show_account(const ListAccount& account) {
    std::cerr << summary_text(account);
    for (const Fault& warning : account.warnings) {
        tell_user("warning: " + warning.path + ": " + warning.message);
    }
}

}  // namespace

bool RequestDocument::has_request_id() const {
    return has_value(json, "request_id");
}

void RequestDocument::set(const std::string& key, const std::string& text) {
    set_key(json, key, text);
}

Outgoing make_outgoing(const RequestDocument& document, const Topics& topics, const std::string& topic) {
    std::string payload = JsonWriter{}.value(document.json).take();
    Receipt expected = decode_request(topics.route(topic).value(), payload, Unit::mm).receipt;
    return {document.source, topic, std::move(payload), std::move(expected)};
}

std::string new_request_id() {
    std::random_device random;
    return "cli-" + hex_digits(random(), 8) + hex_digits(random(), 8) + hex_digits(random(), 8);
}

std::vector<RequestDocument> read_request_files(const std::vector<std::string>& paths, decltype(read_orders) read,
                                                const FileFlags& flags, const Config& config) {
    const RequestOptions options =
        request_options(config, flags.reading.reading,
                        {.list = flags.list, .material = flags.material, .order_keys = flags.order_keys});
    const std::vector<InputFile> files = read_input_files(paths);
    if (files.size() > 1 && options.order_keys.contains("order_id")) {
        throw InputError{"invalid", "--order-id", "is for one order, and there are several files"};
    }
    std::vector<RequestDocument> documents;
    std::vector<Fault> doubts;
    for (const InputFile& file : files) {
        FileRequests found = read(file, options);
        const std::vector<Fault> faults = doubts_as_faults(found.account);
        doubts.insert(doubts.end(), faults.begin(), faults.end());
        if (flags.reading.explain) {
            std::cout << account_text(found.account) << std::flush;
            continue;
        }
        if (faults.empty()) {
            show_account(found.account);
        }
        const bool is_array = found.account.format == "JSON" && found.requests.size() > 1;
        for (std::size_t index = 0; index < found.requests.size(); ++index) {
            documents.push_back(
                {file.name + (is_array ? "[" + std::to_string(index) + "]" : ""), std::move(found.requests[index])});
        }
    }
    if (!doubts.empty()) {
        throw InputError{std::move(doubts)};
    }
    return documents;
}

}  // namespace cutplan
