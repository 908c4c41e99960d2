#include "adapters/config/table_reader.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <sstream>

#include "adapters/json/reader.hpp"
#include "core/model/text.hpp"

namespace cutplan {

void FileFaults::add(std::size_t line, const std::string& code, const std::string& key, const std::string& message) {
    const std::string place = file_ + ":" + std::to_string(line) + (key.empty() ? "" : ": " + printable(key));
    faults_.emplace(line, Fault{code, place, message});
}

void FileFaults::throw_if_any() const {
    std::vector<Fault> all;
    all.reserve(faults_.size());
    for (const auto& entry : faults_) {
        all.push_back(entry.second);
    }
    if (!all.empty()) {
        throw InputError{all};
    }
}

void TableReader::read(const toml::table& table, std::string path, FileFaults& faults, const Visit& visit) {
    TableReader reader{table, std::move(path), faults};
    visit(reader);
    for (const auto& entry : table) {
        const std::string key{entry.first.str()};
        if (std::find(reader.known_.begin(), reader.known_.end(), key) == reader.known_.end()) {
            reader.fail(key, reader.unknown_key_message(key), "unknown_key");
        }
    }
}

void TableReader::table(const std::string& key, const Visit& visit) {
    const toml::node* node = find(key);
    if (node != nullptr && node->is_table()) {
        read(*node->as_table(), path_of(key), faults_, visit);
    } else if (node != nullptr) {
        fail(key, "must be a table, written [" + key + "]");
    }
}

void TableReader::tables(const std::string& key, const Visit& visit) {
    const toml::node* node = find(key);
    if (node == nullptr || (node->is_array() && node->as_array()->empty())) {
        return;
    }
    if (!node->is_array_of_tables()) {
        fail(key, "must be a list of tables, each written [[" + key + "]]");
        return;
    }
    for (const toml::node& item : *node->as_array()) {
        read(*item.as_table(), path_of(key), faults_, visit);
    }
}

std::optional<bool> TableReader::boolean(const std::string& key) {
    const toml::node* node = find(key);
    if (node != nullptr && !node->is_boolean()) {
        fail(key, "must be true or false, without quotes");
    }
    return node == nullptr ? std::nullopt : node->value_exact<bool>();
}

std::optional<std::vector<std::string>> TableReader::texts(const std::string& key) {
    const toml::node* node = find(key);
    if (node == nullptr) {
        return std::nullopt;
    }
    std::vector<std::string> found;
    const auto take = [&found](const toml::node& item) {
        if (item.is_date()) {
            std::ostringstream text;
            text << item.as_date()->get();
            found.push_back(text.str());
        } else if (item.is_string()) {
            found.push_back(item.as_string()->get());
        }
        return item.is_date() || item.is_string();
    };
    const toml::array* list = node->as_array();
    if (list == nullptr ? take(*node) : std::all_of(list->begin(), list->end(), take)) {
        return found;
    }
    fail(key, R"(must be a list of strings, such as ["a", "b"])");
    return std::nullopt;
}

std::vector<std::string> TableReader::keys() const {
    std::vector<std::string> all;
    for (const auto& entry : table_) {
        all.emplace_back(entry.first.str());
    }
    return all;
}

void TableReader::require(const std::string& key) {
    if (!table_.contains(key)) {
        fail(key, "is missing", "missing");
    }
}

void TableReader::fail(const std::string& key, const std::string& message, const std::string& code) {
    const toml::node* node = table_.get(key);
    faults_.add((node != nullptr ? node->source() : table_.source()).begin.line, code, path_of(key), message);
}

const toml::node* TableReader::find(const std::string& key) {
    known_.push_back(key);
    return table_.get(key);
}

std::optional<std::string> TableReader::scalar(const std::string& key) {
    const toml::node* node = find(key);
    if (node == nullptr) {
        return std::nullopt;
    }
    if (node->is_string()) {
        return node->as_string()->get();
    }
    if (node->is_integer()) {
        return std::to_string(node->as_integer()->get());
    }
    if (node->is_floating_point()) {
        // The shortest digits that give the same double are the ones that were written.
        std::array<char, 32> digits{};
        return std::string{digits.data(), std::to_chars(digits.begin(), digits.end(), node->value_or(0.0)).ptr};
    }
    fail(key, "must be a number or a string");
    return std::nullopt;
}

std::string TableReader::path_of(const std::string& key) const {
    return path_.empty() ? key : path_ + "." + key;
}

std::string TableReader::unknown_key_message(std::string_view written) const {
    std::string list;
    for (const std::string& key : known_) {
        if (resembles_key(written, key)) {
            return "is not a known key; did you mean \"" + key + "\"?";
        }
        list += (list.empty() ? "" : ", ") + key;
    }
    return "is not a known key; here you can set " + list;
}

}  // namespace cutplan
