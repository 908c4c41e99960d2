#include "adapters/schedule/gantt.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <set>

#include "adapters/report/table.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

using namespace std::chrono_literals;

/// From Paul Tol's light scheme for the colour-blind, which takes black text.
constexpr std::array material_colours{"#77aadd", "#eedd88", "#44bb99", "#99ddff",
                                      "#bbcc33", "#ffaabb", "#aaaa00", "#dddddd"};
constexpr const char* late_colour = "#cc3311";
constexpr int axis_height = 22;
constexpr int row_height = 58;
constexpr int name_height = 18;
constexpr int run_height = 28;
constexpr int legend_line = 20;
constexpr double letter_width = 7;
constexpr std::size_t most_in_legend = 16;

/// Neighbouring runs that are drawn as one.
struct Block {
    const ScheduledRun* first = nullptr;
    Timestamp end{};
    Count runs = 0;
    Count stock_pieces = 0;
    bool late = false;
};

/// As much of it as fits in that many pixels.
std::string shortened(std::string_view text, double room) {
    const auto most = static_cast<std::size_t>(std::max(0.0, room / letter_width));
    std::size_t bytes = 0;
    for (std::size_t letters = 1; letters < most && bytes < text.size(); ++letters) {
        bytes += std::max<std::size_t>(1, first_code_point(text.substr(bytes)).bytes);
    }
    return display_width(text) <= most ? std::string{text} : most < 4 ? "" : std::string{text.substr(0, bytes)} + "…";
}

class Gantt {
public:
    Gantt(const Schedule& schedule, const GanttOptions& options)
        : schedule_{schedule},
          options_{options},
          span_{std::max<Duration>(options.span.value_or(schedule.summary.end - schedule.now), 1min)} {
        for (const OrderForecast& order : schedule.orders) {
            if (order.late_hours > 0) {
                late_.insert(order.order_id);
            }
        }
    }

    std::string svg() {
        const int bottom = axis_height + row_height * static_cast<int>(schedule_.machines.size());
        draw_axis(bottom);
        for (std::size_t row = 0; row < schedule_.machines.size(); ++row) {
            draw_machine(schedule_.machines[row], axis_height + row_height * static_cast<int>(row));
        }
        const int height = draw_legend(bottom + 4);
        return fmt::format(
            R"(<svg class="gantt" viewBox="0 0 {} {}" role="img" aria-label="The schedule of each machine" )"
            R"(font-size="12" fill="currentColor">{}</svg>)",
            options_.width, height, body_);
    }

private:
    [[nodiscard]] double x_of(Timestamp time) const {
        const double share = std::chrono::duration<double>{time - schedule_.now} / span_;
        return std::clamp(share, 0.0, 1.0) * options_.width;
    }

