#pragma once

#include <string>

#include "core/model/length_text.hpp"
#include "tests/unit/shop/floor.hpp"

// What the shop says, as short texts that a failed test can print.
namespace cutplan::test {

/// `5 x 4000, 3 reserved`, then `remnant of bar`, `heat H1` and `at rack` where they apply.
inline std::string level_of(const StockRecord& record) {
    const auto part = [](const std::string& words, const std::string& value) {
        return value.empty() ? "" : words + value;
    };
    return std::to_string(record.quantity) + " x " + decimal_text(record.length, Unit::mm) +
           (record.reserved == 0 ? "" : ", " + std::to_string(record.reserved) + " reserved") +
           (record.is_remnant ? ", remnant of " + record.origin : "") + part(", heat ", record.heat) +
           part(", at ", record.location);
}

/// The codes of the warnings, with spaces between them.
inline std::string warnings_of(const Receipt& receipt) {
    std::string codes;
    for (const Fault& warning : receipt.warnings) {
        codes += (codes.empty() ? "" : " ") + warning.code;
    }
    return codes;
}

}  // namespace cutplan::test
