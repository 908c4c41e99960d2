// Shuts the socket down just before every BREAK_EVERY-th QoS 1 PUBLISH, so that its write fails.
// With BREAK_MIDWAY, the first byte seems to be written, so that Paho is left with the rest. Not over TLS.
#include <dlfcn.h>
#include <openssl/ssl.h>
#include <sys/socket.h>
#include <sys/uio.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>

namespace {

bool break_if_due(int socket, const void* packet) {
    static const int every = std::atoi(std::getenv("BREAK_EVERY"));
    static std::atomic<int> publishes = 0;
    const bool is_qos_1_publish = (*static_cast<const unsigned char*>(packet) & 0xf6U) == 0x32U;
    if (is_qos_1_publish && ++publishes % every == 0 && shutdown(socket, SHUT_WR) == 0) {
        std::fputs("link broken\n", stderr);
        return true;
    }
    return false;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" ssize_t writev(int socket, const iovec* parts, int count) {
    static auto* const real = reinterpret_cast<decltype(&writev)>(dlsym(RTLD_NEXT, "writev"));
    if (count > 0 && parts[0].iov_len > 0 && break_if_due(socket, parts[0].iov_base) &&
        std::getenv("BREAK_MIDWAY") != nullptr) {
        return 1;
    }
    return real(socket, parts, count);
}

extern "C" int SSL_write(SSL* tls, const void* data, int bytes) {
    static auto* const real = reinterpret_cast<decltype(&SSL_write)>(dlsym(RTLD_NEXT, "SSL_write"));
    if (bytes > 0) {
        break_if_due(SSL_get_fd(tls), data);
    }
    return real(tls, data, bytes);
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
