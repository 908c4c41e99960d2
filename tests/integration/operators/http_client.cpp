#include "tests/integration/operators/http_client.hpp"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <array>
#include <stdexcept>

#include "tests/support/wait.hpp"

namespace cutplan::test {

HttpClient::~HttpClient() {
    close(socket_);
}

void HttpClient::send(const std::string& text) const {
    ::send(socket_, text.data(), text.size(), MSG_NOSIGNAL);
}

std::string HttpClient::read_to_end() const {
    std::string text;
    std::array<char, 4096> bytes{};
    const auto timeout = static_cast<int>(std::chrono::milliseconds{patience}.count());
    for (pollfd ready{socket_, POLLIN, 0}; poll(&ready, 1, timeout) > 0;) {
        const ssize_t got = read(socket_, bytes.data(), bytes.size());
        if (got <= 0) {
            return text;
        }
        text.append(bytes.data(), got);
    }
    throw std::runtime_error{"the server keeps the connection open"};
}

HttpAnswer http_request(const Port& port, const std::string& request) {
    const HttpClient client{port};
    client.send(request);
    const std::string text = client.read_to_end();
    const std::size_t gap = text.find("\r\n\r\n");
    if (gap == std::string::npos) {
        return {};
    }
    return {std::stoi(text.substr(text.find(' '))), text.substr(0, gap), text.substr(gap + 4)};
}

HttpAnswer http_get(const Port& port, const std::string& target, const std::string& headers) {
    return http_request(port,
                        "GET " + target + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n" + headers + "\r\n");
}

HttpAnswer http_post(const Port& port, const std::string& target, const std::string& body, const std::string& headers) {
    return http_request(port, "POST " + target + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n" + headers +
                                  "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body);
}

}  // namespace cutplan::test
