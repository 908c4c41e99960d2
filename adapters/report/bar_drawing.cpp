#include <fmt/core.h>

#include "adapters/report/drawings.hpp"
#include "adapters/report/sheet_content.hpp"
#include "adapters/report/stretches.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"
#include "core/model/shape.hpp"

namespace cutplan {
namespace {

// In the drawing's own units, of which the page is 1,000 wide.
constexpr double bar_width = 998;
constexpr double figure_width = 10.2;
constexpr double small_figure_width = 7.2;
constexpr double thinnest_piece = 7;
/// To scale, most slants would be too slight to see. They are widened until one of 45° is this wide.
constexpr double slant_width = 30;
/// Of a piece's width, the most that its widened slants take.
constexpr double most_slanted_share = 0.7;

/// As much of the text as fits, or nothing if that would be too little to tell what it is.
std::string clipped_label(const std::string& raw, double width) {
    std::string text = printable(raw);
    const auto room = static_cast<std::size_t>(width / small_figure_width);
    if (display_width(text) <= room) {
        return text;
    }
    std::size_t end = 0;
    while (end < text.size() && display_width(text.substr(0, end)) + 2 < room) {
        end += first_code_point(std::string_view{text}.substr(end)).bytes;
    }
    return room < 7 ? "" : text.substr(0, end) + "…";
}

/// What all shares of the cut have in common: how they are turned, and their label.
std::string piece_note(const Cut& cut) {
    const auto shared = [&](auto member) {
        return !cut.lines.empty() && std::all_of(cut.lines.begin(), cut.lines.end(), [&](const Share& share) {
            return share.*member == cut.lines.front().*member;
        });
    };
    const std::string label = shared(&Share::label) ? cut.lines.front().label : "";
    const std::string how{shared(&Share::turned) ? turned_text(cut.lines.front().turned) : ""};
    return how + (how.empty() || label.empty() ? "" : ": ") + label;
}

class BarDrawing {
public:
    BarDrawing(const Plan& plan, Length longest) : plan_{plan}, scale_{bar_width / static_cast<double>(longest.nm())} {}

    std::string draw(const Pattern& pattern) {
        svg_ = fmt::format(R"(<svg class="bar" viewBox="-1 -1 1000 48" role="img" aria-label="{}">)",
                           html_escaped(stock_phrase(pattern, plan_.unit)));
        box("stock", 0, scaled(pattern.stock_length));
        widening_ = widening_for(pattern);
        std::size_t cut = 0;
        for (const Stretch& stretch : stretches_of(pattern, plan_.machine)) {
            if (stretch.kind == Stretch::Kind::pieces) {
                pieces(stretch, cut % 2 == 0 ? "piece" : "piece other");
                ++cut;
            } else {
                leftover(stretch);
            }
        }
        return svg_ + "</svg>\n";
    }

private:
    [[nodiscard]] double scaled(Length length) const { return static_cast<double>(length.nm()) * scale_; }

    void box(std::string_view style, double left, double width) {
        svg_ += fmt::format(R"(<rect class="{}" x="{:.2f}" width="{:.2f}" height="46"/>)", style, left, width);
    }

    /// Writes the figure, with the note under it, if there is room.
    bool caption(double left, double width, const std::string& figure, const std::string& note) {
        const auto letters = static_cast<double>(display_width(figure));
        const double middle = left + width / 2;
        if (letters * small_figure_width + 3 > width) {
            return false;
        }
        const std::string shown = clipped_label(note, width - 4);
        svg_ += fmt::format(R"(<text{} x="{:.1f}" y="{}">{}</text>)",
                            letters * figure_width + 4 > width ? R"( class="small")" : "", middle,
                            shown.empty() ? 29 : 21, html_escaped(figure));
        if (!shown.empty()) {
            svg_ += fmt::format(R"(<text class="note" x="{:.1f}" y="38">{}</text>)", middle, html_escaped(shown));
        }
        return true;
    }

    bool upright_caption(double left, double width, const std::string& figure) {
        const bool fits = width >= 13 && figure.size() <= 6;
        if (fits) {
            svg_ += fmt::format(R"svg(<text class="small" transform="translate({:.1f} 23)rotate(-90)">{}</text>)svg",
                                left + width / 2 + 4, html_escaped(figure));
        }
        return fits;
    }

    /// One factor for the whole bar, so that ends that nest stay parallel.
    [[nodiscard]] double widening_for(const Pattern& pattern) const {
        std::optional<double> factor;
        for (const Cut& cut : pattern.cuts) {
            const Length slants = reach(cut.depth, cut.ends.start) + reach(cut.depth, cut.ends.end);
            if (slants > Length{}) {
                const double most =
                    std::min(slant_width / scaled(cut.depth), most_slanted_share * scaled(cut.length) / scaled(slants));
                factor = std::min(factor.value_or(most), most);
            }
        }
        return std::max(1.0, factor.value_or(1));
    }

