#pragma once

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl/context.hpp>
#include <boost/asio/ssl/stream.hpp>
#include <optional>

#include "adapters/http/server/http_server.hpp"

namespace cutplan::http {

using Tcp = boost::asio::ip::tcp;
using TlsContext = std::shared_ptr<boost::asio::ssl::context>;

/// Null for no certificate. Throws InputError.
TlsContext load_certificate(const Certificate& certificate);

/// A client's socket, with or without TLS.
class Transport {
public:
    using Done = std::function<void(boost::system::error_code, std::size_t)>;

    Transport(Tcp::socket socket, TlsContext context);

    void shake_hands(const Done& done);
    void read_some(boost::asio::mutable_buffer into, const Done& done);
    void write(boost::asio::const_buffer bytes, const Done& done);
    void end_sending(const Done& done);
    /// Reads past TLS, which has ended by then.
    void discard_some(boost::asio::mutable_buffer scratch, const Done& done);
    void close();

    [[nodiscard]] bool is_tls() const { return tls_.has_value(); }
    [[nodiscard]] std::string client() const;

private:
    Tcp::socket socket_;
    TlsContext context_;
    std::optional<boost::asio::ssl::stream<Tcp::socket&>> tls_;
};

}  // namespace cutplan::http
