#include "daemon/history/history.hpp"

#include <iostream>

#include "adapters/history/row_formats.hpp"
#include "adapters/history/stored_plan.hpp"
#include "adapters/sqlite/sqlite_store.hpp"
#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

using namespace history;

constexpr std::size_t rows_for_a_screen = 100;

void print_result(std::string_view text) {
    if (!(std::cout << text << std::flush)) {
        throw std::runtime_error{"cannot write to standard output"};
    }
}

/// The configuration, once it is sure that its database exists.
Config config_with_database(const HistoryOptions& options) {
    Config config = load_config(options.config);
    std::error_code error;
    if (std::filesystem::status(config.database, error).type() == std::filesystem::file_type::not_found) {
        throw InputError{"missing", printable(config.database.string()),
                         "there is no such database; name one with --db or --config"};
    }
    return config;
}

InputError at_flag(const InputError& error) {
    const Fault& fault = error.faults().front();
    return InputError{fault.code, fault.path.empty() ? "" : "--" + fault.path, fault.message};
}

class Reader {
public:
    explicit Reader(const Config& config)
        : database_{config.database}, context_{.unit = config.shop.unit, .zone = config.shop.time_zone} {}

    void print_export(const LookUp& look_up, const Filters& filters, ExportFormat format) {
        RowExport rows{format};
        database_.in_batches(query(look_up, filters), [&rows](const Rows& batch) { print_result(rows.next(batch)); });
        print_result(rows.end());
    }

    /// Returns whether anything matched.
    bool print_table(const LookUp& look_up, Filters filters, const std::string& title = {}) {
        const bool cut_short = filters.try_emplace("limit", std::to_string(rows_for_a_screen + 1)).second;
        Rows found = database_.all(query(look_up, filters));
        if (found.rows.empty()) {
            return false;
        }
        const bool more = cut_short && found.rows.size() > rows_for_a_screen;
        found.rows.resize(more ? rows_for_a_screen : found.rows.size());
        print_result(title.empty() ? rows_text(found, context_)
                                   : '\n' + title + '\n' + rows_text(found, context_, "  "));
        if (more) {
            std::cerr << "These are the first " << rows_for_a_screen << " rows; `history " << look_up.name
                      << "` with --limit 0 gives all.\n";
        }
        return true;
    }

private:
    Query query(const LookUp& look_up, const Filters& filters) {
        try {
            return make_query(look_up, filters, context_, database_);
        } catch (const InputError& error) {
            throw at_flag(error);
        }
    }

    HistoryDatabase database_;
    Context context_;
};

}  // namespace

void run_history(const LookUp& look_up, const Filters& filters, const HistoryOptions& options) {
    Reader reader{config_with_database(options)};
    if (options.format != "text") {
        reader.print_export(look_up, filters, options.format == "csv" ? ExportFormat::csv : ExportFormat::json);
    } else if (!reader.print_table(look_up, filters)) {
        std::cerr << (look_up.name == "find" || look_up.name == "trace" ? "Nothing" : "No " + std::string{look_up.name})
                  << " found.\n";
    } else if (look_up.name == "orders" && filters.contains("order")) {
        reader.print_table(*find_look_up("lines"), {*filters.find("order")}, "Lines");
        reader.print_table(*find_look_up("plans"), {*filters.find("order")}, "Plans");
    }
}

void run_show(const std::string& plan_id, const HistoryOptions& options) {
    PlanId id = 0;
    try {
        id = parse_whole(plan_id, 1, std::numeric_limits<std::int32_t>::max());
    } catch (const InputError& error) {
        throw InputError{"invalid_value", "PLAN_ID", error.what()};
    }
    const Config config = config_with_database(options);
    const std::optional<ReleasedPlan> released = read_stored_plan(config.database, id);
    if (!released) {
        throw InputError{"unknown_plan", "",
                         "there is no plan " + std::to_string(id) + "; see `cutplan history plans`"};
    }
    HistoryDatabase database{config.database};
    try {
        print_result(render_plan(
            *released, {options.format, config.shop.time_zone, options.selection, options.label_size}, database));
    } catch (const InputError& error) {
        throw at_flag(error);
    }
}

}  // namespace cutplan
