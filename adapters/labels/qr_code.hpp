#pragma once

#include <string_view>
#include <vector>

namespace cutplan::labels {

/// The modules of a QR code row by row, with its quiet zone; true is dark. It is square.
using Modules = std::vector<std::vector<bool>>;

Modules qr_code(std::string_view text);

}  // namespace cutplan::labels
