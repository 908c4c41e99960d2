#include "adapters/report/sheet_content.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// A pattern to scale, such as `|===1250===|===1250===|=830=|...|`.
class TextBar {
public:
    TextBar(const Pattern& pattern, const Plan& plan, Length longest)
        : longest_{longest}, text_(std::max<std::size_t>(column_of(pattern.stock_length), 2) + 1, '.') {
        for (const Stretch& stretch : stretches_of(pattern, plan.machine)) {
            if (stretch.kind == Stretch::Kind::pieces) {
                draw_pieces(stretch, plan.machine.kerf, bare_text(stretch.length, plan.unit));
            } else if (stretch.kind == Stretch::Kind::remnant) {
                draw(stretch.start, stretch.start + stretch.length, ' ', "remnant");
            }
        }
        text_.front() = text_.back() = '|';
    }

    [[nodiscard]] const std::string& text() const { return text_; }

private:
    static constexpr std::int64_t columns = 74;

    [[nodiscard]] std::size_t column_of(Length position) const {
        return static_cast<std::size_t>((std::min(position, longest_).nm() * columns + longest_.nm() / 2) /
                                        longest_.nm());
    }

    void draw_pieces(const Stretch& pieces, Length kerf, const std::string& length) {
        const Length pitch = pieces.length + kerf;
        const std::string together = std::to_string(pieces.count) + " x " + length;
        const bool labelled_only_together =
            column_of(pitch) <= length.size() + 1 && column_of(pitch * pieces.count) > together.size() + 1;
        if (pieces.count > 1 && (column_of(pitch) < 3 || labelled_only_together)) {
            draw(pieces.start, pieces.start + pitch * pieces.count, '=', together);
            return;
        }
        for (Count piece = 0; piece < pieces.count; ++piece) {
            draw(pieces.start + pitch * piece, pieces.start + pitch * (piece + 1), '=', length);
        }
    }

    void draw(Length from, Length to, char fill, const std::string& label) {
        const std::size_t last = std::min(column_of(to), text_.size() - 1);
        const std::size_t first = std::min(column_of(from), last);
        text_.replace(first, last - first, last - first, fill);
        if (label.size() < last - first) {
            text_.replace(first + (last - first + 1 - label.size()) / 2, label.size(), label);
        }
        text_[first] = text_[last] = '|';
    }

    Length longest_;
    std::string text_;
};

std::string facts_text(const Facts& facts) {
    std::size_t width = 11;
    for (const auto& [name, value] : facts) {
        width = std::max(width, display_width(printable(name)));
    }
    std::string text;
    for (const auto& [name, value] : facts) {
        const std::string shown = printable(name);
        text += shown + std::string(width + 2 - display_width(shown), ' ') + printable(value) + "\n";
    }
    return text;
}

std::string heading_text(const Heading& heading, const Plan& plan) {
    Facts facts = heading.facts;
    const Facts machine = machine_facts(plan);
    facts.insert(facts.end(), machine.begin(), machine.end());
    return (heading.title.empty() ? "" : printable(heading.title) + "\n") + facts_text(facts);
}

std::string body_text(const ListPlan& parts, const Heading& heading) {
    std::string text;
    Count seq = 0;
    for (const auto& [material, plan] : parts) {
        const Length longest = longest_stock(plan);
        for (const Pattern& pattern : plan.patterns) {
            text += "\nPattern " + std::to_string(++seq) + ": " + stock_phrase(pattern, plan.unit) + ", stock id " +
                    printable(pattern.stock) + (material.empty() ? "" : ", material " + printable(material)) + "\n";
            text += "  " + TextBar{pattern, plan, longest}.text() + "\n";
            text += table_text(cuts_table(pattern, plan.unit), "  ") + "  " +
                    printable(rest_phrase(pattern, plan, heading, seq)) + "\n";
        }
    }
    if (seq > 0) {
        text += "\n" + table_text(stock_table(parts));
    }
    if (!is_complete(parts)) {
        text += "\nNOT PLANNED\n" + table_text(missing_table(parts, &Plan::unplanned));
    }
    if (const Table table = missing_table(parts, &Plan::under_delivered); !table.rows.empty()) {
        text += "\nSHORT, WITHIN THE TOLERANCE\n" + table_text(table);
    }
    return text + "\n" + facts_text(total_facts(parts));
}

}  // namespace

std::string plan_text(const ListPlan& parts, const Heading& heading) {
    return heading_text(heading, parts.front().plan) + body_text(parts, heading);
}

std::string front_text(const std::vector<ListPlan>& front, const Heading& heading) {
    std::string text = heading_text(heading, front.front().front().plan);
    for (std::size_t place = 0; place < front.size(); ++place) {
        text += "\n==== Plan " + std::to_string(place + 1) + " of " + std::to_string(front.size()) + " ====\n" +
                body_text(front[place], {});
    }
    // Last, as that is what stays on the screen.
    return text + "\n==== The trade-off ====\n\n" + table_text(front_table(front)) + "\n" + front_advice(front) + "\n";
}

}  // namespace cutplan
