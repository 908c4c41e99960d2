#include "daemon/users/password.hpp"

#include <termios.h>
#include <unistd.h>

#include <fstream>
#include <iostream>
#include <system_error>

#include "adapters/json/encoding.hpp"
#include "adapters/users/user_file.hpp"
#include "core/model/input_error.hpp"
#include "core/model/text.hpp"

namespace cutplan {
namespace {

constexpr const char* password_flag = "--password-file";

std::string first_line(std::istream& input) {
    std::string bytes(4 * users::max_password_bytes, '\0');
    input.read(bytes.data(), std::ssize(bytes));
    bytes.resize(input.gcount());
    if (const std::optional<std::string> encoding = wide_encoding_of(bytes)) {
        bytes = to_utf8(bytes, *encoding);
    }
    const std::string_view text = without_byte_order_mark(bytes);
    return std::string{text.substr(0, text.find_first_of("\r\n"))};
}

std::string ask_unseen(const char* prompt) {
    termios usual{};
    if (tcgetattr(STDIN_FILENO, &usual) != 0) {
        throw InputError{"missing", password_flag, "is needed, as there is no terminal to ask at"};
    }
    termios unseen = usual;
    unseen.c_lflag &= ~static_cast<tcflag_t>(ECHO);
    tcsetattr(STDIN_FILENO, TCSANOW, &unseen);
    std::cerr << prompt << std::flush;
    std::string line;
    std::getline(std::cin, line);
    tcsetattr(STDIN_FILENO, TCSANOW, &usual);
    std::cerr << '\n';
    return line;
}

std::string given_password(const std::string& file) {
    if (file.empty()) {
        std::string password = ask_unseen("Password: ");
        if (password != ask_unseen("Again: ")) {
            throw InputError{"bad_value", "password", "the two differ"};
        }
        return password;
    }
    if (file == "-") {
        return first_line(std::cin);
    }
    std::ifstream input{file, std::ios::binary};
    if (!input) {
        throw InputError{"bad_value", password_flag,
                         "cannot read " + printable(file) + ": " + std::generic_category().message(errno)};
    }
    return first_line(input);
}

}  // namespace

std::string read_new_password(const std::string& file) {
    std::string password = given_password(file);
    if (password.empty() || password.size() > users::max_password_bytes) {
        throw InputError{"bad_value", "password", "must have 1 to 1,024 bytes"};
    }
    if (find_invalid_utf8(password) != std::string::npos || printable(password) != password) {
        throw InputError{"bad_value", "password", "must be text that can be typed: UTF-8, with no control character"};
    }
    constexpr std::size_t advised_length = 8;
    if (password.size() < advised_length) {
        std::cerr << "Warning: a password of fewer than " << advised_length << " characters is easy to guess.\n";
    }
    return password;
}

}  // namespace cutplan
