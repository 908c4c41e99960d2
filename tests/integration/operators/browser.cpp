#include "tests/integration/operators/browser.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

namespace cutplan::test {
namespace {

int open_new_pipe(const std::string& path) {
    mkfifo(path.c_str(), S_IRUSR | S_IWUSR);
    return ::open(path.c_str(), O_RDWR | O_CLOEXEC);
}

}  // namespace

Browser::Browser() : commands_{open_new_pipe(folder_ / "commands")}, answers_{open_new_pipe(folder_ / "answers")} {
    const std::string command =
        "exec chromium --headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
        "--disable-component-update --disable-sync --user-data-dir=profile --remote-debugging-pipe "
        "3<commands 4>answers";
    chromium_.emplace(Arguments{"sh", "-c", command + (geteuid() == 0 ? " --no-sandbox" : "")},
                      ProcessOptions{.environment = {"TMPDIR=" + folder_.path().string()}, .folder = folder_.path()});
    const nlohmann::json tab = call("Target.createTarget", {{"url", "about:blank"}});
    session_ = call("Target.attachToTarget", {{"targetId", tab.at("targetId")}, {"flatten", true}}).at("sessionId");
    call("Runtime.enable", nlohmann::json::object());
    call("Log.enable", nlohmann::json::object());
}

Browser::~Browser() {
    close(commands_);
    close(answers_);
}

void Browser::open(const std::string& url) {
    call("Page.navigate", {{"url", url}});
}

void Browser::resize(int width, int height) {
    call("Emulation.setDeviceMetricsOverride",
         {{"width", width}, {"height", height}, {"deviceScaleFactor", 1}, {"mobile", false}});
}

nlohmann::json Browser::evaluate(const std::string& expression) {
    const nlohmann::json result = call("Runtime.evaluate", {{"expression", expression}, {"returnByValue", true}});
    return result.value("/result/value"_json_pointer, nlohmann::json{});
}

bool Browser::shows(const std::string& selector, const std::string& text) {
    const std::string expression = "document.querySelector(" + nlohmann::json(selector).dump() +
                                   ").innerText.includes(" + nlohmann::json(text).dump() + ")";
    return eventually([&] { return evaluate(expression) == true; });
}

nlohmann::json Browser::call(const std::string& method, const nlohmann::json& parameters) {
    nlohmann::json command{{"id", ++last_id_}, {"method", method}, {"params", parameters}};
    if (!session_.empty()) {
        command["sessionId"] = session_;
    }
    const std::string text = command.dump() + '\0';
    if (write(commands_, text.data(), text.size()) != std::ssize(text)) {
        throw std::runtime_error{"cannot write to Chromium"};
    }
    while (true) {
        const nlohmann::json message = next_message();
        if (message.value("id", 0) == last_id_) {
            return message.value("result", nlohmann::json::object());
        }
        if (message.value("method", "") == "Runtime.exceptionThrown" ||
            message.value("/params/entry/source"_json_pointer, std::string{}) == "security") {
            complaints_ += message.dump() + '\n';
        }
    }
}

nlohmann::json Browser::next_message() {
    const bool came = eventually([this] {
        std::array<char, 4096> bytes{};
        for (pollfd ready{answers_, POLLIN, 0}; poll(&ready, 1, 0) > 0;) {
            unread_.append(bytes.data(), std::max<ssize_t>(0, read(answers_, bytes.data(), bytes.size())));
        }
        return unread_.find('\0') != std::string::npos || !chromium_->running();
    });
    const std::size_t end = unread_.find('\0');
    if (!came || end == std::string::npos) {
        throw std::runtime_error{"Chromium does not answer: " + chromium_->err()};
    }
    nlohmann::json message = nlohmann::json::parse(unread_.substr(0, end));
    unread_.erase(0, end + 1);
    return message;
}

}  // namespace cutplan::test
