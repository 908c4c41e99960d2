#include "adapters/users/secrets.hpp"

#include <sodium.h>

#include <array>
#include <stdexcept>
#include <vector>

namespace cutplan::users {
namespace {

// Half the memory of libsodium's `interactive` setting and twice its passes: the daemon often has a small computer.
constexpr std::size_t hash_memory = std::size_t{32} << 20U;
constexpr unsigned hash_passes = 4;

void start_sodium() {
    if (sodium_init() < 0) {
        throw std::runtime_error{"libsodium cannot start"};
    }
}

std::string hex_of(const std::vector<unsigned char>& bytes) {
    std::string text(2 * bytes.size() + 1, '\0');
    sodium_bin2hex(text.data(), text.size(), bytes.data(), bytes.size());
    text.pop_back();
    return text;
}

}  // namespace

std::string hash_password(std::string_view password) {
    start_sodium();
    std::array<char, crypto_pwhash_STRBYTES> hash{};
    if (crypto_pwhash_str_alg(hash.data(), password.data(), password.size(), hash_passes, hash_memory,
                              crypto_pwhash_ALG_ARGON2ID13) != 0) {
        throw std::runtime_error{"there is not enough memory to hash a password"};
    }
    return hash.data();
}

bool is_password(std::string_view password, const std::string& hash) {
    start_sodium();
    if (hash.empty()) {
        hash_password(password);
        return false;
    }
    return crypto_pwhash_str_verify(hash.c_str(), password.data(), password.size()) == 0;
}

std::string random_text(std::size_t bytes) {
    start_sodium();
    std::vector<unsigned char> random(bytes);
    randombytes_buf(random.data(), random.size());
    return hex_of(random);
}

std::string token_digest(std::string_view token) {
    start_sodium();
    const std::vector<unsigned char> bytes{token.begin(), token.end()};
    std::vector<unsigned char> digest(crypto_generichash_BYTES);
    crypto_generichash(digest.data(), digest.size(), bytes.data(), bytes.size(), nullptr, 0);
    return hex_of(digest);
}

}  // namespace cutplan::users
