#include "adapters/labels/printing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "adapters/labels/qr_code.hpp"
#include "adapters/report/table.hpp"
#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"

namespace cutplan::labels {
namespace {

/// One line of a label, in millimetres from its top left corner.
struct PlacedText {
    std::string text;
    double top = 0;
    double height = 0;
    /// Below 1 where the letters are narrowed to fit.
    double stretch = 1;
    bool bold = false;
};

/// The title across the top; below it the text on the left, and the code on the right. Both forms use it.
class Layout {
public:
    explicit Layout(const LabelSize& size)
        : width_{static_cast<double>(size.width_mm)},
          step_{std::min(static_cast<double>(size.height_mm), width_ / 2) / 50} {}

    [[nodiscard]] double margin() const { return 3 * step_; }
    [[nodiscard]] double code_size() const { return 36 * step_; }
    [[nodiscard]] double code_top() const { return 12 * step_; }
    [[nodiscard]] double code_left() const { return width_ - code_size() - step_; }

    [[nodiscard]] std::vector<PlacedText> lines(const Label& label) const {
        const double beside_code = code_left() - margin();
        std::vector<PlacedText> placed{fitted({label.title, 3 * step_, 8 * step_, 1, true}, width_ - 2 * margin()),
                                       fitted({label.length, 12 * step_, 10 * step_, 1, true}, beside_code)};
        const double pitch = std::min(5.0, 21.5 / static_cast<double>(label.details.size())) * step_;
        double top = 23 * step_;
        for (const std::string& detail : label.details) {
            placed.push_back(fitted({detail, top, 0.85 * pitch}, beside_code));
            top += pitch;
        }
        placed.push_back(fitted({label.code, 45 * step_, 3 * step_}, beside_code));
        return placed;
    }

private:
    /// Narrows the letters, then makes them smaller, and only then cuts the text short.
    static PlacedText fitted(PlacedText line, double room) {
        const double letter_width = line.bold ? 0.68 : 0.62;
        constexpr double narrowest = 0.65;
        constexpr double smallest = 0.6;
        line.text = printable(line.text);
        const double letters = room / (letter_width * line.height);
        const auto most = static_cast<std::size_t>(letters / (narrowest * smallest));
        if (display_width(line.text) > most) {
            std::size_t end = 0;
            while (display_width(std::string_view{line.text}.substr(0, end)) + 3 < most) {
                end += first_code_point(std::string_view{line.text}.substr(end)).bytes;
            }
            line.text = line.text.substr(0, end) + "...";
        }
        const double scale =
            std::min(1.0, letters / static_cast<double>(std::max<std::size_t>(1, display_width(line.text))));
        line.stretch = std::max(narrowest, scale);
        line.height *= scale / line.stretch;
        return line;
    }

