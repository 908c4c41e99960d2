#include "adapters/config/list_tables.hpp"

#include <algorithm>

#include "adapters/config/table_reader.hpp"
#include "adapters/cutlist/table/layout_flags.hpp"
#include "core/model/cost.hpp"
#include "core/model/length_text.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

std::string parse_filled(const std::string& text) {
    if (trimmed(text).empty()) {
        throw InputError{"bad_value", "", "must not be empty"};
    }
    return text;
}

/// Its keys are the flags' names, with `_` for `-`.
std::vector<ListSetting> read_reading(TableReader& table) {
    std::vector<ListSetting> settings;
    RequestOptions tried;
    const auto take = [&](const std::string& name, bool is_repeated) {
        std::string key = name;
        std::replace(key.begin(), key.end(), '-', '_');
        std::vector<std::string> values;
        if (is_repeated) {
            values = table.texts(key).value_or(values);
        } else if (const auto value = table.value(key, [](const std::string& text) { return text; })) {
            values.push_back(*value);
        }
        for (const std::string& value : values) {
            try {
                RequestOptions with_it = tried;
                apply_setting(with_it, {name, value});
                [[maybe_unused]] const LayoutFlags parsed{with_it.list, ListOf::pieces};
                tried = std::move(with_it);
                settings.push_back({name, value});
            } catch (const InputError& error) {
                table.fail(key, error.faults().front().message);
            }
        }
    };
    for (const ListOption& option : list_options()) {
        take(option.name, option.many != nullptr);
    }
    for (const char* name : {"material", "customer", "priority", "machine", "surplus"}) {
        take(name, false);
    }
    return settings;
}

std::chrono::milliseconds parse_settle_time(const std::string& text) {
    const Cost seconds = parse_cost(text);
    if (seconds > Cost::whole(3600)) {
        throw InputError{"bad_value", "", "must be a number of seconds from 0 to 3600"};
    }
    return std::chrono::milliseconds{static_cast<std::int64_t>(seconds.billionths() / 1'000'000)};
}

std::string parse_marker(const std::string& text) {
    if (text.size() < 2 || text.rfind('.') != 0 || text.find('/') != std::string::npos) {
        throw InputError{"bad_value", "", R"(must be the ending of a file's name, such as ".ok")"};
    }
    return text;
}

std::filesystem::path whole_path(const std::filesystem::path& path) {
    return (std::filesystem::absolute(path) / "").lexically_normal().parent_path();
}

DropSettings read_drop(TableReader& table, const ListSettings& lists, const Config& config) {
    DropSettings drop;
    table.require("folder");
    drop.folder = whole_path(config.file.parent_path() / table.value("folder", parse_filled).value_or("?"));
    const auto is_same = [&](const DropSettings& other) { return other.folder == drop.folder; };
    if (std::any_of(lists.drops.begin(), lists.drops.end(), is_same)) {
        table.fail("folder", "is that of an earlier [[drop]]");
    }
    if (drop.folder == whole_path(config.file).parent_path() ||
        drop.folder == whole_path(config.database).parent_path()) {
        table.fail("folder", "must be a folder of its own, not that of the configuration or the database");
    }
    drop.reading = table.value("reading", parse_filled).value_or("");
    if (!drop.reading.empty() && !lists.readings.contains(drop.reading)) {
        table.fail("reading", "no [[readings]] has the name " + in_quotes(drop.reading));
    }
    drop.settle_time = table.value("settle_time", parse_settle_time).value_or(drop.settle_time);
    drop.marker = table.value("marker", parse_marker).value_or("");
    drop.last_line_ends = table.boolean("last_line_ends").value_or(drop.last_line_ends);
    drop.stamp_ids = table.boolean("stamp_ids").value_or(drop.stamp_ids);
    return drop;
}

const std::vector<ListSetting>& saved_reading(const Config& config, const std::string& name) {
    if (const auto found = config.lists.readings.find(name); found != config.lists.readings.end()) {
        return found->second;
    }
    std::string names;
    for (const auto& reading : config.lists.readings) {
        names += (names.empty() ? ", only " : ", ") + in_quotes(reading.first);
    }
    throw InputError{"missing", "reading " + in_quotes(name),
                     config.file.empty() ? "is saved in a configuration; name that with --config"
                                         : "is not among the [[readings]] of " + config.file.string() + names};
}

}  // namespace

ListSettings read_list_tables(TableReader& root, const Config& config) {
    ListSettings lists;
    root.tables("readings", [&](TableReader& table) {
        table.require("name");
        const std::string name = table.value("name", parse_filled).value_or("");
        if (!lists.readings.try_emplace(name, read_reading(table)).second && !name.empty()) {
            table.fail("name", "is that of an earlier reading", "duplicate_id");
        }
    });
    root.tables("drop", [&](TableReader& table) { lists.drops.push_back(read_drop(table, lists, config)); });
    return lists;
}

RequestOptions request_options(const Config& config, const std::string& reading, const RequestOptions& given) {
    RequestOptions saved;
    if (!reading.empty()) {
        for (const ListSetting& setting : saved_reading(config, reading)) {
            apply_setting(saved, setting);
        }
    }
    RequestOptions options = given;
    options.list = overridden(saved.list, given.list);
    options.material = given.material.empty() ? saved.material : given.material;
    options.order_defaults = saved.order_keys;
    options.shop_unit = config.shop.unit;
    for (const StandardStock& stock : config.shop.stock) {
        options.shop_materials.insert(stock.material);
    }
    for (const MachineSettings& machine : config.shop.machines) {
        options.shop_materials.insert(machine.materials.begin(), machine.materials.end());
    }
    return options;
}

}  // namespace cutplan
