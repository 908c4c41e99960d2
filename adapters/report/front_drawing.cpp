#include <fmt/core.h>

#include <cmath>

#include "adapters/report/drawings.hpp"
#include "adapters/report/sheet_content.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// Round ticks that enclose a range of values, and where values fall between `from` and `to` on the page.
class Axis {
public:
    Axis(double least, double most, double from, double to) : from_{from}, to_{to} {
        const double margin = std::max(1.0, (most - least) / 20);
        least = std::max(0.0, least - margin);
        most += margin;
        const double rough = (most - least) / 8;
        const double power = std::pow(10, std::floor(std::log10(std::max(rough, 1.0))));
        step_ = power * (rough <= power ? 1 : (rough <= 2 * power ? 2 : (rough <= 5 * power ? 5 : 10)));
        first_ = std::floor(least / step_) * step_;
        steps_ = std::max(1, static_cast<int>(std::ceil((most - first_) / step_)));
    }

    [[nodiscard]] double place(double value) const { return from_ + (to_ - from_) * (value - first_) / step_ / steps_; }

    [[nodiscard]] std::vector<double> ticks() const {
        std::vector<double> values;
        for (int index = 0; index <= steps_; ++index) {
            values.push_back(first_ + step_ * index);
        }
        return values;
    }

private:
    double from_;
    double to_;
    double first_;
    double step_;
    int steps_;
};

std::string grid_svg(const Axis& across, const Axis& up, std::string_view measure) {
    const auto tick_text = [](double value) { return grouped_text(fmt::format("{:.0f}", value)); };
    std::string svg;
    for (const double tick : across.ticks()) {
        svg += fmt::format(R"(<path class="grid" d="M{0:.1f} 30V400"/><text x="{0:.1f}" y="432">{1}</text>)",
                           across.place(tick), tick_text(tick));
    }
    for (const double tick : up.ticks()) {
        svg += fmt::format(R"(<path class="grid" d="M140 {:.1f}H970"/><text class="end" x="120" y="{:.1f}">{}</text>)",
                           up.place(tick), up.place(tick) + 5, tick_text(tick));
    }
    return svg + fmt::format(R"svg(<text class="axis" x="555" y="465">Patterns (one changeover each)</text>
<text class="axis" transform="translate(18 215)rotate(-90)">{}</text>)svg",
                             measure);
}

}  // namespace

std::string front_svg(const std::vector<ListPlan>& front) {
    std::vector<Summary> plans(front.size());
    std::transform(front.begin(), front.end(), plans.begin(), total_summary);
    // Counting stock says more than its cost, where all stock costs the same.
    const bool by_count = std::all_of(plans.begin(), plans.end(), [&](const Summary& plan) {
        return plan.stock_cost * plans.front().stock_used == plans.front().stock_cost * plan.stock_used;
    });
    const auto stock = [by_count](const Summary& plan) {
        return by_count ? static_cast<double>(plan.stock_used) : plan.stock_cost.approximate();
    };
    const Axis across{static_cast<double>(plans.back().patterns), static_cast<double>(plans.front().patterns), 140,
                      970};
    const Axis up{stock(plans.front()), stock(plans.back()), 400, 30};
    std::string line;
    std::string points;
    for (std::size_t place = 0; place < plans.size(); ++place) {
        const double x = across.place(static_cast<double>(plans[place].patterns));
        const double y = up.place(stock(plans[place]));
        line += fmt::format("{:.1f},{:.1f} ", x, y);
        points += fmt::format(R"(<a href="#plan-{0}"><circle cx="{1:.1f}" cy="{2:.1f}" r="12"/>)"
                              R"(<text class="point" x="{1:.1f}" y="{3:.1f}">{0}</text></a>)",
                              place + 1, x, y, y + 5);
    }
    return R"(<svg class="plot" viewBox="0 0 1000 480" role="img" aria-label="Stock against changeovers">)" +
           grid_svg(across, up, by_count ? "Stock used" : "Stock cost") + "<polyline points=\"" + line + "\"/>" +
           points + "</svg>\n";
}

}  // namespace cutplan
