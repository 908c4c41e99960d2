#include "adapters/mqtt/tls_diagnosis.hpp"

#include <openssl/err.h>
#include <openssl/ssl.h>

#include <memory>

namespace cutplan {
namespace {

std::optional<std::string> load_certificates(SSL_CTX* context, const BrokerSettings& settings) {
    if (settings.ca_file.empty()) {
        SSL_CTX_set_default_verify_paths(context);
    } else if (SSL_CTX_load_verify_file(context, settings.ca_file.c_str()) != 1) {
        return "ca_file holds no certificate in PEM form";
    }
    if (settings.cert_file.empty()) {
        return std::nullopt;
    }
    if (SSL_CTX_use_certificate_chain_file(context, settings.cert_file.c_str()) != 1) {
        return "cert_file holds no certificate in PEM form";
    }
    SSL_CTX_set_default_passwd_cb(context, [](char*, int, int, void*) { return 0; });
    const auto& key_file = settings.key_file.empty() ? settings.cert_file : settings.key_file;
    if (SSL_CTX_use_PrivateKey_file(context, key_file.c_str(), SSL_FILETYPE_PEM) != 1) {
        return "key_file does not hold the unencrypted key of cert_file";
    }
    return std::nullopt;
}

std::optional<std::string> try_handshake(SSL_CTX* context, const BrokerAddress& address) {
    constexpr int timeout_seconds = 2;
    constexpr int nap_milliseconds = 20;
    const std::unique_ptr<BIO, decltype(&BIO_free_all)> link{BIO_new_ssl_connect(context), BIO_free_all};
    SSL* tls = nullptr;
    if (!link || BIO_get_ssl(link.get(), &tls) != 1) {
        return std::nullopt;
    }
    const std::string name =
        address.host.starts_with('[') ? address.host.substr(1, address.host.size() - 2) : address.host;
    SSL_set1_host(tls, name.c_str());
    SSL_set_tlsext_host_name(tls, name.c_str());
    BIO_set_conn_hostname(link.get(), address.host_and_port().c_str());
    BIO_do_connect_retry(link.get(), timeout_seconds, nap_milliseconds);
    const long verdict = SSL_get_verify_result(tls);
    if (verdict == X509_V_OK) {
        return std::nullopt;
    }
    return "the broker's certificate is not trusted for " + name + ": " + X509_verify_cert_error_string(verdict);
}

}  // namespace

std::optional<std::string> diagnose_tls(const BrokerSettings& settings) {
    const std::unique_ptr<SSL_CTX, decltype(&SSL_CTX_free)> context{SSL_CTX_new(TLS_client_method()), SSL_CTX_free};
    if (!context) {
        return std::nullopt;
    }
    SSL_CTX_set_verify(context.get(), SSL_VERIFY_PEER, nullptr);
    std::optional<std::string> fault = load_certificates(context.get(), settings);
    if (!fault) {
        fault = try_handshake(context.get(), parse_broker_url(settings.url));
    }
    ERR_clear_error();
    return fault;
}

}  // namespace cutplan
