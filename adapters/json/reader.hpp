#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "adapters/json/value.hpp"
#include "core/model/input_error.hpp"
#include "core/model/problem.hpp"
#include "core/model/time.hpp"

namespace cutplan {

class JsonReader;

/// One place in a document, which may hold nothing; `null` counts as nothing, and so does `""` for all but text().
/// Each typed getter gives nothing for nothing. For a bad value it gives nothing too, and notes a fault with the
/// field's path, so that one pass finds every fault. Numbers may come as strings, and ids and text as numbers.
/// Fault codes: `missing`, `invalid`, `out_of_range`, `too_large`.
///
///     const auto length = line["length"].required().length(unit);
class JsonField {
public:
    [[nodiscard]] bool present() const;
    /// The value as parsed; null if there is none.
    [[nodiscard]] const JsonValue* raw() const { return value_; }
    [[nodiscard]] std::string path() const;

    /// A member of an object. Asking makes the key a known one. `key` must outlive the field.
    JsonField operator[](std::string_view key) const;
    /// Notes a fault if there is nothing here.
    JsonField required() const;
    /// The items of an array of `least` to `most`.
    [[nodiscard]] std::vector<JsonField> items(std::size_t least, std::size_t most) const;

    /// Trimmed, not empty, without control characters, and within the limit for ids.
    [[nodiscard]] std::optional<std::string> id() const;
    [[nodiscard]] std::optional<std::string> text() const;
    /// Above zero.
    [[nodiscard]] std::optional<Length> length(Unit unit) const;
    [[nodiscard]] std::optional<Length> length_or_zero(Unit unit) const;
    [[nodiscard]] std::optional<std::int64_t> whole(std::int64_t least, std::int64_t most) const;
    /// From `least` to the limit for quantities.
    [[nodiscard]] std::optional<Count> quantity(Count least = 1) const;
    [[nodiscard]] std::optional<Cost> cost() const;
    [[nodiscard]] std::optional<bool> flag() const;
    [[nodiscard]] std::optional<Unit> unit() const;
    [[nodiscard]] std::optional<Surplus> surplus() const;
    [[nodiscard]] std::optional<Fraction> shortfall() const;
    [[nodiscard]] std::optional<Angle> angle() const;
    /// Not negative.
    [[nodiscard]] std::optional<Angle> max_angle() const;
    [[nodiscard]] std::optional<Turn> turn() const;
    /// A date, or a time with no offset, is in `zone`.
    [[nodiscard]] std::optional<Timestamp> time(const TimeZone& zone = {}) const;

    /// Notes a fault of the caller's own at this place.
    void fail(std::string code, std::string message) const;

private:
    friend class JsonReader;
    JsonField(JsonReader& reader, const JsonValue* value, const JsonValue* parent, std::string_view key)
        : reader_{&reader}, value_{value}, parent_{parent}, key_{key} {}

    [[nodiscard]] bool is(JsonValue::Kind kind, std::string_view wanted) const;
    template <class Parse>
    auto parsed(std::string_view wanted, Parse parse) const -> std::optional<decltype(parse(""))>;

    JsonReader* reader_;
    const JsonValue* value_;
    /// Null at the root, and where the object around this field is itself missing or no object.
    const JsonValue* parent_;
    std::string_view key_;
};

/// Whether `written` is `known` but for case, underscores or a slip of the finger.
bool resembles_key(std::string_view written, std::string_view known);

/// A key that nothing asked for, in an object that was read.
struct UnknownKey {
    std::string path;
    const JsonValue* value = nullptr;
    /// The known key that it looks like a misspelling of; empty if there is none.
    std::string resembles;

    /// With the code `unknown_key`.
    [[nodiscard]] Fault fault() const;
};

/// Owns a document and the faults that its fields note. Only the first `max_faults` are kept.
class JsonReader {
public:
    static constexpr std::size_t max_faults = 50;

    /// Throws like parse_json.
    explicit JsonReader(std::string_view bytes, std::size_t max_bytes = limits::max_message_bytes)
        : document_{parse_json(bytes, max_bytes)} {}
    JsonReader(const JsonReader&) = delete;
    JsonReader& operator=(const JsonReader&) = delete;

    JsonField root() { return {*this, &document_, nullptr, {}}; }
    JsonField operator[](std::string_view key) { return root()[key]; }

    [[nodiscard]] const std::vector<Fault>& faults() const { return faults_; }
    /// Throws InputError if any fault was noted.
    void throw_faults() const;
    /// Call this after reading. A key that many items of an array share is given once; misspellings come first.
    [[nodiscard]] std::vector<UnknownKey> unknown_keys() const;

private:
    friend class JsonField;

    /// A key that was asked for and was not there. `owner` is the key of the object, or empty for an array's item.
    struct AbsentKey {
        std::string owner;
        std::string key;
    };
    struct UnknownKeySearch;

    JsonValue document_;
    std::vector<Fault> faults_;
    std::vector<AbsentKey> absent_;
};

}  // namespace cutplan
