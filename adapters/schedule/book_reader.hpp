#pragma once

#include <string_view>
#include <vector>

#include "core/model/book.hpp"
#include "core/model/input_error.hpp"

namespace cutplan {

/// A book as a file states it. Its machines and stock may be empty.
struct BookFile {
    /// Stock that names no material stands under the empty name.
    Book book{};
    std::vector<std::chrono::local_days> closed_days{};
    Surplus surplus{};
    std::vector<Fault> warnings{};
};

inline constexpr std::size_t max_book_orders = 100'000;
inline constexpr std::size_t max_book_machines = 200;
/// In one machine's `material_change_times`.
inline constexpr std::size_t max_paired_materials = 500;

/// Reads a book, or a single order. What it leaves out stays as in `known`: key by key for a machine with the same id,
/// and material by material for stock. Throws InputError with every fault. An unknown key is one if it may have been
/// meant as a limit, else a warning.
BookFile read_book(std::string_view bytes, BookFile known);

}  // namespace cutplan
