#include "daemon/solve/list_flags.hpp"

#include "adapters/config/list_tables.hpp"
#include "adapters/cutlist/flags.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {

void add_list_flags(CLI::App& solve, ListFlags& flags) {
    solve.add_option("MORE", flags.more_files, "Further DSTV files, which hold a part each")->type_name("");
    add_cut_list_flags(solve, flags.pieces, ListOf::pieces);
    const auto store_unit = [&flags](const std::string& name) {
        flags.list_unit = read_at("--list-unit", [&] { return require_unit(name); });
    };
    solve
        .add_option_function<std::string>("--list-unit", store_unit, "As --unit, but not for the other flags' lengths")
        ->type_name("UNIT")
        ->group("Cut lists");
    add_reading_flags(solve, flags.reading);
    solve.add_option("--config", flags.config, "The configuration with the saved readings")
        ->type_name("FILE")
        ->group("Cut lists");
    add_cut_list_flags(solve, flags.stock, ListOf::stock, "stock-");
    solve.add_option("--stock-reading", flags.stock_reading, "A reading that the configuration has saved")
        ->type_name("NAME")
        ->group("Stock file");
}

ListFlags with_saved_readings(ListFlags flags) {
    if (flags.reading.reading.empty() && flags.stock_reading.empty()) {
        return flags;
    }
    const Config config = load_config({.config = flags.config});
    const std::optional<Unit> given = flags.pieces.unit;
    flags.pieces = request_options(config, flags.reading.reading, {.list = flags.pieces}).list;
    // A reading speaks of its list, and not of the other flags.
    flags.list_unit = flags.list_unit ? flags.list_unit : flags.pieces.unit;
    flags.pieces.unit = given;
    flags.stock = request_options(config, flags.stock_reading, {.list = flags.stock}).list;
    return flags;
}

}  // namespace cutplan
