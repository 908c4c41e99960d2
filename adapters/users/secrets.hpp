#pragma once

#include <string>
#include <string_view>

namespace cutplan::users {

/// Argon2id, with its salt and parameters, as text.
std::string hash_password(std::string_view password);
/// Takes as long for an empty `hash`, which no password matches, so that the time does not tell who is a user.
bool is_password(std::string_view password, const std::string& hash);

/// That many random bytes, as hex digits.
std::string random_text(std::size_t bytes);
/// What is stored of a login's token, so that whoever reads the file cannot use the login.
std::string token_digest(std::string_view token);

}  // namespace cutplan::users
