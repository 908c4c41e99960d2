#include "adapters/json/value.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "adapters/json/encoding.hpp"
#include "core/model/input_error.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

std::string line_and_column(std::string_view text, std::size_t offset) {
    const std::string_view before = text.substr(0, offset);
    return "line " + std::to_string(std::count(before.begin(), before.end(), '\n') + 1) + ", column " +
           std::to_string(before.size() - (before.rfind('\n') + 1) + 1);
}

[[noreturn]] void refuse_json(std::string_view text, std::size_t offset, const std::string& cause) {
    throw InputError{"bad_json", "", "not valid JSON at " + line_and_column(text, offset) + ": " + cause};
}

[[noreturn]] void refuse_json_size(std::size_t limit, const std::string& what) {
    throw InputError{"too_large", "", "more than the limit of " + grouped_text(std::to_string(limit)) + " " + what};
}

/// The library's own words, without its preamble, and without its echo of the input, which can be of any size.
std::string syntax_cause(std::string_view what) {
    const std::size_t start = what.find(" - ");
    if (what.find("number overflow") < start) {
        return "the number is too large";
    }
    what.remove_prefix(start == std::string_view::npos ? 0 : start + 3);
    return printable(what.substr(0, what.find("; last read")));
}

/// Receives the events of nlohmann's parser, which alone hands over a number's own text.
class TreeBuilder {
public:
    explicit TreeBuilder(std::string_view text) : text_{text} {}

    JsonValue take() { return std::move(root_); }

    bool null() { return add(Kind::null, {}); }
    bool boolean(bool value) { return add(Kind::boolean, value ? "true" : "false"); }
    bool number_integer(std::int64_t value) { return add(Kind::number, std::to_string(value)); }
    bool number_unsigned(std::uint64_t value) { return add(Kind::number, std::to_string(value)); }
    bool number_float(double /*rounded*/, const std::string& text) { return add(Kind::number, text); }
    bool string(const std::string& text) { return add(Kind::string, text); }
    static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
    bool start_array(std::size_t /*size*/) { return open(Kind::array); }
    bool start_object(std::size_t /*size*/) { return open(Kind::object); }

    bool key(const std::string& name) {
        key_ = name;
        return true;
    }

    bool end_array() {
        open_.pop_back();
        return true;
    }

    bool end_object() {
        keys_.clear();
        for (const JsonValue& member : open_.back()->children) {
            keys_.emplace_back(member.key);
        }
        std::sort(keys_.begin(), keys_.end());
        if (const auto twice = std::adjacent_find(keys_.begin(), keys_.end()); twice != keys_.end()) {
            throw InputError{"duplicate_key", open_path(), "the key " + in_quotes(*twice) + " stands twice"};
        }
        return end_array();
    }

    bool parse_error(std::size_t offset, const std::string& /*token*/, const std::exception& error) {
        const std::size_t at = std::min(std::max<std::size_t>(offset, 1) - 1, text_.size());
        const std::string_view rest = text_.substr(at, 20);
        refuse_json(
            text_, at,
            syntax_cause(error.what()) + (rest.empty() ? "" : ", at " + in_quotes(rest.substr(0, rest.find('\n')))));
    }

private:
    using Kind = JsonValue::Kind;

    bool add(Kind kind, std::string text) {
        if (++values_ > max_json_values) {
            refuse_json_size(max_json_values, "JSON values");
        }
        JsonValue& value = open_.empty() ? root_ : open_.back()->children.emplace_back();
        value.kind = kind;
        value.key = std::exchange(key_, {});
        value.text = std::move(text);
        return true;
    }

    bool open(Kind kind) {
        if (open_.size() == limits::max_nesting) {
            refuse_json_size(limits::max_nesting, "levels of nesting");
        }
        add(kind, {});
        open_.push_back(open_.empty() ? &root_ : &open_.back()->children.back());
        return true;
    }

    [[nodiscard]] std::string open_path() const {
        std::string path;
        for (std::size_t level = 1; level < open_.size(); ++level) {
            path = child_path(path, *open_[level - 1], *open_[level]);
        }
        return path;
    }

    std::string_view text_;
    JsonValue root_;
    std::vector<JsonValue*> open_;
    std::vector<std::string_view> keys_;
    std::string key_;
    std::size_t values_ = 0;
};

}  // namespace

const JsonValue* JsonValue::find(std::string_view name) const {
    const auto found =
        std::find_if(children.begin(), children.end(), [&](const JsonValue& child) { return child.key == name; });
    return kind != Kind::object || found == children.end() ? nullptr : &*found;
}

std::string child_path(const std::string& path, const JsonValue& parent, const JsonValue& child) {
    if (parent.kind == JsonValue::Kind::array) {
        return path + "[" + std::to_string(&child - parent.children.data()) + "]";
    }
    const std::string name = in_quotes(child.key);
    return path + (path.empty() ? "" : ".") + name.substr(1, name.size() - 2);
}

JsonValue parse_json(std::string_view bytes, std::size_t max_bytes) {
    if (bytes.size() > max_bytes) {
        refuse_json_size(max_bytes, "bytes");
    }
    const std::optional<std::string> encoding = wide_encoding_of(bytes);
    const std::string converted = encoding ? to_utf8(bytes, *encoding) : std::string{};
    std::string_view text = without_byte_order_mark(encoding ? converted : bytes);
    // Controllers send whole buffers, padded with zero bytes. Anywhere else the library would take one for the end.
    text = text.substr(0, text.find_last_not_of('\0') + 1);
    if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
        refuse_json(text, zero, "a zero byte");
    }
    if (const std::size_t broken = find_invalid_utf8(text); broken != std::string_view::npos) {
        refuse_json(text, broken, "the text is not UTF-8");
    }
    TreeBuilder builder{text};
    nlohmann::json::sax_parse(text.begin(), text.end(), &builder);
    return builder.take();
}

}  // namespace cutplan
