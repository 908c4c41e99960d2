#include "core/schedule/base/frame.hpp"

namespace cutplan::schedule {
namespace {

Edge edge_of(const Instance& instance, const Loaded& loaded) {
    Edge edge{.material = loaded.material.empty() ? none : instance.find_material(loaded.material)};
    if (edge.material == none) {
        return edge;
    }
    for (const Length length : loaded.stacks) {
        if (const int stack = instance.find_stack(edge.material, length); stack != none) {
            edge.stacks.push_back(stack);
        }
    }
    if (const auto found = loaded.pattern ? find_arrangement(instance, edge.material, *loaded.pattern) : std::nullopt) {
        edge.pattern =
            pattern_number(instance.find_stock(edge.material, loaded.pattern->stock), found->layout, found->row);
        edge.unbroken = loaded.repeat;
    }
    return edge;
}

}  // namespace

Frame whole_frame(const Instance& instance, bool keep_margin) {
    Frame frame{.keep_margin = keep_margin};
    for (const BookMachine& machine : instance.book.machines) {
        frame.edges.push_back(edge_of(instance, machine.loaded));
    }
    for (const LineFacts& line : instance.lines) {
        if (frame.orders.empty() || frame.orders.back() != line.order) {
            frame.orders.push_back(line.order);
        }
    }
    return frame;
}

}  // namespace cutplan::schedule
