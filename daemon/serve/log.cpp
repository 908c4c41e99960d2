#include "daemon/serve/log.hpp"

#include <spdlog/logger.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstdlib>

#include "core/model/text.hpp"

namespace cutplan {
namespace {

bool logs_to_journal() {
    const char* stream = std::getenv("JOURNAL_STREAM");
    struct stat output {};
    return stream != nullptr && fstat(STDERR_FILENO, &output) == 0 &&
           stream == std::to_string(output.st_dev) + ":" + std::to_string(output.st_ino);
}

void write_log_line(spdlog::level::level_enum level, std::string_view journal_priority, std::string_view text) {
    static const bool journal = logs_to_journal();
    static spdlog::logger logger = [] {
        spdlog::logger made{"cutplan", std::make_shared<spdlog::sinks::stderr_sink_mt>()};
        made.set_pattern(journal ? "%v" : "%Y-%m-%dT%H:%M:%S.%eZ %l: %v", spdlog::pattern_time_type::utc);
        return made;
    }();
    const std::string line = std::string{journal ? journal_priority : ""} + printable(text);
    logger.log(level, spdlog::string_view_t{line});
}

}  // namespace

void log_info(std::string_view text) {
    write_log_line(spdlog::level::info, "<6>", text);
}

void log_warning(std::string_view text) {
    write_log_line(spdlog::level::warn, "<4>", text);
}

void log_error(std::string_view text) {
    write_log_line(spdlog::level::err, "<3>", text);
}

}  // namespace cutplan
