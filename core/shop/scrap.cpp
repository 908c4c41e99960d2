#include "core/shop/scrap.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

/// A scrap length is far from a piece's if it is off by more than both of these, which allow for rounding.
constexpr Length near_length = Length::from_mm(2);
constexpr Count near_percent = 2;

std::int64_t nanometres_between(Length a, Length b) {
    return std::abs((a - b).nm());
}

/// Books the entries of one report on the cuts of a pattern.
class ScrapSorter {
public:
    ScrapSorter(const Pattern& pattern, Count done, const std::vector<Count>& booked, Unit unit, Receipt& receipt)
        : pattern_{pattern},
          done_{done},
          booked_{booked},
          unit_{unit},
          receipt_{receipt},
          counts_(pattern.cuts.size()) {}

    void add(const Scrap& scrap, const std::string& path) {
        if (scrap.cut && (*scrap.cut < 1 || *scrap.cut > std::ssize(pattern_.cuts))) {
            reject(receipt_, {"out_of_range", path + ".cut",
                              "the pattern has cuts 1 to " + std::to_string(pattern_.cuts.size())});
            return;
        }
        const std::vector<std::size_t> positions = cuts_meant_by(scrap);
        const Length length = pattern_.cuts[positions.front()].length;
        const std::string name =
            readable_text(length, unit_) + (scrap.cut ? " in cut " + std::to_string(*scrap.cut) : "");
        Count in_stock_piece = 0;
        Count total = scrap.count;
        for (const std::size_t position : positions) {
            in_stock_piece += pattern_.cuts[position].count;
            total += counts_[position];
        }
        if (scrap.count < 0 || total > in_stock_piece * pattern_.repeat) {
            reject(receipt_,
                   {"out_of_range", path + ".count",
                    "the pattern makes only " + std::to_string(in_stock_piece * pattern_.repeat) + " x " + name});
            return;
        }
        if (scrap.count == 0) {
            return;
        }
        const bool is_news = spread(scrap.count, positions);
        if (scrap.length > Length{} &&
            nanometres_between(length, scrap.length) > std::max(near_length.nm(), length.nm() / 100 * near_percent)) {
            warn(receipt_.warnings, {"scrap_length", path + ".length",
                                     (scrap.cut ? "that cut" : "the pattern") +
                                         (" has no piece of " + readable_text(scrap.length, unit_)) +
                                         "; the scrap is booked as " + name + (scrap.cut ? "" : ", the nearest")});
        }
        if (total > in_stock_piece * done_) {
            warn(receipt_.warnings, {"scrap_count", path + ".count",
                                     std::to_string(total) + " x " + name + " are booked as scrap, but only " +
                                         std::to_string(in_stock_piece * done_) + " have been cut"});
        }
        if (is_news && are_different_pieces(positions)) {
            warn(receipt_.warnings,
                 {"scrap_cut", path + ".cut",
                  "is missing, and pieces of " + name + " have different ends here; the pattern's scrap is booked as " +
                      scrap_text(pattern_, counts_, unit_)});
        }
    }

    std::vector<Count> take() { return std::move(counts_); }

private:
    /// The last first.
    [[nodiscard]] std::vector<std::size_t> cuts_meant_by(const Scrap& scrap) const {
        if (scrap.cut) {
            return {static_cast<std::size_t>(*scrap.cut - 1)};
        }
        const auto distance = [&](const Cut& cut) { return nanometres_between(cut.length, scrap.length); };
        const Length nearest = std::ranges::min_element(pattern_.cuts, {}, distance)->length;
        std::vector<std::size_t> positions;
        for (std::size_t position = pattern_.cuts.size(); position-- > 0;) {
            if (pattern_.cuts[position].length == nearest) {
                positions.push_back(position);
            }
        }
        return positions;
    }

    [[nodiscard]] bool are_different_pieces(const std::vector<std::size_t>& positions) const {
        const auto piece_at = [&](std::size_t position) {
            return pattern_.cuts[position].piece_of(pattern_.cuts[position].lines.front());
        };
        return std::ranges::any_of(positions,
                                   [&](std::size_t each) { return piece_at(each) != piece_at(positions.front()); });
    }

    /// Onto what is booked already, then surplus, then pieces that are cut, then any. Tells whether the first was not
    /// enough.
    bool spread(Count count, const std::vector<std::size_t>& positions) {
        const auto fill_up_to = [&](const auto& most) {
            for (const std::size_t position : positions) {
                const Count moved = std::clamp<Count>(most(position) - counts_[position], 0, count);
                counts_[position] += moved;
                count -= moved;
            }
        };
        const auto made = [&](std::size_t position) { return pattern_.cuts[position].count * done_; };
        fill_up_to([&](std::size_t position) { return booked_[position]; });
        const bool is_news = count > 0;
        fill_up_to([&](std::size_t position) {
            Count surplus = 0;
            for (const Share& share : pattern_.cuts[position].lines) {
                surplus += share.surplus;
            }
            return std::min(surplus, made(position));
        });
        fill_up_to(made);
        fill_up_to([&](std::size_t position) { return pattern_.cuts[position].count * pattern_.repeat; });
        return is_news;
    }

    const Pattern& pattern_;
    Count done_;
    const std::vector<Count>& booked_;
    Unit unit_;
    Receipt& receipt_;
    std::vector<Count> counts_;
};

}  // namespace

std::vector<Count> scrap_by_cut(const Pattern& pattern, Count done, const std::vector<Count>& booked,
                                const std::vector<Scrap>& reported, Unit unit, Receipt& receipt) {
    ScrapSorter sorter{pattern, done, booked, unit, receipt};
    // Entries that name their cut go first, so that the others cannot take their place.
    for (const bool named : {true, false}) {
        for (std::size_t entry = 0; entry < reported.size() && receipt.result != Result::rejected; ++entry) {
            if (reported[entry].cut.has_value() == named) {
                sorter.add(reported[entry], "scrap[" + std::to_string(entry) + "]");
            }
        }
    }
    return sorter.take();
}

std::string scrap_text(const Pattern& pattern, const std::vector<Count>& scrap, Unit unit) {
    std::string text;
    for (std::size_t position = 0; position < scrap.size(); ++position) {
        if (const Cut& cut = pattern.cuts[position]; scrap[position] > 0) {
            text += (text.empty() ? "" : " + ") + std::to_string(scrap[position]) + " x " +
                    piece_text({cut.length, cut.ends}, unit);
        }
    }
    return text.empty() ? "none" : text;
}

}  // namespace cutplan
