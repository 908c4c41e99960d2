#pragma once

#include <string>

#include "tests/support/port.hpp"

namespace cutplan::test {

/// A plain connection to a server of the test's own.
class HttpClient {
public:
    explicit HttpClient(const Port& port) : socket_{port.connect()} {}
    ~HttpClient();
    HttpClient(const HttpClient&) = delete;
    HttpClient& operator=(const HttpClient&) = delete;

    void send(const std::string& text) const;
    /// All that comes until the server closes the connection. Throws if it never does.
    [[nodiscard]] std::string read_to_end() const;

private:
    int socket_;
};

struct HttpAnswer {
    int status = 0;
    std::string head{};
    std::string body{};
};

HttpAnswer http_request(const Port& port, const std::string& request);
/// `headers` are whole lines, each with its end.
HttpAnswer http_get(const Port& port, const std::string& target, const std::string& headers = {});
HttpAnswer http_post(const Port& port, const std::string& target, const std::string& body,
                     const std::string& headers = {});

}  // namespace cutplan::test
