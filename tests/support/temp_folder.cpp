#include "tests/support/temp_folder.hpp"

#include <cerrno>
#include <cstdlib>
#include <fstream>
#include <sstream>

namespace cutplan::test {

TempFolder::TempFolder() {
    std::string name = std::filesystem::temp_directory_path() / "cutplan-test-XXXXXX";
    if (mkdtemp(name.data()) == nullptr) {
        throw std::system_error{errno, std::generic_category(), "cannot make " + name};
    }
    path_ = name;
}

TempFolder::~TempFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

std::string TempFolder::write(std::string_view name, std::string_view content) const {
    std::string file = *this / name;
    if (!(std::ofstream{file, std::ios::binary} << content << std::flush)) {
        throw std::runtime_error{"cannot write " + file};
    }
    return file;
}

std::string read_file(const std::filesystem::path& file) {
    std::ostringstream content;
    content << std::ifstream{file, std::ios::binary}.rdbuf();
    return content.str();
}

}  // namespace cutplan::test
