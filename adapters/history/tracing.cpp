#include "adapters/history/tracing.hpp"

#include <fmt/format.h>

#include "adapters/labels/codes.hpp"
#include "core/model/input_error.hpp"

namespace cutplan::history {
namespace {

/// The bought stock that the remnant of row `x` goes back to, through any remnants between. A remnant is older than
/// what is cut from it, which ends the walk even if an id was used twice.
constexpr std::string_view source_of_remnant = R"(iif(x.origin IS NULL, NULL, (
    WITH RECURSIVE back(stock_id, plan_id) AS (
        SELECT x.origin, x.plan_id
        UNION SELECT r.origin, r.plan_id FROM back CROSS JOIN remnant_history r
              WHERE r.stock_id = back.stock_id AND +r.material = x.material AND +r.plan_id < back.plan_id)
    SELECT stock_id FROM back ORDER BY plan_id LIMIT 1)))";

constexpr std::string_view found_table =
    "WITH found(kind, order_id, line_id, label, material, length_mm, heat, stock_id, origin, location, quantity, "
    "plan_id, seq, repeat, cut_at, start_angle, end_angle, start_tilt, end_tilt, turned) AS";

/// Those in the rack that fit `condition`, each with the pattern that left it.
std::string in_rack(std::string_view condition) {
    return fmt::format(R"(
        SELECT iif(s.is_remnant, 'remnant', 'stock'), NULL, NULL, NULL, s.material, s.length_mm, s.heat, s.stock_id,
               s.origin, s.location, s.quantity, {1} plan_id {2}, {1} seq {2}, NULL, {1} max(cut_at) {2},
               NULL, NULL, NULL, NULL, NULL
        FROM stock_levels s WHERE {0})",
                       condition, "(SELECT",
                       "FROM remnant_history WHERE stock_id = s.stock_id AND +material = s.material)");
}

double in_millimetres(Length length) {
    return static_cast<double>(length.nm()) / 1e6;
}

std::string found_by(Select& /*select*/, const std::string& /*id*/) {
    // A remnant that is used up has left the rack.
    return in_rack("s.stock_id = :code") + R"(
        UNION ALL
        SELECT 'remnant', NULL, NULL, NULL, material, length_mm, heat, stock_id, origin, NULL, 0, plan_id, seq, NULL,
               max(cut_at), NULL, NULL, NULL, NULL, NULL
        FROM remnant_history r
        WHERE stock_id = :code
          AND NOT EXISTS (SELECT 1 FROM stock_levels WHERE material = r.material AND stock_id = r.stock_id)
        GROUP BY material)";
}

std::string found_by(Select& select, const labels::PieceCode& code) {
    select.bind("plan", code.plan_id);
    select.bind("seq", code.seq);
    select.bind("repeat", code.repeat);
    select.bind("cut", code.cut);
    select.bind("piece", code.piece);
    return R"(
        SELECT 'piece', p.order_id, p.line_id, p.label, p.material, p.length_mm, h.heat, p.stock_id, NULL, NULL, NULL,
               p.plan_id, p.seq, :repeat, h.cut_at, p.start_angle, p.end_angle, p.start_tilt, p.end_tilt, p.turned
        FROM (SELECT *, dense_rank() OVER (ORDER BY cut_position) AS cut_number FROM piece_history
              WHERE plan_id = :plan AND seq = :seq) p
        LEFT JOIN (SELECT * FROM heat_history
                   WHERE plan_id = :plan AND seq = :seq AND :repeat BETWEEN first_repeat AND last_repeat) h
        WHERE cut_number = :cut AND :piece - p.first_piece BETWEEN 1 AND p.quantity
          AND :repeat <= (SELECT repeat FROM pattern_history WHERE plan_id = :plan AND seq = :seq))";
}

std::string found_by(Select& select, const labels::LineCode& code) {
    select.bind("order", code.order);
    select.bind("line", code.line);
    select.bind("length", in_millimetres(code.length));
    // Only released lines have an index of their lengths.
    return fmt::format(
        R"(
        SELECT DISTINCT 'line', order_id, line_id, label, material, length_mm, NULL, NULL, NULL, NULL, NULL, NULL, NULL,
                        NULL, NULL, start_angle, end_angle, start_tilt, end_tilt, {}
        FROM {} AND line_id = :line {})",
        code.order.empty() ? "turned" : "NULL",
        code.order.empty() ? "piece_history WHERE length_mm = :length" : "line_history WHERE order_id = :order",
        code.order.empty() ? "ORDER BY plan_id DESC" : "");
}

std::string found_by(Select& select, const labels::RestCode& code) {
    select.bind("material", code.material);
    select.bind("length", in_millimetres(code.length));
    return in_rack(":material IN ('', s.material) AND s.length_mm = :length");
}

}  // namespace

std::string trace_sql(Select& select) {
    if (!select.has("order") && !select.has("heat") && !select.has("plan")) {
        throw InputError{"missing", "", "name the order, the heat or the plan to trace"};
    }
    select.filter("order", "x.order_id = :order");
    select.filter("plan", "x.plan_id = :plan");
    select.filter("heat", select.has("order") || select.has("plan") ? "+x.heat = :heat" : "x.heat = :heat");
    select.filter("line", "x.line_id = :line");
    select.filter("material", "+x.material = :material");
    return select.sql(fmt::format("SELECT x.heat, x.order_id, x.line_id, x.label, x.material, x.length_mm, x.pieces, "
                                  "x.machine, x.plan_id, x.seq, x.first_repeat, x.last_repeat, x.stock_id, x.origin, "
                                  "{} AS source, x.cut_at FROM piece_heats x",
                                  source_of_remnant),
                      "ORDER BY x.plan_id DESC, x.seq, x.first_repeat, x.order_number");
}

std::string find_sql(Select& select) {
    if (!select.has("code")) {
        throw InputError{"missing", "", "give the code to find"};
    }
    const labels::Code code = labels::parse_code(std::get<std::string>(select.values().at("code")));
    const std::string rows = std::visit([&select](const auto& kind) { return found_by(select, kind); }, code);
    return fmt::format("{} ({}) SELECT * FROM found {}", found_table, rows, select.limit());
}

}  // namespace cutplan::history
