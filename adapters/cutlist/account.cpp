#include "adapters/cutlist/account.hpp"

#include <algorithm>
#include <map>

#include "adapters/cutlist/words/spelling.hpp"
#include "adapters/cutlist/words/vocabulary.hpp"
#include "adapters/json/writer.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

std::string shell_word(const std::string& value) {
    const auto is_safe = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || std::string_view{"=-_.,/+:"}.find(static_cast<char>(letter)) < 8;
    };
    if (std::all_of(value.begin(), value.end(), is_safe)) {
        return value;
    }
    std::string quoted = "'";
    for (const char letter : printable(value)) {
        quoted += letter == '\'' ? std::string{"'\\''"} : std::string{letter};
    }
    return quoted + "'";
}

std::string as_reading_keys(const std::vector<ListSetting>& settings) {
    std::map<std::string, std::string> values;
    for (const ListSetting& setting : settings) {
        std::string& text = values[setting.name];
        text += (text.empty() ? "" : ", ") + JsonWriter{}.value(printable(setting.value)).take();
    }
    std::string keys;
    for (const ListOption& option : list_options()) {
        if (const auto found = values.find(option.name); found != values.end()) {
            std::string key = option.name;
            std::replace(key.begin(), key.end(), '-', '_');
            keys += (keys.empty() ? "" : " and ") + key + " = " +
                    (option.many != nullptr ? "[" + found->second + "]" : found->second);
        }
    }
    return keys;
}

std::string spelt(const std::vector<ListSetting>& settings, Advice advice) {
    if (advice == Advice::reading_keys) {
        return as_reading_keys(settings);
    }
    std::string flags;
    for (const ListSetting& setting : settings) {
        const bool list_unit = advice == Advice::list_unit_flags && setting.name == "unit";
        const std::string prefix = advice == Advice::stock_flags ? "--stock-" : (list_unit ? "--list-" : "--");
        const std::string flag = prefix + setting.name;
        flags = joined(joined(flags, flag), shell_word(setting.value));
    }
    return flags;
}

/// What no choice can say.
std::string remark_on(const Doubt& doubt, Advice advice) {
    if (doubt.code == "no_material") {
        return advice == Advice::reading_keys ? "; give one as the reading's material" : "; give one with --material";
    }
    if (doubt.code == "no_order") {
        return "; give its id with --order-id";
    }
    if (doubt.choices.empty()) {
        return "";
    }
    if (advice == Advice::list_unit_flags && doubt.choices.front().settings.front().name == "unit") {
        return " (--unit would be for the stock and the machine too)";
    }
    return advice == Advice::reading_keys ? " (in the folder's [[readings]])" : "";
}

std::string counted(Count count, const std::string& thing) {
    return grouped_text(std::to_string(count)) + " " + thing + (count == 1 ? "" : "s");
}

std::string called(const ColumnAccount& column) {
    return column.header.empty() ? "column " + std::to_string(column.number) : in_quotes(column.header);
}

std::string pieces_of(const MaterialAccount& material) {
    return (material.pieces == 0 ? counted(static_cast<Count>(material.lines), "length")
                                 : counted(material.pieces, "piece")) +
           (material.material.empty() ? "" : " of " + in_quotes(material.material));
}

std::string listed_briefly(const std::vector<std::string>& items) {
    constexpr std::size_t most = 12;
    std::string text;
    for (std::size_t index = 0; index < std::min(items.size(), most); ++index) {
        text += (index == 0 ? "" : ", ") + items[index];
    }
    return text + (items.size() > most ? " and " + std::to_string(items.size() - most) + " more" : "");
}

std::string heading_of(const ListAccount& account) {
    const std::string unit{account.unit == Unit::in ? "inches" : unit_name(account.unit)};
    return account.source + (account.format.empty() ? "" : " (" + account.format + ")") +
           (account.unit_reason.empty() ? "" : ": lengths in " + unit + ", " + account.unit_reason);
}

void write_texts(JsonWriter& json, std::string_view key, const std::vector<std::string>& texts) {
    json.key(key).begin_array();
    for (const std::string& text : texts) {
        json.value(text);
    }
    json.end_array();
}

void write_doubt(JsonWriter& json, const Doubt& doubt) {
    json.begin_object().field("code", doubt.code).field("row", doubt.row).field("column", doubt.column);
    json.field("place", doubt.place).field("question", doubt.question).key("choices").begin_array();
    for (const Choice& choice : doubt.choices) {
        json.begin_object().field("meaning", choice.meaning).key("settings").begin_array();
        for (const ListSetting& setting : choice.settings) {
            json.begin_object().field("name", setting.name).field("value", setting.value).end_object();
        }
        json.end_array().end_object();
    }
    json.end_array().end_object();
}

}  // namespace

Doubt doubt_of(const InputError& error) {
    if (const auto* doubted = dynamic_cast<const Doubted*>(&error)) {
        return doubted->doubt();
    }
    const Fault& fault = error.faults().front();
    return {.code = fault.code, .place = fault.path, .question = fault.message};
}

