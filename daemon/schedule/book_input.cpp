#include "daemon/schedule/book_input.hpp"

#include <iostream>

#include "adapters/config/list_tables.hpp"
#include "adapters/json/writer.hpp"
#include "adapters/schedule/book_reader.hpp"
#include "core/model/book_shapes.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/text.hpp"
#include "daemon/solve/flag_values.hpp"
#include "daemon/solve/printing.hpp"

namespace cutplan {
namespace {

BookFile book_of_shop(const ShopSettings& shop) {
    BookFile file{
        .book = {.unit = shop.unit, .zone = shop.time_zone}, .closed_days = shop.closed_days, .surplus = shop.surplus};
    file.book.now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
    for (const MachineSettings& machine : shop.machines) {
        file.book.machines.push_back(book_machine(machine));
    }
    for (const StandardStock& stock : shop.stock) {
        file.book.stock[stock.material] = shop.standard_stock(stock.material);
    }
    return file;
}

/// The list's orders as a book that states nothing else; nothing if only an account of the list is asked for.
std::optional<std::string> orders_of_list(const InputFile& input, const BookFlags& flags, const Config& config,
                                          BookFile& known) {
    const FileRequests read = read_orders(input, request_options(config, flags.reading.reading, flags.list));
    if (flags.reading.explain) {
        print_result(account_text(read.account));
    }
    require_settled(read.account);
    if (flags.reading.explain) {
        return std::nullopt;
    }
    std::cerr << summary_text(read.account);
    print_warnings(read.account.warnings);
    known.book.unit = flags.config.empty() ? read.account.unit : known.book.unit;
    JsonWriter json;
    json.begin_object().key("orders").begin_array();
    for (const JsonValue& order : read.requests) {
        json.value(order);
    }
    return json.end_array().end_object().take();
}

void apply_overrides(const BookFlags& flags, Book& book) {
    for (BookMachine& machine : book.machines) {
        Problem limits{.unit = book.unit, .machine = machine.limits};
        for (const OverrideFlag& flag : override_flags()) {
            if (const auto given = flags.overrides.find(flag.name);
                given != flags.overrides.end() && !given->second.empty()) {
                read_at(flag.name, [&] { flag.apply(given->second, limits); });
            }
        }
        machine.limits = limits.machine;
    }
}

void apply_stock_flags(const BookFlags& flags, Book& book) {
    if (!flags.stock.empty()) {
        book.stock.clear();
    }
    for (std::size_t place = 0; place < flags.stock.size(); ++place) {
        const StockFlag flag{flags.stock[place]};
        book.stock[flag.material].push_back(
            read_at("--stock", [&] { return flag.stock(std::to_string(place + 1), book.unit); }));
    }
}

/// Stock that names no material serves each one.
void share_common_stock(Book& book) {
    const auto common = book.stock.extract("");
    if (common.empty()) {
        return;
    }
    std::set<std::string> materials;
    for (const BookOrder& entry : book.orders) {
        for (const OrderLine& line : entry.order->lines) {
            materials.insert(line.material);
        }
    }
    for (const std::string& material : materials) {
        std::vector<Stock>& own = book.stock[material];
        for (const Stock& stock : common.mapped()) {
            const std::string place = "stock " + printable(stock.id);
            if (stock.quantity && materials.size() > 1) {
                throw InputError{"ambiguous", place,
                                 "is counted, and the orders have several materials; say which it is"};
            }
            if (std::any_of(own.begin(), own.end(), [&](const Stock& other) { return other.id == stock.id; })) {
                throw InputError{"duplicate_id", place,
                                 "names no material, and " + in_quotes(material) + " has that id too"};
            }
            own.push_back(stock);
        }
    }
}

void warn_of_crossing_slants(const Book& book) {
    std::vector<Fault> warnings;
    for (const BookOrder& entry : book.orders) {
        for (const OrderLine& line : entry.order->lines) {
            if (const auto crossing =
                    crossing_slants(line.piece(), profile_in(book, line).depth.value_or(Length{}), book.unit)) {
                warnings.push_back({"slants", "order " + printable(entry.order->id) + " line " + printable(line.id),
                                    *crossing + "; the daemon would reject it"});
            }
        }
    }
    print_warnings(warnings);
}

}  // namespace

std::optional<Book> read_book_input(const BookFlags& flags) {
    const Config config = flags.config.empty() ? Config{} : load_config({.config = flags.config});
    BookFile known = book_of_shop(config.shop);
    if (known.book.machines.empty()) {
        known.book.machines.push_back({.id = "machine"});
    }
    const InputFile input = read_input_file(flags.file);
    std::vector<Fault> warnings;
    const std::optional<std::string> text = is_json(input) ? decoded_text(input, flags.list.list.encoding, warnings)
                                                           : orders_of_list(input, flags, config, known);
    if (!text) {
        return std::nullopt;
    }
    known.book.unit = is_json(input) ? flags.list.list.unit.value_or(known.book.unit) : known.book.unit;
    BookFile file = read_at(input.name, [&] { return read_book(*text, std::move(known)); });
    for (const Fault& warning : file.warnings) {
        warnings.push_back({warning.code, input.name + ": " + warning.path, warning.message});
    }
    print_warnings(warnings);

    Book& book = file.book;
    if (!flags.now.empty()) {
        book.now = read_at("--now", [&] { return parse_time(flags.now, book.zone); });
    }
    apply_overrides(flags, book);
    apply_stock_flags(flags, book);
    share_common_stock(book);
    if (book.stock.empty() && !book.orders.empty()) {
        throw InputError{"missing", "stock", "there is none; give it in the file, with --config, or as --stock LENGTH"};
    }
    warn_of_crossing_slants(book);
    return std::move(book);
}

}  // namespace cutplan