    void add_text(double x, int y, std::string_view text, std::string_view attributes = {}) {
        body_ += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="start"{}>{}</text>)", x, y, attributes,
                             html_escaped(text));
    }

    void add_box(double from, double to, int y, int height, std::string_view colour) {
        body_ += fmt::format(R"(<rect x="{:.1f}" y="{}" width="{:.1f}" height="{}" fill="{}"/>)", from, y, to - from,
                             height, colour);
    }

    void draw_axis(int bottom) {
        constexpr int least_gap = 80;
        constexpr std::array<Duration, 13> steps{1min, 5min, 10min, 15min, 30min, 1h, 2h, 3h, 6h, 12h, 24h, 48h, 168h};
        const Duration least = span_ * least_gap / std::max(options_.width, least_gap);
        const auto* fitting = std::lower_bound(steps.begin(), steps.end(), least);
        const Duration step = fitting == steps.end() ? steps.back() * (least / steps.back() + 1) : *fitting;
        WallTime tick = std::chrono::floor<std::chrono::days>(options_.zone.wall(schedule_.now));
        std::string day;
        for (Timestamp time = options_.zone.moment(tick); time < schedule_.now + span_;
             time = options_.zone.moment(tick += step)) {
            if (time < schedule_.now) {
                continue;
            }
            const std::string text = wall_time_text(time, options_.zone);
            const bool new_day = std::exchange(day, text.substr(0, 10)) != text.substr(0, 10);
            body_ += fmt::format(R"(<path d="M{:.1f} 2V{}" stroke="currentColor" opacity="{}"/>)", x_of(time), bottom,
                                 new_day ? 0.45 : 0.15);
            const std::string label = step >= 24h ? day : text.substr(new_day ? 5 : 11);
            if (x_of(time) + 3 + letter_width * 0.9 * static_cast<double>(label.size()) <= options_.width) {
                add_text(x_of(time) + 3, 13, label, new_day ? R"( font-weight="bold")" : "");
            }
        }
    }

    [[nodiscard]] bool holds_late_piece(const ScheduledRun& run) const {
        return std::any_of(run.pattern.cuts.begin(), run.pattern.cuts.end(), [this](const Cut& cut) {
            return std::any_of(cut.lines.begin(), cut.lines.end(),
                               [this](const Share& share) { return late_.contains(share.order); });
        });
    }

    /// Runs too narrow to tell apart join those of their material, and any at all while the block is under a pixel.
    [[nodiscard]] std::vector<Block> blocks_of(const MachineSchedule& machine) const {
        constexpr double least_own_width = 6;
        std::vector<Block> blocks;
        for (const ScheduledRun& run : machine.runs) {
            if (run.start >= schedule_.now + span_) {
                break;
            }
            const bool late = holds_late_piece(run);
            const Block* last = blocks.empty() ? nullptr : &blocks.back();
            const double last_width = last == nullptr ? 0 : x_of(last->end) - x_of(last->first->start);
            const bool narrow = std::min(last_width, x_of(run.end) - x_of(run.start)) < least_own_width;
            const bool alike = last != nullptr && last->first->material == run.material && last->late == late;
            if (last == nullptr || x_of(run.start) - x_of(last->end) >= 1 || !(last_width < 1.5 || (narrow && alike))) {
                blocks.push_back({&run});
            }
            Block& block = blocks.back();
            block = {block.first, run.end, block.runs + 1, block.stock_pieces + run.pattern.repeat, block.late || late};
        }
        return blocks;
    }

    /// The stretches of pixels in which the machine works.
    [[nodiscard]] std::vector<std::pair<double, double>> open_hours(const std::string& machine) const {
        const auto calendar = options_.calendars.find(machine);
        std::vector<std::pair<double, double>> open;
        for (int x = 0; x < options_.width; ++x) {
            const auto time_at = [this](int pixel) { return schedule_.now + span_ * pixel / options_.width; };
            if (calendar != options_.calendars.end() &&
                calendar->second.work_between(time_at(x), time_at(x + 1)) == 0ms) {
                continue;
            }
            if (open.empty() || open.back().second < x) {
                open.emplace_back(x, x);
            }
            open.back().second = x + 1;
        }
        return open;
    }

    void draw_machine(const MachineSchedule& machine, int top) {
        add_text(2, top + 13, shortened(printable(machine.id), options_.width),
                 R"( font-weight="bold" font-size="14")");
        const int y = top + name_height;
        const std::vector<std::pair<double, double>> open = open_hours(machine.id);
        body_ += R"(<g opacity="0.07">)";
        for (const auto& [from, to] : open) {
            add_box(from, to, y, run_height, "currentColor");
        }
        body_ += "</g>";
        for (const Block& block : blocks_of(machine)) {
            draw_block(block, open, y);
        }
    }

    void draw_block(const Block& block, const std::vector<std::pair<double, double>>& open, int y) {
        const std::string& material = block.first->material;
        if (std::find(materials_.begin(), materials_.end(), material) == materials_.end()) {
            materials_.push_back(material);
        }
        const std::string hint =
            fmt::format("{}: {} stock in {} run{}, {} to {}{}", printable(material), block.stock_pieces, block.runs,
                        block.runs == 1 ? "" : "s", wall_time_text(block.first->start, options_.zone),
                        wall_time_text(block.end, options_.zone), block.late ? "; holds a late order" : "");
        body_ += "<g><title>" + html_escaped(hint) + "</title>";
        const double left = x_of(block.first->start);
        const double right = std::max(left + 1, x_of(block.end) - (x_of(block.end) - left > 3 ? 1 : 0));
        bool named = false;
        for (const auto& hours : open) {
            const double from = std::max(left, hours.first);
            const double to = std::min(right, hours.second);
            if (from >= to) {
                continue;
            }
            add_box(from, to, y, run_height, colour_of(material));
            if (block.late) {
                add_box(from, to, y + run_height + 1, 5, late_colour);
            }
            if (const std::string name = shortened(printable(material), to - from - 6);
                !name.empty() && !std::exchange(named, true)) {
                add_text(from + 3, y + 18, name, R"( fill="#111")");
            }
        }
        body_ += "</g>";
    }

    /// By the materials' names, so that a colour stays while runs come and go.
    const char* colour_of(const std::string& material) {
        if (colours_.empty()) {
            for (const MachineSchedule& machine : schedule_.machines) {
                std::for_each(machine.runs.begin(), machine.runs.end(),
                              [this](const ScheduledRun& run) { colours_[run.material]; });
            }
            std::size_t next = 0;
            for (auto& entry : colours_) {
                entry.second = material_colours[next++ % material_colours.size()];
            }
        }
        return colours_.at(material);
    }

    /// Gives the height of the whole chart.
    int draw_legend(int y) {
        std::vector<std::pair<std::string, const char*>> entries;
        for (std::size_t place = 0; place < std::min(materials_.size(), most_in_legend); ++place) {
            entries.emplace_back(shortened(printable(materials_[place]), options_.width / 2.0),
                                 colour_of(materials_[place]));
        }
        if (!late_.empty()) {
            entries.emplace_back("holds a late order", late_colour);
        }
        double x = 2;
        for (const auto& [name, colour] : entries) {
            const double width = 30 + letter_width * static_cast<double>(display_width(name));
            if (x + width > options_.width && x > 2) {
                x = 2;
                y += legend_line;
            }
            add_box(x, x + 12, y, 12, colour);
            add_text(x + 16, y + 10, name);
            x += width;
        }
        return y + legend_line;
    }

    const Schedule& schedule_;
    const GanttOptions& options_;
    Duration span_;
    std::set<std::string_view> late_;
    /// Those that are drawn, the earliest on the first machine first.
    std::vector<std::string> materials_;
    std::map<std::string_view, const char*> colours_;
    std::string body_;
};

}  // namespace

std::string gantt_svg(const Schedule& schedule, const GanttOptions& options) {
    return Gantt{schedule, options}.svg();
}

}  // namespace cutplan
