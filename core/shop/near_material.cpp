#include <algorithm>

#include "core/model/text.hpp"
#include "core/shop/rules.hpp"

namespace cutplan {
namespace {

/// In shorter names, one letter is what tells materials apart.
constexpr std::size_t shortest_misspelt = 5;

bool is_digit_byte(char byte) {
    return byte >= '0' && byte <= '9';
}

/// Without what people vary freely: case, spaces and marks, and the way to write "by".
std::string bare_material_name(std::string_view name) {
    std::string bare;
    const std::string lower = ascii_lower(name);
    for (std::string_view rest = lower; !rest.empty();) {
        const CodePoint next = first_code_point(rest);
        const std::size_t bytes = std::max<std::size_t>(1, next.bytes);
        const bool in_number = !bare.empty() && is_digit_byte(bare.back()) && rest.size() > 1 && is_digit_byte(rest[1]);
        if (next.value == U'×' || next.value == U'*') {
            bare += 'x';
        } else if (in_number && (next.value == U'.' || next.value == U',')) {
            bare += '.';
        } else if (std::u32string_view{U" \u00a0-_.,/"}.find(next.value) == std::u32string_view::npos) {
            bare += rest.substr(0, bytes);
        }
        rest.remove_prefix(bytes);
    }
    return bare;
}

/// One letter is wrong, missing or added, or two are swapped. Another digit is another size or grade.
bool is_misspelling(std::string_view a, std::string_view b) {
    if (std::max(a.size(), b.size()) < shortest_misspelt) {
        return false;
    }
    for (; !a.empty() && !b.empty() && a.front() == b.front(); a.remove_prefix(1), b.remove_prefix(1)) {
    }
    for (; !a.empty() && !b.empty() && a.back() == b.back(); a.remove_suffix(1), b.remove_suffix(1)) {
    }
    const bool swapped = a.size() == 2 && b.size() == 2 && a[0] == b[1] && a[1] == b[0];
    constexpr std::string_view figures = "0123456789.";
    return (swapped || std::max(a.size(), b.size()) == 1) && a.find_first_of(figures) == std::string_view::npos &&
           b.find_first_of(figures) == std::string_view::npos;
}

bool has_any_stock(const ShopState& state, const std::string& material) {
    const auto counted = state.stock.lower_bound({material, ""});
    return (counted != state.stock.end() && counted->first.material == material) ||
           !state.settings->standard_stock(material).empty();
}

std::vector<std::string_view> stocked_materials(const ShopState& state) {
    std::vector<std::string_view> materials;
    for (const StandardStock& stock : state.settings->stock) {
        materials.emplace_back(stock.material);
    }
    for (auto entry = state.stock.begin(); entry != state.stock.end();
         entry = state.stock.lower_bound({entry->first.material + '\0', ""})) {
        materials.emplace_back(entry->first.material);
    }
    return materials;
}

}  // namespace

void warn_of_near_material(const ShopState& state, const std::string& material, std::string path,
                           std::vector<Fault>& warnings) {
    if (has_any_stock(state, material)) {
        return;
    }
    const std::string bare = bare_material_name(material);
    std::string_view near;
    for (const std::string_view known : stocked_materials(state)) {
        const std::string other = bare_material_name(known);
        if (other == bare || (near.empty() && is_misspelling(other, bare))) {
            near = known;
        }
    }
    if (!near.empty()) {
        warn(warnings, {"near_material", std::move(path),
                        "there is no stock of \"" + material + "\", but there is of \"" + std::string{near} +
                            "\"; the spelling must be the same, case too"});
    }
}

void warn_of_near_materials(const ShopState& state, const Order& order, std::vector<Fault>& warnings) {
    std::map<std::string_view, std::size_t> first_lines;
    for (std::size_t line = 0; line < order.lines.size() && first_lines.size() < most_warnings; ++line) {
        first_lines.try_emplace(order.lines[line].material, line);
    }
    for (const auto& [material, line] : first_lines) {
        warn_of_near_material(state, order.lines[line].material,
                              first_lines.size() == 1 ? "material" : "lines[" + std::to_string(line) + "].material",
                              warnings);
    }
}

}  // namespace cutplan