    [[nodiscard]] double drawn_reach(const Cut& cut, Angle angle) const {
        if (cut.depth > Length{}) {
            return widening_ * scaled(reach(cut.depth, angle));
        }
        constexpr Length metre = Length::from_mm(1000);
        return std::min(slant_width * scaled(reach(metre, angle)) / scaled(metre),
                        most_slanted_share / 2 * scaled(cut.length));
    }

    /// Pieces `first` to `last` of the stretch as one figure. Gives the left and the width of its full-depth part.
    std::pair<double, double> outline(const Stretch& stretch, Count first, Count last, std::string_view style) {
        const Cut& cut = *stretch.cut;
        const double pitch = scaled(stretch.length) + scaled(stretch.pitch - stretch.length);
        const double left = scaled(stretch.start) + pitch * static_cast<double>(first);
        const double width = pitch * static_cast<double>(last - first) + scaled(stretch.length);
        if (cut.ends.square()) {
            box(style, left, width);
            return {left, width};
        }
        // A widened overlap grows to both sides of its middle.
        const double from = left - (widening_ - 1) * scaled(stretch.overlap_at_start(first)) / 2;
        const double to = left + width + (widening_ - 1) * scaled(stretch.overlap_at_end(last)) / 2;
        const double start = from + drawn_reach(cut, cut.ends.start);
        const double end = to - drawn_reach(cut, cut.ends.end);
        const bool start_off_top = cut.ends.start > Angle{};
        const bool end_off_top = cut.ends.end > Angle{};
        const bool is_turned =
            std::ranges::any_of(cut.lines, [](const Share& share) { return share.turned != Turn::none; });
        svg_ += fmt::format(R"(<polygon {} stroke="#111" points="{:.2f},0 {:.2f},0 {:.2f},46 {:.2f},46"/>)",
                            is_turned ? R"(fill="#fdeebb")" : fmt::format(R"(class="{}")", style),
                            start_off_top ? start : from, end_off_top ? end : to, end_off_top ? to : end,
                            start_off_top ? from : start);
        return {start, end - start};
    }

    void pieces(const Stretch& stretch, std::string_view style) {
        const std::string figure = bare_text(stretch.length, plan_.unit);
        const std::string note = piece_note(*stretch.cut);
        const Count count = stretch.cut->count;
        const double left = scaled(stretch.start);
        const double pitch = scaled(stretch.length) + scaled(stretch.pitch - stretch.length);
        const double span = pitch * static_cast<double>(count - 1) + scaled(stretch.length);
        bool captioned = false;
        if (pitch < thinnest_piece) {
            outline(stretch, 0, count - 1, style);
        }
        for (Count piece = 0; pitch >= thinnest_piece && piece < count; ++piece) {
            const auto [start, width] = outline(stretch, piece, piece, style);
            captioned = caption(start, width, figure, note) || upright_caption(start, width, figure);
        }
        const std::string together = count_text(count) + " × " + figure;
        const auto letters = static_cast<double>(display_width(together));
        if (!captioned && letters * small_figure_width + 3 <= span) {
            const double backing = std::min(span - 2, letters * figure_width + 8);
            svg_ += fmt::format(R"(<rect class="backing" x="{:.1f}" y="12" width="{:.1f}" height="22"/>)",
                                left + (span - backing) / 2, backing);
            caption(left, span, together, "");
        }
    }

    void leftover(const Stretch& stretch) {
        const double left = scaled(stretch.start);
        const double width = scaled(stretch.length);
        if (stretch.kind == Stretch::Kind::trim) {
            box("trim", left, width);
            return;
        }
        const std::string name = stretch.kind == Stretch::Kind::remnant ? "remnant" : "scrap";
        box(name, left, width);
        caption(left, width, bare_text(stretch.length, plan_.unit), name);
    }

    const Plan& plan_;
    double scale_;
    double widening_ = 1;
    std::string svg_;
};

}  // namespace

std::string legend_svg() {
    std::string svg = R"svg(<svg class="bar legend" viewBox="-1 -1 1000 20" role="img" aria-label="Legend"><defs>
<pattern id="hatch" width="7" height="7" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
<rect width="7" height="7" fill="#fff"/><rect width="1.6" height="7" fill="#b4473a"/></pattern>
<pattern id="dots" width="8" height="8" patternUnits="userSpaceOnUse">
<rect width="8" height="8" fill="#dff3dc"/><circle cx="4" cy="4" r="1.1" fill="#2c7a3a"/></pattern></defs>)svg";
    int left = 0;
    for (const char* name : {"piece", "trim", "scrap", "remnant"}) {
        svg += fmt::format(R"(<rect class="{0}" x="{1}" width="34" height="17"/><text x="{2}" y="14">{0}</text>)", name,
                           left, left + 41);
        left += 115;
    }
    return svg + "</svg>\n";
}

std::string bar_svg(const Pattern& pattern, const Plan& plan, Length longest) {
    return BarDrawing{plan, longest}.draw(pattern);
}

}  // namespace cutplan
