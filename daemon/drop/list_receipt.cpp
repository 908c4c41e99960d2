#include "daemon/drop/list_receipt.hpp"

#include <algorithm>

#include "adapters/json/writer.hpp"
#include "adapters/messages/publications.hpp"
#include "core/model/text.hpp"

namespace cutplan::drop {
namespace {

/// So that one file cannot keep the daemon from running. Fewer may be chance, or power cuts.
constexpr std::size_t most_tries = 5;

void write_faults(JsonWriter& json, std::string_view key, const std::vector<Fault>& faults) {
    json.key(key).begin_array();
    for (const Fault& fault : faults) {
        json.begin_object().field("code", fault.code).field("path", fault.path).field("message", fault.message);
        json.end_object();
    }
    json.end_array();
}

FileRequests refused(const Claim& claim, const std::string& code, const std::string& cause) {
    return {.account = {.source = printable(claim.name()), .doubts = {{.code = code, .question = cause}}}};
}

FileRequests read_claimed(const Claim& claim, RequestOptions options, bool stamps_ids) {
    if (const std::optional<std::string> flaw = claim.note("flaw")) {
        return refused(claim, "cut_short",
                       *flaw +
                           ", so it may be cut short. If it is whole, have it written under a .tmp name and "
                           "renamed; or set marker, or last_line_ends = false, in the folder's [[drop]]");
    }
    const std::string tries = claim.note("tries").value_or("");
    if (tries.size() >= most_tries) {
        return refused(claim, "internal_error", "the daemon has ended each time that it read this file");
    }
    InputFile file{printable(claim.name())};
    try {
        file.bytes = read_bytes(claim.list(), limits::max_file_bytes);
    } catch (const std::system_error& error) {
        if (error.code() != std::errc::permission_denied) {
            throw;
        }
        return refused(claim, "unreadable", "cannot be read: " + error.code().message());
    }
    if (file.bytes.size() > limits::max_file_bytes) {
        return refused(claim, "too_large",
                       "is larger than the limit of " + std::to_string(limits::max_file_bytes >> 20U) + " MiB");
    }
    claim.write_note("tries", tries + "|");
    options.part_files_are_orders = true;
    options.name_suffix = stamps_ids ? "-" + claim.stamp() : "";
    return read_orders(file, options);
}

}  // namespace

JsonValue read_once(const Claim& claim, const RequestOptions& options, bool stamps_ids) {
    std::optional<std::string> noted = claim.note("read");
    if (!noted) {
        const FileRequests read = read_claimed(claim, options, stamps_ids);
        JsonWriter json;
        write_faults(json.begin_object(), "errors", doubts_as_faults(read.account, Advice::reading_keys));
        write_faults(json, "warnings", read.account.warnings);
        json.key("read").begin_array();
        for (const std::string& line :
             read.requests.empty() ? std::vector<std::string>{} : account_summary(read.account)) {
            json.value(trimmed(line));
        }
        // As text, since each is within the limits of JSON, and all together need not be.
        json.end_array().key("orders").begin_array();
        for (const JsonValue& order : read.requests) {
            json.value(JsonWriter{}.value(order).take());
        }
        noted = json.end_array().end_object().take();
        claim.write_note("read", *noted);
    }
    return parse_json(*noted, noted->size());
}

Result result_of(const JsonValue& read, const std::vector<Receipt>& receipts) {
    const auto any_is = [&](Result result) {
        return std::any_of(receipts.begin(), receipts.end(),
                           [&](const Receipt& each) { return each.result == result; });
    };
    if (!read.find("errors")->children.empty() || any_is(Result::rejected)) {
        return Result::rejected;
    }
    return any_is(Result::accepted) ? Result::accepted : Result::duplicate;
}

std::string list_receipt(const std::string& name, const JsonValue& read, const std::vector<Receipt>& receipts) {
    JsonWriter json{2};
    json.begin_object().field("file", name).field("result", result_name(result_of(read, receipts)));
    for (const char* key : {"errors", "warnings", "read"}) {
        json.field(key, *read.find(key));
    }
    json.key("orders").begin_array();
    for (const Receipt& receipt : receipts) {
        json.raw(encode_receipt(receipt));
    }
    return json.end_array().end_object().take() + "\n";
}

}  // namespace cutplan::drop
