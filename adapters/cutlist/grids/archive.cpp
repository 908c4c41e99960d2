#include "adapters/cutlist/grids/archive.hpp"

#include <zip.h>

#include <algorithm>
#include <array>

#include "core/model/input_error.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

zip* open_archive(std::string_view bytes) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    zip* archive = source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, nullptr);
    if (archive == nullptr) {
        zip_source_free(source);
        throw InputError{"invalid", "", "is a zip archive, as workbooks are, but is damaged or cut short"};
    }
    return archive;
}

}  // namespace

void refuse_workbook(const std::string& cause) {
    throw InputError{"invalid", "", "cannot be read: " + cause};
}

Archive::Archive(std::string_view bytes) : archive_{open_archive(bytes), zip_discard} {}

bool Archive::has(const std::string& part) const {
    return zip_name_locate(archive_.get(), part.c_str(), ZIP_FL_NOCASE) >= 0;
}

std::vector<std::string> Archive::names() const {
    std::vector<std::string> found;
    for (zip_int64_t index = 0; index < zip_get_num_entries(archive_.get(), 0); ++index) {
        const char* name = zip_get_name(archive_.get(), static_cast<zip_uint64_t>(index), 0);
        if (name != nullptr && !std::string_view{name}.ends_with('/')) {
            found.emplace_back(name);
        }
    }
    std::sort(found.begin(), found.end());
    return found;
}

std::string Archive::unpack(const std::string& part) {
    // Only the exact name is found without a search through all.
    zip_file_t* const exact = zip_fopen(archive_.get(), part.c_str(), 0);
    const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file{
        exact != nullptr ? exact : zip_fopen(archive_.get(), part.c_str(), ZIP_FL_NOCASE), zip_fclose};
    if (!file) {
        refuse_workbook("its part " + in_quotes(part) + " is missing or locked");
    }
    std::string xml;
    std::array<char, 16'384> buffer{};
    while (const zip_int64_t size = zip_fread(file.get(), buffer.data(), buffer.size())) {
        if (size < 0) {
            refuse_workbook("its part " + in_quotes(part) + " is damaged");
        }
        unpacked_ += static_cast<std::size_t>(size);
        // Tags and attributes are what the parser spends memory on.
        tags_ += std::count_if(buffer.data(), buffer.data() + size, [](char c) { return c == '<' || c == '='; });
        if (unpacked_ > max_unpacked_bytes || tags_ > max_tags) {
            throw InputError{"too_large", "",
                             "unpacks to more than the limit of " + std::to_string(max_unpacked_bytes >> 20U) +
                                 " MiB or " + std::to_string(max_tags / 1'000'000) +
                                 " million XML tags and attributes"};
        }
        xml.append(buffer.data(), static_cast<std::size_t>(size));
    }
    return xml;
}

pugi::xml_node Archive::load(const std::string& part, pugi::xml_document& document) {
    const std::string xml = unpack(part);
    if (!document.load_buffer(xml.data(), xml.size(), pugi::parse_default | pugi::parse_ws_pcdata_single)) {
        refuse_workbook("its part " + in_quotes(part) + " is not valid XML");
    }
    return document.document_element();
}

bool has_name(const char* qualified, std::string_view name) {
    const std::string_view whole{qualified};
    return whole.substr(whole.find(':') + 1) == name;
}

pugi::xml_node child_named(pugi::xml_node parent, std::string_view name) {
    return parent.find_child([name](pugi::xml_node child) { return has_name(child.name(), name); });
}

std::vector<pugi::xml_node> children_named(pugi::xml_node parent, std::string_view name) {
    std::vector<pugi::xml_node> found;
    std::copy_if(parent.begin(), parent.end(), std::back_inserter(found),
                 [name](pugi::xml_node child) { return has_name(child.name(), name); });
    return found;
}

}  // namespace cutplan
