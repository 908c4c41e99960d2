#pragma once

#include <cstddef>

#include "core/model/cost.hpp"

/// The largest input that cutplan takes. Anything beyond is refused at once; docs/limits.md lists the same figures.
namespace cutplan::limits {

inline constexpr Length max_length = Length::from_mm(100'000'000);
inline constexpr Count max_quantity = 1'000'000'000;
inline constexpr Cost max_cost = Cost::whole(1'000'000'000);
inline constexpr std::size_t max_lines = 20'000;
inline constexpr std::size_t max_stock_entries = 5'000;
inline constexpr std::size_t max_id_bytes = 128;
inline constexpr std::size_t max_text_bytes = 1'024;
inline constexpr std::size_t max_nesting = 32;
inline constexpr std::size_t max_message_bytes = std::size_t{4} << 20U;
inline constexpr std::size_t max_file_bytes = std::size_t{32} << 20U;

}  // namespace cutplan::limits
