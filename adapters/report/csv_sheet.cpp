#include "adapters/report/cut_sheet.hpp"
#include "adapters/report/table.hpp"
#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

bool has_slants(const ListPlan& parts) {
    return std::ranges::any_of(
        parts, [](const MaterialPlan& part) { return std::ranges::any_of(part.plan.patterns, is_slanted); });
}

void add_ends(std::vector<std::string>& row, const Pattern& pattern, const Cut& cut, const Share& share) {
    row.push_back(std::to_string(&cut - pattern.cuts.data() + 1));
    for (const Angle angle : {cut.ends.start, cut.ends.end, cut.ends.start_tilt, cut.ends.end_tilt}) {
        row.push_back(decimal_text(angle));
    }
    row.emplace_back(turned_text(share.turned));
}

Table label_rows(const ListPlan& parts, bool with_ends) {
    Table table;
    for (const char* name : {"seq", "material", "stock", "stock_length", "repeat", "length", "unit", "count", "order",
                             "line", "label", "quantity", "surplus", "length_text"}) {
        table.columns.push_back({name});
    }
    if (with_ends) {
        table.columns.insert(table.columns.end(), {{"cut", true},
                                                   {"start_angle", true},
                                                   {"end_angle", true},
                                                   {"start_tilt", true},
                                                   {"end_tilt", true},
                                                   {"turned"}});
    }
    Count seq = 0;
    for (const auto& [material, plan] : parts) {
        const std::string unit{unit_name(plan.unit)};
        for (const Pattern& pattern : plan.patterns) {
            ++seq;
            for (const Cut& cut : pattern.cuts) {
                const std::string bare = bare_text(cut.length, plan.unit);
                const std::string suffix = bare.ends_with('\'') || bare.ends_with('"') ? "" : " " + unit;
                for (const Share& share : cut.lines) {
                    table.rows.push_back({std::to_string(seq), material, pattern.stock,
                                          decimal_text(pattern.stock_length, plan.unit), std::to_string(pattern.repeat),
                                          decimal_text(cut.length, plan.unit), unit, std::to_string(cut.count),
                                          share.order, share.line, share.label, std::to_string(share.quantity),
                                          std::to_string(share.surplus), bare + suffix});
                    if (with_ends) {
                        add_ends(table.rows.back(), pattern, cut, share);
                    }
                }
            }
        }
    }
    return table;
}

}  // namespace

std::string plan_csv(const ListPlan& parts) {
    return table_csv(label_rows(parts, has_slants(parts)));
}

std::string front_csv(const std::vector<ListPlan>& front) {
    const bool with_ends = std::ranges::any_of(front, has_slants);
    Table all = label_rows({}, with_ends);
    all.columns.insert(all.columns.begin(), {"plan"});
    for (std::size_t place = 0; place < front.size(); ++place) {
        for (std::vector<std::string>& row : label_rows(front[place], with_ends).rows) {
            row.insert(row.begin(), std::to_string(place + 1));
            all.rows.push_back(std::move(row));
        }
    }
    return table_csv(all);
}

}  // namespace cutplan
