#include <fmt/core.h>

#include "adapters/report/drawings.hpp"
#include "adapters/report/sheet_content.hpp"
#include "adapters/report/stretches.hpp"
#include "embedded/sheet_style.hpp"

namespace cutplan {
namespace {

constexpr Count most_tick_boxes = 20;

std::string facts_html(const Facts& facts, std::string_view style) {
    std::string html = fmt::format(R"(<dl class="{}">)", style);
    for (const auto& [name, value] : facts) {
        html += fmt::format("<div><dt>{}</dt><dd>{}</dd></div>", html_escaped(name), html_escaped(value));
    }
    return html + "</dl>\n";
}

/// For the operator's pencil: one box for each stock piece, or a blank for a count.
std::string tick_boxes(Count repeat) {
    std::string boxes;
    for (Count box = 0; box < repeat && repeat <= most_tick_boxes; ++box) {
        boxes += "<i></i>";
    }
    return boxes.empty() ? R"(<i class="blank"></i> of )" + count_text(repeat) : boxes;
}

std::string patterns_html(const MaterialPlan& part, const Heading& heading, Count& seq) {
    const Plan& plan = part.plan;
    const Length longest = longest_stock(plan);
    std::string html;
    for (const Pattern& pattern : plan.patterns) {
        ++seq;
        html += fmt::format(
            R"(<section class="pattern"><header><h3><span class="seq">{}</span> {}</h3>)"
            R"(<p>{}Stock id {}</p><p class="ticks">{}</p></header>{}<div class="cuts">{}<p class="{}">{}</p></div></section>)"
            "\n",
            seq, html_escaped(stock_phrase(pattern, plan.unit)),
            part.material.empty() ? "" : "<b>" + html_escaped(part.material) + "</b> · ", html_escaped(pattern.stock),
            tick_boxes(pattern.repeat), bar_svg(pattern, plan, longest), table_html(cuts_table(pattern, plan.unit)),
            plan.machine.is_remnant(pattern.rest) ? "rest keep" : "rest",
            html_escaped(rest_phrase(pattern, plan, heading, seq)));
    }
    return html;
}

std::string body_html(const ListPlan& parts, const Heading& heading, std::string_view legend) {
    std::string html = facts_html(total_facts(parts), "totals");
    for (const std::string& hint : heading.hints) {
        html += "<p>" + html_escaped(hint) + "</p>\n";
    }
    if (!is_complete(parts)) {
        html += R"(<section class="unplanned"><h2>Not planned</h2>)" +
                table_html(missing_table(parts, &Plan::unplanned)) + "</section>";
    }
    if (const Table table = missing_table(parts, &Plan::under_delivered); !table.rows.empty()) {
        html += R"(<section class="unplanned"><h2>Short, within the tolerance</h2>)" + table_html(table) + "</section>";
    }
    if (const Table stock = stock_table(parts); !stock.rows.empty()) {
        html += R"(<section class="fetch">)" + table_html(stock) + "</section>";
    }
    html += legend;
    for (const std::string& note : slant_notes(parts)) {
        html += "<p>" + html_escaped(note) + "</p>\n";
    }
    Count seq = 0;
    for (const MaterialPlan& part : parts) {
        if (parts.size() > 1 && !part.plan.patterns.empty()) {
            html += "<h2>" + (part.material.empty() ? "No material named" : html_escaped(part.material)) + "</h2>\n";
        }
        html += patterns_html(part, heading, seq);
    }
    return html;
}

std::string page_html(const Heading& heading, const Plan& plan, const std::string& body) {
    Facts facts = heading.facts;
    const Facts machine = machine_facts(plan);
    facts.insert(facts.end(), machine.begin(), machine.end());
    return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{0}</title><style>
{1}</style></head><body><h1>{0}</h1>
{2}{3}</body></html>
)",
                       heading.title.empty() ? "Cut sheet" : html_escaped(heading.title),
                       embedded::sheet_style.front().second, facts_html(facts, "facts"), body);
}

}  // namespace

std::string plan_html(const ListPlan& parts, const Heading& heading) {
    return page_html(heading, parts.front().plan, body_html(parts, heading, legend_svg()));
}

std::string front_html(const std::vector<ListPlan>& front, const Heading& heading) {
    std::string body = "<h2>Stock against changeovers</h2><p>" + front_advice(front) + "</p>" + front_svg(front) +
                       table_html(front_table(front)) + legend_svg();
    for (std::size_t place = 0; place < front.size(); ++place) {
        body += fmt::format(R"(<article id="plan-{0}"><h2>Plan {0} of {1}</h2>{2}</article>)", place + 1, front.size(),
                            body_html(front[place], {}, {}));
    }
    return page_html(heading, front.front().front().plan, body);
}

}  // namespace cutplan
