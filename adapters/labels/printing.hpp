#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "adapters/labels/labels.hpp"

namespace cutplan::labels {

struct LabelSize {
    int width_mm = 100;
    int height_mm = 50;
    /// The printer's; only ZPL needs it.
    int dpi = 203;
};

/// Reads `100x50`, in millimetres, or `100x50@300` with the printer's dots per inch. Throws InputError, with an empty
/// path, for anything else.
LabelSize parse_label_size(std::string_view text);

inline bool is_label_format(std::string_view format) {
    return format == "labels" || format == "zpl";
}

/// `labels` is a whole page that loads nothing and has no script; `zpl` is for a label printer.
std::string print_labels(const std::vector<Label>& labels, std::string_view format, const LabelSize& size);

}  // namespace cutplan::labels
