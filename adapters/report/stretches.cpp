#include "adapters/report/stretches.hpp"

#include "core/model/shape.hpp"

namespace cutplan {

std::vector<Stretch> stretches_of(const Pattern& pattern, const Machine& machine) {
    using Kind = Stretch::Kind;
    std::vector<Stretch> stretches{{Kind::trim, Length{}, machine.trim_start}};
    Length tip = machine.trim_start;
    Face last;
    for (const Cut& cut : pattern.cuts) {
        const Face start = start_face(cut.ends, cut.depth, machine.kerf);
        const Face end = end_face(cut.ends, cut.depth, machine.kerf);
        const Length pitch = cut.length + joint(end, start);
        tip += &cut == &pattern.cuts.front() ? Length{} : joint(last, start);
        stretches.back().next_start = tip;
        stretches.back().overlap_after = overlap(last, start);
        stretches.push_back({Kind::pieces, tip, cut.length, &cut, pitch, overlap(last, start), overlap(end, start)});
        tip += pitch * (cut.count - 1) + cut.length;
        last = end;
    }
    stretches.back().next_start = tip + last.blade;
    stretches.push_back(
        {machine.is_remnant(pattern.rest) ? Kind::remnant : Kind::scrap, tip + last.blade, pattern.rest});
    stretches.push_back({Kind::trim, pattern.stock_length - machine.trim_end, machine.trim_end});
    std::erase_if(stretches, [](const Stretch& stretch) { return stretch.length == Length{}; });
    return stretches;
}

Length longest_stock(const Plan& plan) {
    Length longest = Length::from_nm(1);
    for (const Pattern& pattern : plan.patterns) {
        longest = std::max(longest, pattern.stock_length);
    }
    return longest;
}

}  // namespace cutplan
