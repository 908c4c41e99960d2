#pragma once

#include <nlohmann/json.hpp>

#include "tests/support/daemon.hpp"

namespace cutplan::test {

/// A label that is markup to a browser, a formula to a spreadsheet, and a command to a terminal.
inline constexpr const char* awkward_label = "=SUM(A1) <script>window.ran=1</script><img src=x> \x1b[2J";

/// A running daemon with its page, two saws and a short history. PO-1 (steel, saw-1, plan 1) is completed;
/// PO-2 (steel, saw-1, plan 2) has one of three bars cut; PO-3 waits in the queue; PO-4 is too long for any stock;
/// <b>PO-5 (brass, saw-2, plan 3) is released.
struct Workshop {
    Workshop();

    void report(int plan_id, int done);
    [[nodiscard]] std::string url() const { return "http://127.0.0.1:" + std::to_string(port.number()) + "/"; }

    Port port;
    Site site;
};

}  // namespace cutplan::test
