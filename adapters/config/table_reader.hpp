#pragma once

#include <toml++/toml.h>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/model/input_error.hpp"

namespace cutplan {

/// Collects the faults of one file, in the order of their lines.
class FileFaults {
public:
    explicit FileFaults(std::string file) : file_{std::move(file)} {}

    void add(std::size_t line, const std::string& code, const std::string& key, const std::string& message);
    void throw_if_any() const;

private:
    std::string file_;
    std::multimap<std::size_t, Fault> faults_;
};

/// Reads one TOML table. A bad value is noted and reads as absent, so that one run reports every fault.
class TableReader {
public:
    using Visit = std::function<void(TableReader&)>;

    /// Lets `visit` read the table, then notes each key that it did not ask for.
    static void read(const toml::table& table, std::string path, FileFaults& faults, const Visit& visit);

    /// `[key]`, if it is there.
    void table(const std::string& key, const Visit& visit);
    /// Each `[[key]]`.
    void tables(const std::string& key, const Visit& visit);

    std::optional<bool> boolean(const std::string& key);
    /// One string, or a list of them. A date counts as its text, such as `2027-12-25`.
    std::optional<std::vector<std::string>> texts(const std::string& key);

    /// Hands a string, or a number as it was written, to `parse`, which may throw InputError.
    template <typename Parse>
    auto value(const std::string& key, const Parse& parse) -> std::optional<decltype(parse(key))> {
        const std::optional<std::string> text = scalar(key);
        try {
            return text ? std::optional{parse(*text)} : std::nullopt;
        } catch (const InputError& error) {
            fail(key, error.faults().front().message);
            return std::nullopt;
        }
    }

    /// For a table whose keys the user chooses.
    [[nodiscard]] std::vector<std::string> keys() const;

    void require(const std::string& key);
    void fail(const std::string& key, const std::string& message, const std::string& code = "bad_value");

private:
    TableReader(const toml::table& table, std::string path, FileFaults& faults)
        : table_{table}, path_{std::move(path)}, faults_{faults} {}

    const toml::node* find(const std::string& key);
    std::optional<std::string> scalar(const std::string& key);
    [[nodiscard]] std::string path_of(const std::string& key) const;
    [[nodiscard]] std::string unknown_key_message(std::string_view written) const;

    const toml::table& table_;
    std::string path_;
    FileFaults& faults_;
    std::vector<std::string> known_;
};

}  // namespace cutplan
