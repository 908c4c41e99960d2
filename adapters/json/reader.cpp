#include "adapters/json/reader.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "core/model/ends_text.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

/// Paths are only wanted for faults, so they are searched for then, and cost nothing on the way.
bool find_ancestry(const JsonValue& from, const JsonValue* wanted, std::vector<const JsonValue*>& chain) {
    chain.push_back(&from);
    if (&from == wanted || std::any_of(from.children.begin(), from.children.end(),
                                       [&](const JsonValue& child) { return find_ancestry(child, wanted, chain); })) {
        return true;
    }
    chain.pop_back();
    return false;
}

std::string kind_text(JsonValue::Kind kind) {
    constexpr std::array names{"null", "true or false", "a number", "a string", "an array", "an object"};
    return names.at(static_cast<std::size_t>(kind));
}

}  // namespace

bool JsonField::present() const {
    return value_ != nullptr && value_->kind != JsonValue::Kind::null &&
           (value_->kind != JsonValue::Kind::string || !trimmed(value_->text).empty());
}

std::string JsonField::path() const {
    std::vector<const JsonValue*> chain;
    find_ancestry(reader_->document_, value_ != nullptr ? value_ : parent_, chain);
    std::string path;
    for (std::size_t level = 1; level < chain.size(); ++level) {
        path = child_path(path, *chain[level - 1], *chain[level]);
    }
    return value_ != nullptr ? path : path + (path.empty() ? "" : ".") + std::string{key_};
}

void JsonField::fail(std::string code, std::string message) const {
    if (reader_->faults_.size() < JsonReader::max_faults) {
        reader_->faults_.push_back({std::move(code), path(), std::move(message)});
    }
}

bool JsonField::is(JsonValue::Kind kind, std::string_view wanted) const {
    if (value_->kind != kind) {
        fail("invalid", "must be " + std::string{wanted} + ", not " + kind_text(value_->kind));
    }
    return value_->kind == kind;
}

JsonField JsonField::operator[](std::string_view key) const {
    // The root and an array's items have no key, and are never optional.
    if (value_ == nullptr || (!key_.empty() && !present())) {
        return {*reader_, nullptr, nullptr, key};
    }
    const bool first_look = !std::exchange(value_->opened, true);
    if (first_look ? !is(JsonValue::Kind::object, "an object") : value_->kind != JsonValue::Kind::object) {
        return {*reader_, nullptr, nullptr, key};
    }
    const JsonValue* member = value_->find(key);
    auto& absent = reader_->absent_;
    if (member != nullptr) {
        member->asked_for = true;
    } else if (std::none_of(absent.begin(), absent.end(),
                            [&](const auto& noted) { return noted.key == key && noted.owner == key_; })) {
        absent.push_back({std::string{key_}, std::string{key}});
    }
    return {*reader_, member, value_, key};
}

JsonField JsonField::required() const {
    if (!present() && parent_ != nullptr) {
        fail("missing", value_ == nullptr ? "is missing" : "is required, and must not be null or empty");
    }
    return *this;
}

std::vector<JsonField> JsonField::items(std::size_t least, std::size_t most) const {
    std::vector<JsonField> fields;
    if (!present() || !is(JsonValue::Kind::array, "an array")) {
        return fields;
    }
    const std::size_t size = value_->children.size();
    if (size > most) {
        fail("too_large", "has " + grouped_text(std::to_string(size)) + " entries; the limit is " +
                              grouped_text(std::to_string(most)));
    } else if (size < least) {
        fail("invalid", least == 1 ? "must not be empty" : "must have at least " + std::to_string(least) + " entries");
    } else {
        fields.reserve(size);
        for (const JsonValue& item : value_->children) {
            fields.push_back({*reader_, &item, value_, {}});
        }
    }
    return fields;
}

template <class Parse>
auto JsonField::parsed(std::string_view wanted, Parse parse) const -> std::optional<decltype(parse(""))> {
    if (!present() || (value_->kind != JsonValue::Kind::number && !is(JsonValue::Kind::string, wanted))) {
        return std::nullopt;
    }
    try {
        return parse(value_->text);
    } catch (const InputError& error) {
        fail(error.faults().front().code, error.faults().front().message);
        return std::nullopt;
    }
}

std::optional<std::string> JsonField::id() const {
    return parsed("a string or a number", [this](std::string_view text) {
        // An exporter that holds every number as a float writes 1001 as 1001.0.
        const bool float_form = value_->kind == JsonValue::Kind::number && text.ends_with(".0");
        return parse_id(text.substr(0, text.size() - (float_form ? 2 : 0)));
    });
}

std::optional<std::string> JsonField::text() const {
    if (value_ != nullptr && value_->kind == JsonValue::Kind::string && !present()) {
        return std::string{};
    }
    return parsed("a string", parse_label);
}

std::optional<Length> JsonField::length(Unit unit) const {
    return parsed("a length", [unit](std::string_view text) { return parse_positive_length(text, unit); });
}

std::optional<Length> JsonField::length_or_zero(Unit unit) const {
    return parsed("a length", [unit](std::string_view text) { return parse_length(text, unit); });
}

std::optional<std::int64_t> JsonField::whole(std::int64_t least, std::int64_t most) const {
    return parsed("a whole number", [=](std::string_view text) { return parse_whole(text, least, most); });
}

std::optional<Count> JsonField::quantity(Count least) const {
    return whole(least, limits::max_quantity);
}

std::optional<Cost> JsonField::cost() const {
    return parsed("a number", parse_cost);
}

std::optional<bool> JsonField::flag() const {
    if (present() && value_->kind == JsonValue::Kind::boolean) {
        return value_->text == "true";
    }
    return parsed("true or false", [](std::string_view text) {
        const std::string word = ascii_lower(trimmed(text));
        if (word != "true" && word != "1" && word != "false" && word != "0") {
            throw InputError{"invalid", "", in_quotes(text) + " is not true or false"};
        }
        return word == "true" || word == "1";
    });
}

std::optional<Unit> JsonField::unit() const {
    return parsed("a unit", require_unit);
}

std::optional<Surplus> JsonField::surplus() const {
    return parsed(R"("none", "any" or a percentage)", parse_surplus);
}

std::optional<Timestamp> JsonField::time(const TimeZone& zone) const {
    return parsed("a date", [&zone](std::string_view text) { return parse_time(text, zone); });
}

std::optional<Fraction> JsonField::shortfall() const {
    return parsed(R"("none" or a percentage)", parse_shortfall);
}

std::optional<Angle> JsonField::angle() const {
    return parsed("an angle", parse_angle);
}

std::optional<Angle> JsonField::max_angle() const {
    return parsed("an angle", parse_max_angle);
}

std::optional<Turn> JsonField::turn() const {
    return parsed(R"("none", "roll", "swap", "spin" or "any")", parse_turn);
}

void JsonReader::throw_faults() const {
    if (!faults_.empty()) {
        throw InputError{faults_};
    }
}

}  // namespace cutplan
