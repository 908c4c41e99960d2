#pragma once

#include <zip.h>

#include <map>
#include <string>

namespace cutplan {

/// A zip archive of the parts, by name.
inline std::string zipped(const std::map<std::string, std::string>& parts) {
    zip_source_t* buffer = zip_source_buffer_create(nullptr, 0, 0, nullptr);
    zip_source_keep(buffer);
    zip_t* archive = zip_open_from_source(buffer, ZIP_TRUNCATE, nullptr);
    for (const auto& [name, xml] : parts) {
        const auto index =
            zip_file_add(archive, name.c_str(), zip_source_buffer(archive, xml.data(), xml.size(), 0), 0);
        zip_set_file_compression(archive, index, ZIP_CM_DEFLATE, 1);
    }
    zip_close(archive);
    zip_stat_t stat;
    zip_source_stat(buffer, &stat);
    std::string bytes(stat.size, '\0');
    zip_source_open(buffer);
    bytes.resize(zip_source_read(buffer, bytes.data(), bytes.size()));
    zip_source_close(buffer);
    zip_source_free(buffer);
    return bytes;
}

}  // namespace cutplan
