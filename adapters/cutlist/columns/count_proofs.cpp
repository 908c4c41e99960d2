#include <algorithm>
#include <cmath>

#include "adapters/cutlist/columns/other_columns.hpp"
#include "adapters/cutlist/table/steps.hpp"

namespace cutplan {
namespace {

/// More columns than any list has of counts; it bounds the search through their pairs.
constexpr std::size_t most_candidates = 16;

/// Finds the quantity by arithmetic, where no header names it or a total shows that it is only a factor.
class CountProof {
public:
    explicit CountProof(ListTable& table) : table_{table} {
        for (ListColumn& column : table.columns) {
            const bool is_free = column.is_open() || (column.field == Field::id && !table.flags.gives(Field::id));
            if (!is_free || !column.is_numeric() || figures_.size() == most_candidates) {
                continue;
            }
            figures_.push_back(&column);
            if (column.holds_counts() && column.most > 1 && !column.name.unit && !column.name.is_aside() &&
                !column.name.says_any({Meaning::width, Meaning::thickness, Meaning::diameter, Meaning::size,
                                       Meaning::length, Meaning::made, Meaning::left})) {
                counts_.push_back(&column);
            }
        }
    }

    void find_quantity() {
        for (ListColumn* count : counts_) {
            if (has_total_for([&](std::size_t entry) { return count->figures[entry]; }, count) ||
                sums_neighbours(*count)) {
                take(*count, Field::quantity);
                return;
            }
        }
        for (ListColumn* total : counts_) {
            if (total->name.says(Meaning::total) && is_a_product(*total)) {
                take(*total, Field::quantity);
                return;
            }
        }
    }

    void find_multiplier() {
        if (has_total_for([&](std::size_t entry) { return table_.quantity(entry); }, nullptr)) {
            return;
        }
        for (ListColumn* count : counts_) {
            const auto pieces = [&](std::size_t entry) { return count->figures[entry] * table_.quantity(entry); };
            const auto holds_them = [&](const ListColumn* other) {
                return table_.every_entry([&](std::size_t entry) { return other->figures[entry] == pieces(entry); });
            };
            if (count->is_open() && std::none_of(counts_.begin(), counts_.end(), holds_them) &&
                has_total_for(pieces, count)) {
                take(*count, Field::multiplier);
                return;
            }
        }
    }

    /// Floors or phases beside their sum. Two might be what is made and what is left.
    bool sums_neighbours(const ListColumn& total) {
        for (const std::ptrdiff_t step : {-1, 1}) {
            std::vector<ListColumn*> parts;
            std::vector<double> sums(table_.entries.size());
            for (std::size_t index = total.index + step; index < table_.columns.size(); index += step) {
                ListColumn& part = table_.columns[index];
                if (!part.is_open() || !part.holds_counts() ||
                    part.name.says_any({Meaning::made, Meaning::left, Meaning::on_hand}) || is_headed_by_size(part)) {
                    break;
                }
                parts.push_back(&part);
                std::transform(sums.begin(), sums.end(), part.figures.begin(), sums.begin(), std::plus{});
                const bool is_meant =
                    total.name.says(Meaning::total) || parts.size() > 2 || part.name.says(Meaning::place);
                if (parts.size() > 1 && sums == total.figures && is_meant &&
                    (total.field == Field::quantity || total.name.says(Meaning::total))) {
                    std::for_each(parts.begin(), parts.end(),
                                  [](ListColumn* each) { each->reason = "a part of the quantity"; });
                    return true;
                }
            }
        }
        return false;
    }

private:
    void take(ListColumn& column, Field field) {
        if (column.field == Field::id) {
            table_.release(Field::id);
        }
        table_.use(column, field);
    }

    /// Whether a column is the length of so many pieces, or their mass beside that of one.
    template <class Pieces>
    bool has_total_for(Pieces pieces, const ListColumn* count) const {
        const auto is_times = [&](const ListColumn& total, auto each) {
            return table_.every_entry([&](std::size_t entry) {
                const double product = each(entry) * pieces(entry);
                return product > 0 && std::abs(total.figures[entry] - product) <= 0.004 * product;
            });
        };
        for (const ListColumn* total : figures_) {
            const bool is_length = !is_headed_as_aside(*total) && !total->name.says(Meaning::quantity);
            for (const double scale : {1.0, 10.0, 25.4, 304.8, 1000.0}) {
                if (total != count && is_length && table_.column(Field::length)->is_numeric() &&
                    is_times(*total, [&](std::size_t entry) { return table_.millimetres(entry) / scale; })) {
                    return true;
                }
            }
            for (const ListColumn* one : figures_) {
                if (one != total && one->name.says(Meaning::mass) && !one->name.per_unit &&
                    total->name.says(Meaning::mass) &&
                    is_times(*total, [&](std::size_t entry) { return one->figures[entry]; })) {
                    return true;
                }
            }
        }
        return false;
    }

    bool is_a_product(const ListColumn& total) {
        for (ListColumn* first : counts_) {
            for (ListColumn* second : counts_) {
                if (first < second && first->is_open() && second->is_open() &&
                    table_.every_entry([&](std::size_t entry) {
                        return first->figures[entry] * second->figures[entry] == total.figures[entry];
                    })) {
                    first->reason = second->reason = "a factor of the quantity";
                    return true;
                }
            }
        }
        return false;
    }

    ListTable& table_;
    std::vector<ListColumn*> figures_;
    std::vector<ListColumn*> counts_;
};

}  // namespace

void prove_counts(ListTable& table) {
    // One row proves nothing.
    if (table.entries.size() < 2 || table.flags.gives(Field::sizes)) {
        return;
    }
    const ListColumn* const quantity = table.column(Field::quantity);
    if (quantity == nullptr && !table.flags.gives(Field::quantity)) {
        CountProof{table}.find_quantity();
    } else if (quantity != nullptr && quantity->holds_counts() && !CountProof{table}.sums_neighbours(*quantity) &&
               !table.flags.gives(Field::multiplier)) {
        CountProof{table}.find_multiplier();
    }
}

}  // namespace cutplan
