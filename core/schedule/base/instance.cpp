#include "core/schedule/base/instance.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>

#include "core/model/book_shapes.hpp"

namespace cutplan::schedule {
namespace {

constexpr double counted_stock_discount = 1e-6;
/// Only a scale, for a book in which nothing can be late.
constexpr double stock_pieces_for_a_late_hour = 10;

Duration whole_milliseconds(Time time) {
    return std::chrono::round<Duration>(std::min<Time>(time, end_of_time.time_since_epoch()));
}

template <typename Map, typename Key>
int number_in(const Map& numbers, const Key& key) {
    const auto found = numbers.find(key);
    return found == numbers.end() ? none : found->second;
}

}  // namespace

Time MachineFacts::with_pauses(Time clock) const {
    return source->calendar.after_work(free_at, whole_milliseconds(clock)) - free_at;
}

Time MachineFacts::clock(Time wall) const {
    if (!pauses || wall <= free_in) {
        return std::max(Time{}, wall - free_in);
    }
    return source->calendar.work_between(free_at, free_at + whole_milliseconds(wall - free_in));
}

int ItemFacts::find_way(const Ends& lying) const {
    if (ways.empty()) {
        return lying.square() ? 0 : none;
    }
    const auto found = std::find_if(ways.begin(), ways.end(), [&](const Way& way) { return way.ends == lying; });
    return found == ways.end() ? none : static_cast<int>(found - ways.begin());
}

std::size_t Instance::NameHash::operator()(const Name& name) const {
    const std::hash<std::string_view> hash;
    return Random::mix(hash(name.first)) ^ hash(name.second);
}

Instance::Instance(const Book& source) : book{source} {
    add_orders();
    rank_orders();
    number_items();
    add_machines();
    find_ways();
    add_pair_changes();
    find_reaches();
    find_scales();
}

int Instance::add_material(std::string_view name) {
    const auto [entry, is_new] = material_numbers_.try_emplace(name, static_cast<int>(materials.size()));
    if (!is_new) {
        return entry->second;
    }
    MaterialFacts& material = materials.emplace_back(MaterialFacts{.name = name});
    const auto listed = book.stock.find(std::string{name});
    if (listed == book.stock.end()) {
        return entry->second;
    }
    const auto standing = [this](int number) {
        return std::pair{stock[number].available == unlimited, stock[number].length};
    };
    for (const Stock& each : listed->second) {
        if (each.quantity == 0) {
            continue;
        }
        const int number = static_cast<int>(stock.size());
        const Price price = each.cost.approximate() * (each.quantity ? 1 - counted_stock_discount : 1);
        stock.push_back({&each, each.length, price, each.quantity.value_or(unlimited)});
        stock_numbers_[{name, each.id}] = number;
        material.stock.push_back(number);
        if (material.usual_stock == none || standing(number) > standing(material.usual_stock)) {
            material.usual_stock = number;
        }
    }
    return entry->second;
}

void Instance::add_orders() {
    const auto from_now = [this](const std::optional<Timestamp>& time) {
        return std::max<Time>(Time{}, std::min(time.value_or(book.now), end_of_time) - book.now);
    };
    for (const BookOrder& entry : book.orders) {
        const Order& order = *entry.order;
        const std::optional<Timestamp> due = order.due_at ? order.due_at : entry.wanted_by;
        for (std::size_t place = 0; place < order.lines.size(); ++place) {
            if (entry.open[place].most > 0) {
                const int material = add_material(order.lines[place].material);
                const int line = static_cast<int>(lines.size());
                lines.push_back({&order.lines[place], entry.open[place], static_cast<int>(orders.size()), material});
                if (const OrderLine& source = order.lines[place]; !source.ends.square()) {
                    lines.back().shape = shape_in(book, source);
                    materials[material].has_slants = true;
                }
                materials[material].lines.push_back(line);
                line_numbers_[{order.id, order.lines[place].id}] = line;
            }
        }
        orders.push_back({.due = due ? Time{*due - book.now} : never,
                          .late_price = due ? book.late_cost(order).approximate() : 0,
                          .not_before = from_now(order.not_before),
                          .released_until = from_now(entry.released_until)});
    }
}

void Instance::rank_orders() {
    const auto urgency = [this](int number) {
        const Order& order = *book.orders[number].order;
        return std::tuple{-Wide{order.priority}, order.due_at.value_or(Timestamp::max()), number};
    };
    std::vector<int> by_urgency(orders.size());
    std::iota(by_urgency.begin(), by_urgency.end(), 0);
    std::sort(by_urgency.begin(), by_urgency.end(), [&](int a, int b) { return urgency(a) < urgency(b); });
    for (int rank = static_cast<int>(orders.size()) - 1; rank >= 0; --rank) {
        orders[by_urgency[rank]].rank = rank;
        orders[by_urgency[rank]].level = levels - 1;
        if (rank > 0 && std::get<0>(urgency(by_urgency[rank - 1])) != std::get<0>(urgency(by_urgency[rank]))) {
            ++levels;
        }
    }
}

void Instance::number_items() {
    const auto comes_first = [this](int a, int b) {
        const Length first = lines[a].source->length;
        const Length second = lines[b].source->length;
        return first != second ? first > second : kind_of(lines[a].shape) < kind_of(lines[b].shape);
    };
    for (MaterialFacts& material : materials) {
        std::stable_sort(material.lines.begin(), material.lines.end(), comes_first);
        int before = none;
        for (const int line : material.lines) {
            const Piece piece = lines[line].source->piece();
            if (before == none || comes_first(before, line)) {
                const bool same_length = before != none && items.back().length == piece.length;
                items.push_back({piece.length, lines[line].shape, mean_length(piece, lines[line].shape.depth),
                                 same_length ? items.back().stack : static_cast<int>(items.size())});
            }
            lines[line].item = static_cast<int>(items.size()) - 1;
            before = line;
        }
    }
}

void Instance::add_machines() {
    for (const BookMachine& source : book.machines) {
        const auto twin = std::find_if(book.machines.begin(), book.machines.end(), [&](const BookMachine& other) {
            return other.limits == source.limits && other.held == source.held;
        });
        const Timestamp free_at = std::max(book.now, source.free_at.value_or(book.now));
        machines.push_back({.source = &source,
                            .limits = source.limits,
                            .load = source.times.load,
                            .cut = source.times.cut,
                            .changeover = source.times.changeover,
                            .material_change = source.times.material_change,
                            .setup_price = source.limits.setup_cost.approximate(),
                            .free_at = free_at,
                            .free_in = free_at - book.now,
                            .pauses = source.calendar.ever_pauses(),
                            .twin = static_cast<int>(twin - book.machines.begin())});
        if (!source.loaded.material.empty()) {
            add_material(source.loaded.material);
        }
    }
}

void Instance::find_ways() {
    std::vector<Length> kerfs;
    for (MachineFacts& machine : machines) {
        machine.saw = static_cast<int>(std::find(kerfs.begin(), kerfs.end(), machine.limits.kerf) - kerfs.begin());
        if (machine.saw == std::ssize(kerfs)) {
            kerfs.push_back(machine.limits.kerf);
        }
    }
    for (const LineFacts& line : lines) {
        ItemFacts& item = items[line.item];
        if (!materials[line.material].has_slants || !item.ways.empty()) {
            continue;
        }
        for (const Ends& lying : ways_to_lie(item.shape)) {
            Way& way = item.ways.emplace_back(Way{lying});
            for (const Length kerf : kerfs) {
                way.faces.push_back(
                    {start_face(lying, item.shape.depth, kerf), end_face(lying, item.shape.depth, kerf)});
            }
        }
    }
}

void Instance::add_pair_changes() {
    const auto each_pair = [this](const MachineFacts& machine, const auto& take) {
        for (const auto& [names, time] : machine.source->times.material_changes) {
            const int from = find_material(names.first);
            const int to = find_material(names.second);
            if (from != none && to != none) {
                take(materials[from].pair_row, materials[to].pair_row, time);
            }
        }
    };
    for (const MachineFacts& machine : machines) {
        each_pair(machine, [this](int& from, int& to, Time) {
            from = from == none ? static_cast<int>(pair_rows++) : from;
            to = to == none ? static_cast<int>(pair_rows++) : to;
        });
    }
    for (MachineFacts& machine : machines) {
        each_pair(machine, [&](int from, int to, Time time) {
            machine.pair_changes.resize(pair_rows * pair_rows, machine.material_change);
            machine.pair_changes[from * pair_rows + to] = time;
        });
    }
}

void Instance::find_reaches() {
    std::map<Reach, int> numbers;
    Reach reach(machines.size());
    for (const MaterialFacts& material : materials) {
        Length longest;
        for (const int each : material.stock) {
            longest = std::max(longest, stock[each].length);
        }
        for (const int line : material.lines) {
            bool reaches_working_machine = false;
            for (int machine = 0; machine < std::ssize(machines); ++machine) {
                const bool fits = machines[machine].limits.fits(longest, lines[line].source->length, 1);
                const bool slants = machines[machine].limits.can_cut(lines[line].shape.ends);
                reach[machine] = static_cast<char>(fits && slants && suits(line, machine));
                reaches_working_machine |= reach[machine] != 0 && !book.machines[machine].held;
            }
            for (std::size_t machine = 0; machine < machines.size() && reaches_working_machine; ++machine) {
                reach[machine] = static_cast<char>(reach[machine] != 0 && !book.machines[machine].held);
            }
            const auto [entry, is_new] = numbers.try_emplace(reach, static_cast<int>(reaches.size()));
            if (is_new) {
                reaches.push_back(reach);
            }
            lines[line].reach = entry->second;
        }
    }
}

void Instance::find_scales() {
    Price stock_prices = 0;
    Price late_prices = 0;
    double dated = 0;
    for (const LineFacts& line : lines) {
        const int usual = materials[line.material].usual_stock;
        stock_prices += usual == none ? 0 : stock[usual].price;
        late_prices += orders[line.order].late_price;
        dated += orders[line.order].late_price > 0 ? 1 : 0;
    }
    has_due_dates = dated > 0;
    usual_stock_price = stock_prices > 0 ? stock_prices / static_cast<double>(lines.size()) : 1;
    usual_late_price = has_due_dates ? late_prices / dated : stock_pieces_for_a_late_hour * usual_stock_price;
}

bool Instance::reaches_any_machine(int line) const {
    const Reach& reach = reaches[lines[line].reach];
    return std::find(reach.begin(), reach.end(), 1) != reach.end();
}

bool Instance::suits(int line, int machine) const {
    const std::string& named = source_order(line).machine;
    return (named.empty() || named == book.machines[machine].id) &&
           names_material(book.machines[machine].materials, lines[line].source->material);
}

int Instance::find_material(std::string_view name) const {
    return number_in(material_numbers_, name);
}

int Instance::find_stock(int material, std::string_view id) const {
    return number_in(stock_numbers_, Name{materials[material].name, id});
}

int Instance::find_stack(int material, Length length) const {
    const std::vector<int>& own = materials[material].lines;
    const auto found =
        std::partition_point(own.begin(), own.end(), [&](int line) { return lines[line].source->length > length; });
    return found != own.end() && lines[*found].source->length == length ? lines[*found].item : none;
}

int Instance::find_line(std::string_view order_id, std::string_view line_id) const {
    return number_in(line_numbers_, Name{order_id, line_id});
}

}  // namespace cutplan::schedule