std::vector<Fault> doubts_as_faults(const ListAccount& account, Advice advice) {
    std::vector<Fault> faults;
    for (const Doubt& doubt : account.doubts) {
        std::string message = doubt.question;
        for (const Choice& choice : doubt.choices) {
            message += &choice == doubt.choices.data() ? "; give " : ", or ";
            message += spelt(choice.settings, advice) + (choice.meaning.empty() ? "" : " " + choice.meaning);
        }
        message += remark_on(doubt, advice);
        std::string place = doubt.place.empty() ? "" : " " + doubt.place;
        if (doubt.place.starts_with("--")) {
            place = advice == Advice::stock_flags ? ": --stock-" : ": --";
            place += doubt.place.substr(2);
        }
        faults.push_back({doubt.code, account.source + place, std::move(message)});
    }
    return faults;
}

void require_settled(const ListAccount& account, Advice advice) {
    if (!account.doubts.empty()) {
        throw InputError{doubts_as_faults(account, advice)};
    }
}

std::vector<std::string> account_summary(const ListAccount& account) {
    std::vector<std::string> used;
    std::vector<std::string> passed;
    for (const ColumnAccount& column : account.columns) {
        if (!column.field.empty()) {
            used.push_back(called(column) + " as " + column.field);
        } else if (!column.reason.empty() && column.reason != "empty") {
            passed.push_back(called(column) + " (" + column.reason + ")");
        }
    }
    std::vector<std::string> rows;
    if (!account.left_out.empty()) {
        rows.push_back(counted(static_cast<Count>(account.left_out.size()), "row"));
    }
    std::vector<std::string> pieces;
    std::transform(account.materials.begin(), account.materials.end(), std::back_inserter(pieces), pieces_of);
    std::vector<std::string> lines{heading_of(account)};
    for (const auto& [verb, items] :
         {std::pair{"  used ", &used}, {"  passed over ", &passed}, {"  left out ", &rows}, {"  read ", &pieces}}) {
        if (!items->empty()) {
            lines.push_back(verb + listed_briefly(*items));
        }
    }
    return lines;
}

std::string summary_text(const ListAccount& account) {
    std::string text;
    for (const std::string& line : account.format == "JSON" ? std::vector<std::string>{} : account_summary(account)) {
        text += (text.empty() ? "cutplan: " : "") + line + "\n";
    }
    return text;
}

std::string account_text(const ListAccount& account) {
    std::string text = heading_of(account) + "\n";
    text += account.columns.empty() ? "" : "\nColumns\n";
    for (const ColumnAccount& column : account.columns) {
        const std::string use = column.reason.empty() ? "not settled" : "passed over: " + column.reason;
        text += "  " + std::to_string(column.number) + " " + in_quotes(column.header) + ": " +
                (column.field.empty() ? use : column.field) + "\n";
    }
    text += account.left_out.empty() ? "" : "\nLeft out\n";
    for (const RowAccount& row : account.left_out) {
        text += "  " + (row.number == 0 ? "" : "row " + std::to_string(row.number) + " ") + row.text + ": " +
                row.reason + "\n";
    }
    text += account.materials.empty() ? "" : "\nRead\n";
    for (const MaterialAccount& material : account.materials) {
        text += "  " + pieces_of(material) + ", on " + counted(static_cast<Count>(material.lines), "row") + "\n";
    }
    text += account.warnings.empty() ? "" : "\nWarnings\n";
    for (const Fault& warning : account.warnings) {
        text += "  " + warning.path + ": " + warning.message + "\n";
    }
    return text;
}

void write_account(JsonWriter& json, const ListAccount& account) {
    json.begin_object().field("source", account.source).field("format", account.format);
    json.field("unit", account.unit).field("unit_reason", account.unit_reason);
    write_texts(json, "summary", account_summary(account));
    write_texts(json, "fields", field_names());
    json.key("columns").begin_array();
    for (const ColumnAccount& column : account.columns) {
        json.begin_object().field("number", column.number).field("header", column.header);
        write_texts(json, "values", column.values);
        json.field("field", column.field).field("reason", column.reason).end_object();
    }
    json.end_array().key("left_out").begin_array();
    for (const RowAccount& row : account.left_out) {
        json.begin_object().field("number", row.number).field("text", row.text).field("reason", row.reason);
        json.end_object();
    }
    json.end_array().key("materials").begin_array();
    for (const MaterialAccount& material : account.materials) {
        json.begin_object().field("material", material.material).field("lines", material.lines);
        json.field("pieces", material.pieces).end_object();
    }
    json.end_array().key("warnings").begin_array();
    for (const Fault& warning : account.warnings) {
        json.begin_object().field("code", warning.code).field("path", warning.path).field("message", warning.message);
        json.end_object();
    }
    json.end_array().key("doubts").begin_array();
    for (const Doubt& doubt : account.doubts) {
        write_doubt(json, doubt);
    }
    json.end_array().end_object();
}

}  // namespace cutplan
