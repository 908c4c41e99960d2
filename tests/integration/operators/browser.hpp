#pragma once

#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>

#include "tests/support/process.hpp"
#include "tests/support/temp_folder.hpp"

namespace cutplan::test {

/// One tab of a headless Chromium, driven through the DevTools protocol on a pair of pipes.
class Browser {
public:
    Browser();
    ~Browser();
    Browser(const Browser&) = delete;
    Browser& operator=(const Browser&) = delete;

    void open(const std::string& url);
    void resize(int width, int height);
    /// The value of a JavaScript expression; null if it throws.
    nlohmann::json evaluate(const std::string& expression);
    /// Whether the first element that matches comes to show the text.
    [[nodiscard]] bool shows(const std::string& selector, const std::string& text);
    /// Waits until the first element that matches is enabled and nothing covers it, and clicks there as a mouse would,
    /// `times` times in a row. Throws if it never is.
    void tap(const std::string& selector, int times = 1);
    /// Key by key, wherever the focus is. A line end is the Enter key.
    void type(const std::string& text);
    void choose_file(const std::string& selector, const std::string& path);
    void set_offline(bool offline);
    void reload();
    /// Of the whole page, as a PNG file.
    void save_picture(const std::string& path);
    /// Uncaught exceptions and breaches of the content security policy so far.
    [[nodiscard]] const std::string& complaints() const { return complaints_; }

private:
    nlohmann::json call(const std::string& method, const nlohmann::json& parameters);
    nlohmann::json next_message();

    TempFolder folder_;
    int commands_ = -1;
    int answers_ = -1;
    std::optional<Process> chromium_;
    std::string session_;
    std::string unread_;
    std::string complaints_;
    int last_id_ = 0;
};

}  // namespace cutplan::test
