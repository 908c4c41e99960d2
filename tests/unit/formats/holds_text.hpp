#pragma once

#include <gtest/gtest.h>

#include <string>

namespace cutplan {

inline testing::AssertionResult holds_text(const std::string& text, std::string_view part) {
    if (text.find(part) == std::string::npos) {
        return testing::AssertionFailure() << "no '" << part << "' in: " << text;
    }
    return testing::AssertionSuccess();
}

}  // namespace cutplan
