#pragma once

#include <string>
#include <vector>

namespace cutplan::benchmarks {

struct PlotPoint {
    std::string label{};
    double stock = 0;
    double patterns = 0;
};

/// An SVG of patterns against stock: `curve` as a line, and the published means over CUTGEN1 as marks.
std::string trade_off_plot(const std::vector<PlotPoint>& curve);

}  // namespace cutplan::benchmarks
