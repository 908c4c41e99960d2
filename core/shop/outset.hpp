#pragma once

#include "core/shop/drafting.hpp"

namespace cutplan {

/// What a schedule starts from: the shop as it will be once its recalls are answered.
struct Outset {
    /// A recalled plan ends with its stock piece in hand. Its other pieces are open again, and their stock is free.
    DraftTask task{};
    /// The agenda's runs.
    Schedule start{};
    /// The highest priority that gives way in a recall that is only assumed; absent if none is.
    std::optional<std::int64_t> gives_way{};
};

/// Assumes a recall wherever one of `overtakers` would be worth it. The rest of such a plan leads its lane in `start`.
Outset outset_of(const DraftTask& task, std::span<const std::shared_ptr<const OrderRecord>> overtakers);

}  // namespace cutplan
