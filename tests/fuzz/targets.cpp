#include "tests/fuzz/targets.hpp"

#include <set>

#include "adapters/cutlist/cut_list.hpp"
#include "adapters/cutlist/cut_short.hpp"
#include "adapters/cutlist/order_list.hpp"
#include "adapters/json/problem_reader.hpp"
#include "adapters/json/writer.hpp"
#include "adapters/messages/publications.hpp"
#include "adapters/messages/requests.hpp"
#include "adapters/report/table.hpp"
#include "adapters/schedule/book_reader.hpp"
#include "core/model/length_text.hpp"
#include "tests/unit/formats/zipped.hpp"

namespace cutplan::fuzz {
namespace {

void promise(bool kept, const char* what) {
    if (!kept) {
        throw std::logic_error{what};
    }
}

void check_refusal(const InputError& error) {
    for (const Fault& fault : error.faults()) {
        const std::string text = fault.path + fault.message;
        promise(!fault.message.empty() && printable(text) == text, "a refusal is safe to print");
    }
}

template <class Read>
void allow_refusal(Read read) {
    try {
        read();
    } catch (const InputError& error) {
        check_refusal(error);
    }
}

void check_piece(Length length, Count quantity) {
    promise(length > Length{} && length <= limits::max_length, "a length is within its limits");
    promise(quantity >= 1 && quantity <= limits::max_quantity, "a quantity is within its limits");
}

void check_list(const CutList& list) {
    require_settled(list.account);
    std::set<std::pair<std::string, std::string>> ids;
    for (const CutListRow& row : list.rows) {
        check_piece(row.length, row.quantity.value_or(0));
        promise(ids.emplace(row.order, row.id).second && row.id.size() <= limits::max_id_bytes,
                "ids are unique and short");
        promise(find_invalid_utf8(row.label + row.material + row.id) == std::string::npos, "text is UTF-8");
        promise(html_escaped(row.label).find('<') == std::string::npos && !csv_cell(row.label).starts_with('='),
                "a label stays text");
    }
    if (!list.account.warnings.empty()) {
        check_refusal(InputError{list.account.warnings});
    }
}

void lengths(std::string_view bytes) {
    for (const Unit unit : {Unit::mm, Unit::in, Unit::ft}) {
        allow_refusal([&] {
            const Length length = parse_length(bytes, unit);
            promise(parse_length(decimal_text(length, unit), unit) == length &&
                        parse_length(bare_text(length, unit), unit) == length,
                    "a length reads back exactly");
        });
    }
    allow_refusal(
        [&] { promise(parse_cost(decimal_text(parse_cost(bytes))) == parse_cost(bytes), "a cost reads back"); });
    allow_refusal([&] { promise(parse_time(time_text(parse_time(bytes))) == parse_time(bytes), "a time reads back"); });
    allow_refusal([&] { promise(parse_whole(bytes, 1, 9) <= 9, "a whole number is in its range"); });
    promise(parse_surplus(surplus_text(parse_surplus(bytes))) == parse_surplus(bytes), "a surplus reads back");
}

void problem(std::string_view bytes) {
    const std::string written = JsonWriter{}.value(parse_json(bytes)).take();
    promise(JsonWriter{}.value(parse_json(written)).take() == written, "JSON reads back");
    for (const Line& line : read_problem(bytes).problem.lines) {
        check_piece(line.length, line.quantity);
    }
}

void book(std::string_view bytes) {
    const BookFile file = read_book(bytes, {});
    for (const BookOrder& entry : file.book.orders) {
        for (const OrderLine& line : entry.order->lines) {
            check_piece(line.length, line.quantity);
        }
    }
    if (!file.warnings.empty()) {
        check_refusal(InputError{file.warnings});
    }
}

void messages(std::string_view bytes) {
    using enum RequestKind;
    for (const RequestKind kind : {order, cancel, stock, progress, command, adjust, quote}) {
        const Route route{kind, "request", "saw"};
        try {
            const DecodedRequest decoded = decode_request(route, bytes, Unit::mm);
            parse_json(encode_receipt(decoded.receipt));
            if (const auto* read = std::get_if<Order>(&decoded.request)) {
                promise(!decode_request(route, encode_order(*read, Unit::mm), Unit::mm).rejected(),
                        "an order reads back");
            }
        } catch (const InputError&) {
            promise(false, "every request gets a receipt, in valid JSON");
        }
    }
    allow_refusal([&] { decode_receipt(bytes); });
    allow_refusal([&] { decode_job(bytes); });
    allow_refusal([&] { decode_released_plan(bytes); });
}

void cut_list(std::string_view bytes) {
    const InputFile file{"list", std::string{bytes}};
    // The size chooses the flags, so that every seed is a plain file.
    switch (bytes.size() % 8) {
        case 0:
            read_cut_list(file, {}, {.kind = ListOf::stock});
            break;
        case 1:
            check_list(read_cut_list(file, {.unit = Unit::in, .columns = {"length=2", "quantity=3"}}));
            break;
        case 2:
            check_list(read_cut_list(file, {.decimal = "comma", .rows = "3-9"}));
            break;
        default:
            check_list(read_cut_list(file, {}));
    }
}

/// The parts stand in the bytes with `~~` between them, and are zipped here, as mutated archives fail their checksums.
InputFile archive_of(std::string_view bytes, std::initializer_list<const char*> names) {
    std::map<std::string, std::string> parts;
    for (const char* name : names) {
        const std::size_t end = std::min(bytes.find("~~"), bytes.size());
        parts[name] = bytes.substr(0, end);
        bytes.remove_prefix(std::min(end + 2, bytes.size()));
    }
    return {"archive", zipped(parts)};
}

void workbook(std::string_view bytes) {
    const auto names = {"xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/sharedStrings.xml", "xl/styles.xml",
                        "xl/sheet.xml"};
    check_list(read_cut_list(archive_of(bytes, names), {}));
}

void open_document(std::string_view bytes) {
    check_list(read_cut_list(archive_of(bytes, {"styles.xml", "content.xml"}), {}));
}

/// With dates, angles and customers. The first doubt's choices are followed.
void order_list(std::string_view bytes) {
    const InputFile file{"list", std::string{bytes}};
    sign_of_being_cut_short(bytes, true);
    const FileRequests read = read_orders(file, {.material = "steel"});
    parse_json(orders_json(read), limits::max_file_bytes);
    for (const Choice& choice : read.account.doubts.empty() ? std::vector<Choice>{} : read.account.doubts[0].choices) {
        RequestOptions options{.material = "steel"};
        try {
            for (const ListSetting& setting : choice.settings) {
                apply_setting(options, setting);
            }
        } catch (const InputError&) {
            promise(false, "advice can be followed");
        }
        allow_refusal([&] { require_settled(read_orders(file, options).account); });
    }
    require_settled(read.account);
}

void dstv(std::string_view bytes) {
    const bool several = bytes.find("~~") != std::string_view::npos;
    check_list(
        read_cut_list(several ? archive_of(bytes, {"a.nc1", "b.nc1"}) : InputFile{"part", std::string{bytes}}, {}));
}

void kiss(std::string_view bytes) {
    check_list(read_cut_list({"job", "KISS,1.0\n" + std::string{bytes}}, {}));
}

/// A line that ends in `@C` gets its checksum here.
void bvbs(std::string_view bytes) {
    std::string records;
    std::size_t sum = 0;
    for (const char byte : bytes) {
        records += byte == '\n' && records.ends_with("@C") ? std::to_string(96 - sum % 32) + "@\n" : std::string{byte};
        sum = byte == '\n' ? 0 : sum + static_cast<unsigned char>(byte);
    }
    check_list(read_cut_list({"bars", records}, {}));
}

template <Target Read>
void or_refusal(std::string_view bytes) {
    allow_refusal([&] { Read(bytes); });
}

}  // namespace

const std::map<std::string, Target>& targets() {
    static const std::map<std::string, Target> all{
        {"lengths", or_refusal<lengths>},   {"problem", or_refusal<problem>},
        {"book", or_refusal<book>},         {"messages", or_refusal<messages>},
        {"cut_list", or_refusal<cut_list>}, {"order_list", or_refusal<order_list>},
        {"workbook", or_refusal<workbook>}, {"open_document", or_refusal<open_document>},
        {"dstv", or_refusal<dstv>},         {"kiss", or_refusal<kiss>},
        {"bvbs", or_refusal<bvbs>}};
    return all;
}

}  // namespace cutplan::fuzz
