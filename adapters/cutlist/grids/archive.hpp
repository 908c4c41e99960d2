#pragma once

#include <memory>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

struct zip;

namespace cutplan {

/// A zip archive, in memory. What it may unpack to is bounded, whatever its directory claims.
/// Everything here throws InputError.
class Archive {
public:
    static constexpr std::size_t max_unpacked_bytes = std::size_t{64} << 20U;
    static constexpr std::size_t max_tags = 5'000'000;

    explicit Archive(std::string_view bytes);

    [[nodiscard]] bool has(const std::string& part) const;
    /// Gives the part's top element, which lives as long as `document`.
    pugi::xml_node load(const std::string& part, pugi::xml_document& document);
    std::string unpack(const std::string& part);
    /// Of its files, sorted.
    [[nodiscard]] std::vector<std::string> names() const;

private:
    std::unique_ptr<zip, void (*)(zip*)> archive_;
    std::size_t unpacked_ = 0;
    std::size_t tags_ = 0;
};

// Writers differ in their namespace prefixes, so these go by the name after the colon.
bool has_name(const char* qualified, std::string_view name);
pugi::xml_node child_named(pugi::xml_node parent, std::string_view name);
std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name);

[[noreturn]] void refuse_workbook(const std::string& cause);

}  // namespace cutplan
