#include "adapters/report/cut_sheet.hpp"
#include "adapters/report/table.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

Table label_rows(const ListPlan& parts) {
    Table table;
    for (const char* name : {"seq", "material", "stock", "stock_length", "repeat", "length", "unit", "count", "order",
                             "line", "label", "quantity", "surplus", "length_text"}) {
        table.columns.push_back({name});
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
                }
            }
        }
    }
    return table;
}

}  // namespace

std::string plan_csv(const ListPlan& parts) {
    return table_csv(label_rows(parts));
}

std::string front_csv(const std::vector<ListPlan>& front) {
    Table all = label_rows({});
    all.columns.insert(all.columns.begin(), {"plan"});
    for (std::size_t place = 0; place < front.size(); ++place) {
        for (std::vector<std::string>& row : label_rows(front[place]).rows) {
            row.insert(row.begin(), std::to_string(place + 1));
            all.rows.push_back(std::move(row));
        }
    }
    return table_csv(all);
}

}  // namespace cutplan
