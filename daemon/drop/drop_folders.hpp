#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <thread>
#include <vector>

#include "adapters/config/config.hpp"
#include "core/shop/receipt.hpp"

namespace cutplan {

/// What the drop folders need of the daemon. All are called from the folders' threads.
struct DropLinks {
    using Answer = std::function<void(const Receipt&)>;

    /// Hands an order to the shop, and returns at once. If `answer` is dropped unanswered, it is sent again.
    std::function<void(std::string order, Answer answer)> submit;
    std::function<void(std::string_view)> log_info;
    std::function<void(std::string_view)> log_warning;
};

/// Takes the lists in each `[[drop]]` folder as orders, on a thread for each, for as long as it lives. It may be
/// ended at any moment: the next one goes on from there.
class DropFolders {
public:
    /// Keeps no reference to the configuration.
    DropFolders(const Config& config, const DropLinks& links);

private:
    std::vector<std::jthread> threads_;
};

}  // namespace cutplan
