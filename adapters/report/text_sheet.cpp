#include "adapters/report/sheet_content.hpp"
#include "adapters/report/stretches.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// A pattern to scale, such as `|===1250===|===1250===|=830=|...|` or `/===1250===\===1250===/...|`.
class TextBar {
public:
    TextBar(const Pattern& pattern, const Plan& plan, Length longest)
        : longest_{longest}, text_(std::max<std::size_t>(column_of(pattern.stock_length), 2) + 1, '.') {
        for (const Stretch& stretch : stretches_of(pattern, plan.machine)) {
            if (stretch.kind == Stretch::Kind::pieces) {
                draw_pieces(stretch, bare_text(stretch.length, plan.unit));
            } else if (stretch.kind == Stretch::Kind::remnant) {
                draw(stretch.start, stretch.start + stretch.length, ' ', "remnant");
            }
        }
        text_.front() = text_.back() = '|';
        if (is_slanted(pattern)) {
            draw_slants();
        }
    }

    [[nodiscard]] const std::string& text() const { return text_; }

private:
    static constexpr std::int64_t columns = 74;

    [[nodiscard]] std::size_t column_of(Length position) const {
        return static_cast<std::size_t>((std::min(position, longest_).nm() * columns + longest_.nm() / 2) /
                                        longest_.nm());
    }

    void draw_pieces(const Stretch& pieces, const std::string& length) {
        const Length pitch = pieces.pitch;
        const Count count = pieces.cut->count;
        const std::string together = std::to_string(count) + " x " + length;
        const bool labelled_only_together =
            column_of(pitch) <= length.size() + 1 && column_of(pitch * count) > together.size() + 1;
        const bool as_one = count > 1 && (column_of(pitch) < 3 || labelled_only_together);
        const Count step = as_one ? count : 1;
        for (Count piece = 0; piece < count; piece += step) {
            const Length from = pieces.start + pitch * piece;
            const Length to = piece + step == count ? pieces.next_start : from + pitch;
            draw(from, to, '=', as_one ? together : length);
            const std::size_t last = std::min(column_of(to), text_.size() - 1);
            drawn_.push_back({std::min(column_of(from), last), last, pieces.cut->ends});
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

    /// The end of one piece and the start of the next share a column where they are one saw cut.
    void draw_slants() {
        const auto mark = [](int sign) { return sign == 0 ? '|' : (sign > 0 ? '/' : '\\'); };
        for (std::size_t place = 0; place < drawn_.size(); ++place) {
            const Drawn& piece = drawn_[place];
            const Angle next = place + 1 < drawn_.size() ? drawn_[place + 1].ends.start : -piece.ends.end;
            const bool is_one_cut = next.sign() == -piece.ends.end.sign();
            text_[is_one_cut || piece.last == piece.first ? piece.last : piece.last - 1] = mark(-piece.ends.end.sign());
            text_[piece.first] = mark(piece.ends.start.sign());
        }
    }

    struct Drawn {
        std::size_t first = 0;
        std::size_t last = 0;
        Ends ends{};
    };

    std::vector<Drawn> drawn_;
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
    for (const std::string& note : slant_notes(parts)) {
        text += (text.empty() ? "\n" : "") + note + "\n";
    }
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
    text += "\n" + facts_text(total_facts(parts));
    for (const std::string& hint : heading.hints) {
        text += "\n" + printable(hint) + "\n";
    }
    return text;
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
