#include "adapters/http/server/transport.hpp"

#include <boost/asio/write.hpp>

#include "core/model/input_error.hpp"
#include "core/model/text.hpp"

namespace cutplan::http {

TlsContext load_certificate(const Certificate& certificate) {
    using Context = boost::asio::ssl::context;
    if (certificate.chain.empty()) {
        return nullptr;
    }
    auto context = std::make_shared<Context>(Context::tls_server);
    SSL_CTX_set_min_proto_version(context->native_handle(), TLS1_2_VERSION);
    // OpenSSL would ask at the terminal for the password of an encrypted key.
    SSL_CTX_set_default_passwd_cb(context->native_handle(), [](char*, int, int, void*) { return 0; });
    boost::system::error_code error;
    context->use_certificate_chain_file(certificate.chain.string(), error);
    if (error) {
        throw InputError{"bad_value", "http.cert_file",
                         printable(certificate.chain.string()) + " is no certificate in PEM form: " + error.message()};
    }
    context->use_private_key_file(certificate.key.string(), Context::pem, error);
    if (error || SSL_CTX_check_private_key(context->native_handle()) != 1) {
        throw InputError{
            "bad_value", "http.key_file",
            printable(certificate.key.string()) + " is not the certificate's key, unencrypted, in PEM form"};
    }
    return context;
}

void check_certificate(const Certificate& certificate) {
    load_certificate(certificate);
}

Transport::Transport(Tcp::socket socket, TlsContext context)
    : socket_{std::move(socket)}, context_{std::move(context)} {
    boost::system::error_code ignored;
    socket_.set_option(Tcp::no_delay{true}, ignored);
    if (context_) {
        tls_.emplace(socket_, *context_);
    }
}

void Transport::shake_hands(const Done& done) {
    if (!tls_) {
        return done({}, 0);
    }
    tls_->async_handshake(boost::asio::ssl::stream_base::server,
                          [done](boost::system::error_code error) { done(error, 0); });
}

void Transport::read_some(boost::asio::mutable_buffer into, const Done& done) {
    tls_ ? tls_->async_read_some(into, done) : socket_.async_read_some(into, done);
}

void Transport::write(boost::asio::const_buffer bytes, const Done& done) {
    tls_ ? boost::asio::async_write(*tls_, bytes, done) : boost::asio::async_write(socket_, bytes, done);
}

void Transport::end_sending(const Done& done) {
    if (tls_) {
        return tls_->async_shutdown([done](boost::system::error_code) { done({}, 0); });
    }
    boost::system::error_code error;
    socket_.shutdown(Tcp::socket::shutdown_send, error);
    done(error, 0);
}

void Transport::discard_some(boost::asio::mutable_buffer scratch, const Done& done) {
    socket_.async_read_some(scratch, done);
}

void Transport::close() {
    boost::system::error_code ignored;
    socket_.close(ignored);
}

std::string Transport::client() const {
    boost::system::error_code ignored;
    return socket_.remote_endpoint(ignored).address().to_string();
}

}  // namespace cutplan::http