    double width_;
    /// A fiftieth of the height that is used.
    double step_;
};

std::string code_path(const Modules& modules) {
    std::string path;
    for (std::size_t y = 0; y < modules.size(); ++y) {
        const std::vector<bool>& row = modules[y];
        for (auto start = std::find(row.begin(), row.end(), true); start != row.end();) {
            const auto end = std::find(start, row.end(), false);
            path += fmt::format("M{} {}.5h{}", start - row.begin(), y, end - start);
            start = std::find(end, row.end(), true);
        }
    }
    return path;
}

std::string label_svg(const Label& label, const LabelSize& size) {
    const Layout layout{size};
    std::string svg = fmt::format(R"(<svg class="label" viewBox="0 0 {} {}">)", size.width_mm, size.height_mm);
    for (const PlacedText& line : layout.lines(label)) {
        svg += fmt::format(
            R"svg(<text transform="translate({:.1f} {:.1f})scale({:.2f} 1)" font-size="{:.1f}"{}>{}</text>)svg",
            layout.margin(), line.top + 0.8 * line.height, line.stretch, line.height,
            line.bold ? R"( font-weight="700")" : "", html_escaped(line.text));
    }
    const Modules modules = qr_code(label.code);
    return svg + fmt::format(R"svg(<path transform="translate({:.1f} {:.1f})scale({:.4f})" d="{}"/></svg>)svg"
                             "\n",
                             layout.code_left(), layout.code_top(),
                             layout.code_size() / static_cast<double>(modules.size()), code_path(modules));
}

std::string labels_page(const std::vector<Label>& labels, const LabelSize& size) {
    std::string page = fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Labels</title><style>
@page {{ margin: 0; }}
body {{ margin: 0; background: #fff; font: 0/0 Helvetica, Arial, "Liberation Sans", sans-serif; text-align: center; }}
.label {{ width: {}mm; height: {}mm; vertical-align: top; break-inside: avoid; }}
path {{ stroke: #000; shape-rendering: crispEdges; }}
@media screen {{ .label {{ margin: 2mm; outline: 1px solid #999; border-radius: 2mm; }} }}
</style></head><body>
)",
                                   size.width_mm, size.height_mm);
    for (const Label& label : labels) {
        page += label_svg(label, size);
    }
    return page + "</body></html>\n";
}

/// For a field after ^FH. Every byte that any printer might take for a command or an escape is given by its number.
std::string zpl_field(std::string_view text) {
    std::string field;
    for (const char byte : text) {
        const bool plain = (byte >= '0' && byte <= '9') || (byte >= 'A' && byte <= 'Z') ||
                           (byte >= 'a' && byte <= 'z') ||
                           std::string_view{" .,:-/()"}.find(byte) != std::string_view::npos;
        field += plain ? std::string{byte} : fmt::format("_{:02X}", static_cast<unsigned char>(byte));
    }
    return field;
}

/// As a graphic, so that it is the very code of the page, at a size that is known. A colon repeats a row.
std::string zpl_graphic(const Modules& modules, std::size_t most_dots) {
    const std::size_t dots = std::max<std::size_t>(1, most_dots / modules.size());
    const std::size_t row_bytes = (modules.size() * dots + 7) / 8;
    std::string graphic = fmt::format("^GFA,{0},{0},{1},", row_bytes * modules.size() * dots, row_bytes);
    for (const std::vector<bool>& row : modules) {
        for (std::size_t digit = 0; digit < 2 * row_bytes; ++digit) {
            unsigned bits = 0;
            for (std::size_t dot = 4 * digit; dot < 4 * digit + 4; ++dot) {
                bits = 2 * bits + (dot / dots < row.size() && row[dot / dots] ? 1 : 0);
            }
            graphic += std::string_view{"0123456789ABCDEF"}[bits];
        }
        graphic.append(dots - 1, ':');
    }
    return graphic;
}

std::string label_zpl(const Label& label, const LabelSize& size) {
    const Layout layout{size};
    const auto dots = [&size](double millimetres) { return std::lround(millimetres * size.dpi / 25.4); };
    std::string zpl = fmt::format("^XA^CI28^PW{}^LL{}\n", dots(size.width_mm), dots(size.height_mm));
    for (const PlacedText& line : layout.lines(label)) {
        zpl += fmt::format("^FO{},{}^A0N,{},{}^FH^FD{}^FS\n", dots(layout.margin()), dots(line.top), dots(line.height),
                           dots(line.height * line.stretch), zpl_field(line.text));
    }
    return zpl + fmt::format("^FO{},{}{}^FS\n^XZ\n", dots(layout.code_left()), dots(layout.code_top()),
                             zpl_graphic(qr_code(label.code), dots(layout.code_size())));
}

}  // namespace

LabelSize parse_label_size(std::string_view text) {
    const std::size_t at = std::min(text.find('@'), text.size());
    const std::size_t by = text.substr(0, at).find_first_of("xX");
    try {
        if (by != std::string_view::npos) {
            const auto whole = [](std::string_view digits, int least, int most) {
                return static_cast<int>(parse_whole(digits, least, most));
            };
            return {whole(text.substr(0, by), 40, 300), whole(text.substr(by + 1, at - by - 1), 20, 300),
                    at < text.size() ? whole(text.substr(at + 1), 150, 600) : LabelSize{}.dpi};
        }
    } catch (const InputError&) {
        // The message below says it all.
    }
    throw InputError{
        "invalid_value", "",
        in_quotes(text) + " is no size such as 100x50 or 100x50@300: 40x20 to 300x300 mm, at 150 to 600 dpi"};
}

std::string print_labels(const std::vector<Label>& labels, std::string_view format, const LabelSize& size) {
    if (format != "zpl") {
        return labels_page(labels, size);
    }
    std::string zpl;
    for (const Label& label : labels) {
        zpl += label_zpl(label, size);
    }
    return zpl;
}

}  // namespace cutplan::labels
