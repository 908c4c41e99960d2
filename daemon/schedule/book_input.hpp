#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "adapters/cutlist/order_list.hpp"
#include "core/model/book.hpp"

namespace cutplan {

/// What the command line says about the book. An empty text was not given.
struct BookFlags {
    std::string file{};
    std::string config{};
    std::string now{};
    RequestOptions list{};
    ReadingFlags reading{};
    std::vector<std::string> stock{};
    /// What overrides every machine's limits, by flag.
    std::map<std::string, std::string> overrides{};
};

/// From a JSON book or an order list, the configuration and the flags. Says on standard error how a list was read.
/// Nothing if the flags ask only for that. Throws InputError.
std::optional<Book> read_book_input(const BookFlags& flags);

}  // namespace cutplan
