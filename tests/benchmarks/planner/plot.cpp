#include "tests/benchmarks/planner/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace cutplan::benchmarks {
namespace {

/// The means over the 18 classes of Table 2 in Cerqueira and Yanasse (2009).
std::vector<PlotPoint> published_points() {
    return {{"Foerster and Wäscher", 490.00, 17.31},
            {"Yanasse and Limeira", 500.24, 15.37},
            {"PRPGD", 510.04, 14.84},
            {"PRPGD 2", 525.50, 14.68},
            {"PRPGD 1", 525.74, 14.56}};
}

/// Maps a range of values, widened to whole steps, to a range of pixels.
struct Axis {
    double low;
    double high;
    double step;
    double first_pixel;
    double last_pixel;

    void include(double value) {
        low = std::min(low, step * std::floor(value / step - 0.1));
        high = std::max(high, step * std::ceil(value / step + 0.1));
    }
    [[nodiscard]] int steps() const { return static_cast<int>(std::lround((high - low) / step)); }
    [[nodiscard]] double pixel(double value) const {
        return first_pixel + (value - low) / (high - low) * (last_pixel - first_pixel);
    }
};

std::string text(double x, double y, const std::string& words, const char* attributes) {
    return fmt::format("<text x=\"{:.0f}\" y=\"{:.0f}\" {}>{}</text>\n", x, y, attributes, words);
}

std::string grid(const Axis& x, const Axis& y) {
    std::string svg;
    for (int tick = 0; tick <= x.steps(); ++tick) {
        const double value = x.low + tick * x.step;
        svg +=
            fmt::format("<path d=\"M{:.0f} {}V{}\" stroke=\"#ddd\"/>\n", x.pixel(value), y.first_pixel, y.last_pixel);
        svg += text(x.pixel(value), y.first_pixel + 18, fmt::format("{:.0f}", value), R"(text-anchor="middle")");
    }
    for (int tick = 0; tick <= y.steps(); ++tick) {
        const double value = y.low + tick * y.step;
        svg +=
            fmt::format("<path d=\"M{} {:.0f}H{}\" stroke=\"#ddd\"/>\n", x.first_pixel, y.pixel(value), x.last_pixel);
        svg += text(x.first_pixel - 8, y.pixel(value) + 4, fmt::format("{:.0f}", value), R"(text-anchor="end")");
    }
    return svg + text(400, 430, "mean stock used", R"(text-anchor="middle")") +
           text(-200, 20, "mean patterns", R"svg(text-anchor="middle" transform="rotate(-90)")svg");
}

}  // namespace

std::string trade_off_plot(const std::vector<PlotPoint>& curve) {
    const std::vector<PlotPoint> published = published_points();
    Axis x{HUGE_VAL, 0, 10, 60, 740};
    Axis y{HUGE_VAL, 0, 1, 390, 20};
    for (const auto* points : {&curve, &published}) {
        for (const PlotPoint& point : *points) {
            x.include(point.stock);
            y.include(point.patterns);
        }
    }
    std::string svg =
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 440" font-family="sans-serif" font-size="13">)";
    svg += "\n<rect width=\"760\" height=\"440\" fill=\"#fff\"/>\n" + grid(x, y);
    const auto mark = [&](const PlotPoint& point, const char* colour, double lift) {
        svg += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"4\" fill=\"{}\"/>\n", x.pixel(point.stock),
                           y.pixel(point.patterns), colour);
        svg += text(x.pixel(point.stock) + 8, y.pixel(point.patterns) - lift, point.label,
                    fmt::format("fill=\"{}\"", colour).c_str());
    };
    std::string line;
    for (const PlotPoint& point : curve) {
        line += fmt::format("{:.1f},{:.1f} ", x.pixel(point.stock), y.pixel(point.patterns));
        mark(point, "#0b62b0", 4);
    }
    for (const PlotPoint& point : published) {
        mark(point, "#b04a0b", &point == &published.back() ? -10 : 4);
    }
    svg += fmt::format("<polyline points=\"{}\" fill=\"none\" stroke=\"#0b62b0\" stroke-width=\"2\"/>\n", line);
    svg += text(730, 40, "published", R"(text-anchor="end" fill="#b04a0b" font-weight="bold")");
    svg += text(730, 58, "cutplan, by setup cost in bars", R"(text-anchor="end" fill="#0b62b0" font-weight="bold")");
    return svg + "</svg>\n";
}

}  // namespace cutplan::benchmarks
