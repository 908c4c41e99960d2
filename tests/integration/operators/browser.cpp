#include "tests/integration/operators/browser.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>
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

void Browser::tap(const std::string& selector, int times) {
    const std::string find_place =
        "((node) => { node.scrollIntoView({block: 'nearest'});"
        "const box = node.getBoundingClientRect(), x = box.x + box.width / 2, y = box.y + box.height / 2;"
        "return !node.disabled && node.contains(document.elementFromPoint(x, y)) ? {x, y} : null;"
        "})(document.querySelector(" +
        nlohmann::json(selector).dump() + "))";
    nlohmann::json place;
    if (!eventually([&] { return (place = evaluate(find_place)).is_object(); })) {
        throw std::runtime_error{"cannot tap " + selector + " on: " + evaluate("document.body.innerText").dump() +
                                 complaints_};
    }
    place.update({{"button", "left"}, {"clickCount", 1}});
    for (int event = 0; event < 2 * times; ++event) {
        place["type"] = event % 2 == 0 ? "mousePressed" : "mouseReleased";
        call("Input.dispatchMouseEvent", place);
    }
}

void Browser::type(const std::string& text) {
    for (const char letter : text) {
        const bool enter = letter == '\n';
        call("Input.dispatchKeyEvent", {{"type", "keyDown"},
                                        {"key", enter ? "Enter" : std::string{letter}},
                                        {"text", std::string{enter ? '\r' : letter}}});
    }
}

void Browser::choose_file(const std::string& selector, const std::string& path) {
    const nlohmann::json box =
        call("Runtime.evaluate", {{"expression", "document.querySelector(" + nlohmann::json(selector).dump() + ")"}});
    call("DOM.setFileInputFiles", {{"objectId", box.at("result").at("objectId")}, {"files", {path}}});
}

void Browser::set_offline(bool offline) {
    call("Network.enable", nlohmann::json::object());
    call("Network.emulateNetworkConditions",
         {{"offline", offline}, {"latency", 0}, {"downloadThroughput", -1}, {"uploadThroughput", -1}});
}

void Browser::reload() {
    evaluate("window.beforeReload = true");
    call("Page.reload", nlohmann::json::object());
    if (!eventually([this] { return evaluate("!window.beforeReload && document.readyState") == "complete"; })) {
        throw std::runtime_error{"the page does not load again"};
    }
}

void Browser::save_picture(const std::string& path) {
    const std::string base64 = call("Page.captureScreenshot", {{"captureBeyondViewport", true}}).at("data");
    std::ofstream{path, std::ios::binary} << run({"base64", "-d"}, {.input = base64}).out;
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
