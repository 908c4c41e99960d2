#pragma once

#include <string>

#include "adapters/cutlist/cut_list.hpp"
#include "core/model/length_text.hpp"
#include "tests/unit/formats/holds_text.hpp"

namespace cutplan {

/// The message of the InputError that `action` throws.
template <class Action>
std::string refusal_of(Action action) {
    try {
        action();
    } catch (const InputError& error) {
        return error.what();
    }
    return "(not refused)";
}

inline CutList list_in(std::string bytes, const CutListOptions& options = {}, ListOf kind = ListOf::pieces) {
    CutList list = read_cut_list({"cuts", std::move(bytes)}, options, {.kind = kind});
    require_settled(list.account);
    return list;
}

/// A list in millimetres as `1250x4 830.5x12`, or the message that refuses it.
inline std::string pieces_in(const std::string& bytes, const CutListOptions& options = {}) {
    std::string text;
    const std::string refusal = refusal_of([&] {
        for (const CutListRow& row : list_in(bytes, options).rows) {
            text +=
                (text.empty() ? "" : " ") + decimal_text(row.length, Unit::mm) + "x" + std::to_string(*row.quantity);
        }
    });
    return text.empty() ? refusal : text;
}

}  // namespace cutplan
