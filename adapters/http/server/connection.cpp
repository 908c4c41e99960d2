#include "adapters/http/server/connection.hpp"

#include <fmt/chrono.h>

#include <boost/asio/post.hpp>

#include "core/model/text.hpp"

namespace cutplan::http {
namespace {

namespace wire = boost::beast::http;

constexpr std::size_t read_size = 16UL * 1024;

std::string head_of(const Reply& reply, bool keep_alive) {
    const auto reason = wire::obsolete_reason(wire::int_to_status(reply.status));
    std::string head = fmt::format(
        "HTTP/1.1 {} {}\r\nDate: {:%a, %d %b %Y %H:%M:%S} GMT\r\nContent-Type: {}\r\nContent-Length: {}\r\n"
        "Content-Security-Policy: {}\r\nX-Content-Type-Options: nosniff\r\nReferrer-Policy: same-origin\r\n"
        "Cache-Control: no-store\r\nConnection: {}\r\n",
        reply.status, std::string_view{reason.data(), reason.size()}, fmt::gmtime(std::time(nullptr)),
        reply.content_type, reply.body.size(), reply.policy, keep_alive ? "keep-alive" : "close");
    for (const auto& [name, value] : reply.headers) {
        head += fmt::format("{}: {}\r\n", name, value);
    }
    return head + "\r\n";
}

/// Splits `http://host/path` into the request's host and target. Its host stands above the `Host` header.
void take_host_from_target(Request& request) {
    const std::string scheme = ascii_lower(request.target.substr(0, request.target.find("://")));
    if ((scheme != "http" && scheme != "https") || scheme.size() == request.target.size()) {
        return;
    }
    const std::size_t start = scheme.size() + 3;
    const std::size_t end = std::min(request.target.find_first_of("/?", start), request.target.size());
    request.host = ascii_lower(request.target.substr(start, end - start));
    request.target.erase(0, end);
    request.target.insert(0, request.target.starts_with('/') ? "" : "/");
}

Request request_of(const wire::request<wire::string_body>& message, const Transport& transport) {
    Request request{.method = message.method() == wire::verb::head ? "GET" : std::string{message.method_string()},
                    .target = std::string{message.target()},
                    .client = transport.client(),
                    .over_tls = transport.is_tls()};
    for (const auto& field : message) {
        const std::string name = ascii_lower(std::string{field.name_string()});
        std::string& value = request.headers[name];
        value.append(value.empty() ? "" : name == "cookie" ? "; " : ", ").append(std::string{field.value()});
    }
    request.host = ascii_lower(request.header("host"));
    take_host_from_target(request);
    return request;
}

template <typename Answer>
auto guarded(const Answer& answer) -> decltype(answer()) {
    try {
        return answer();
    } catch (const std::exception& error) {
        return refusal(500, error.what());
    }
}

}  // namespace

void Connection::start() {
    allow(services_.limits.patience);
    transport_.shake_hands(then(&Connection::begin_request));
}

void Connection::close() {
    closed_ = true;
    services_.body_bytes -= std::exchange(body_bytes_, 0);
    parser_.reset();
    transport_.close();
    deadline_.cancel();
}

Transport::Done Connection::then(Step step) {
    return [self = shared_from_this(), step](boost::system::error_code error, std::size_t) {
        error || self->closed() ? self->close() : std::invoke(step, *self);
    };
}

void Connection::allow(std::chrono::milliseconds time) {
    read_since_deadline_ = 0;
    deadline_.expires_after(time);
    deadline_.async_wait([self = shared_from_this()](boost::system::error_code cancelled) {
        if (!cancelled) {
            self->close();
        }
    });
}

void Connection::begin_request() {
    parser_.emplace();
    parser_->header_limit(services_.limits.header_bytes);
    // The limit is known only once the handler has seen the head.
    parser_->body_limit(std::numeric_limits<std::uint64_t>::max());
    work_.reset();
    keep_alive_ = false;
    allow(services_.limits.patience);
    parse();
}

void Connection::parse() {
    while (!parser_->is_done()) {
        boost::system::error_code error = wire::error::need_more;
        if (input_.size() > 0) {
            input_.consume(parser_->put(input_.data(), error));
        }
        // The parser's own limit does not cover the lines between chunks.
        if (error == wire::error::need_more && input_.size() <= services_.limits.header_bytes) {
            return read_more();
        }
        if (error == wire::error::header_limit || error == wire::error::need_more) {
            return write(refusal(431, "The request is too large."));
        }
        if (error) {
            return error == wire::error::body_limit ? refuse_long_body()
                                                    : write(refusal(400, "This is not an HTTP request."));
        }
        if (!work_ && parser_->is_header_done() && !admit()) {
            return;
        }
    }
    hand_over();
}

void Connection::read_more() {
    constexpr std::size_t stride = 64UL * 1024;
    if (read_since_deadline_ >= stride) {
        allow(services_.limits.patience);
    }
    transport_.read_some(input_.prepare(read_size),
                         [this, next = then(&Connection::parse)](boost::system::error_code error, std::size_t got) {
                             input_.commit(got);
                             read_since_deadline_ += got;
                             next(error, got);
                         });
}

bool Connection::admit() {
    const Request request = request_of(parser_->get(), transport_);
    std::variant<Reply, Work> decision = guarded([&] { return services_.handler(request); });
    if (const auto* reply = std::get_if<Reply>(&decision)) {
        keep_alive_ = parser_->is_done() && parser_->keep_alive();
        const bool unwanted_body = !parser_->is_done() && reply->status == 200;
        unwanted_body ? refuse_long_body() : write(*reply);
        return false;
    }
    work_ = std::get<Work>(std::move(decision));
    const std::uint64_t expected = parser_->chunked() ? work_->most_body_bytes : parser_->content_length().value_or(0);
    if (expected > work_->most_body_bytes) {
        refuse_long_body();
        return false;
    }
    // Small bodies are bounded by the number of connections, and a tap must not wait for uploads.
    if (expected > read_size && services_.body_bytes + expected > services_.limits.body_bytes) {
        write(refusal(503, "Other uploads are under way; try again."));
        return false;
    }
    body_bytes_ = expected;
    services_.body_bytes += expected;
    parser_->body_limit(expected);
    if (!parser_->is_done() && ascii_lower(request.header("expect")) == "100-continue") {
        output_ = "HTTP/1.1 100 Continue\r\n\r\n";
        transport_.write(boost::asio::buffer(output_), then(&Connection::parse));
        return false;
    }
    return true;
}

void Connection::hand_over() {
    keep_alive_ = parser_->keep_alive();
    allow(services_.limits.time_to_answer);
    boost::asio::io_context& lane = services_.lanes.at(static_cast<std::size_t>(work_->lane));
    boost::asio::post(lane, [self = shared_from_this(), answer = std::move(work_->answer),
                             body = std::move(parser_->get().body())]() mutable {
        Reply reply = self->closed() ? Reply{} : guarded([&] { return answer(std::move(body)); });
        boost::asio::io_context& sockets = self->services_.sockets;
        boost::asio::post(sockets, [self = std::move(self), reply = std::move(reply)] { self->write(reply); });
    });
}

void Connection::refuse_long_body() {
    const std::size_t most = work_ ? work_->most_body_bytes : 0;
    write(refusal(413, most == 0 ? "This request must have no body."
                                 : fmt::format("This is too large: the limit is {} bytes.", most)));
}

void Connection::write(const Reply& reply) {
    if (closed_) {
        return;
    }
    services_.body_bytes -= std::exchange(body_bytes_, 0);
    output_ = head_of(reply, keep_alive_);
    if (parser_->get().method() != wire::verb::head) {
        output_ += reply.body;
    }
    allow(services_.limits.patience);
    transport_.write(boost::asio::buffer(output_), then(&Connection::written));
}

void Connection::written() {
    std::string{}.swap(output_);
    keep_alive_ ? begin_request() : transport_.end_sending(then(&Connection::drain));
}

/// Closing with unread input would reset the connection, and the client might never see its refusal.
void Connection::drain() {
    if (drained_ > services_.limits.body_bytes) {
        return close();
    }
    input_.clear();
    transport_.discard_some(input_.prepare(read_size),
                            [this, next = then(&Connection::drain)](boost::system::error_code error, std::size_t got) {
                                drained_ += got;
                                next(error, got);
                            });
}

}  // namespace cutplan::http
