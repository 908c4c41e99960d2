// Paho C 1.3.12 frees a QoS 1 publish twice if its write fails: with the command, and again with the client, which has
// stored it for a retry. No option avoids that, so the program defines the two functions that Paho writes with, and
// Paho never sees a write fail. The bytes count as sent and the socket is shut down, which is what happens when a
// connection breaks just after a write. Every other caller gets the real result.
#include <dlfcn.h>
#include <openssl/err.h>
#include <openssl/ssl.h>
#include <sys/socket.h>
#include <sys/uio.h>

#include <cerrno>
#include <span>

namespace {

template <typename Function>
Function* next_definition(const char* name) {
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, name));
}

const void* library_of(const void* address) {
    Dl_info found{};
    return dladdr(address, &found) == 0 ? nullptr : found.dli_fbase;
}

bool is_paho(const void* caller) {
    const int cause = errno;
    const bool found = library_of(caller) == library_of(dlsym(RTLD_DEFAULT, "MQTTAsync_sendMessage"));
    errno = cause;
    return found;
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" ssize_t writev(int socket, const iovec* parts, int count) {
    static auto* const real = next_definition<decltype(writev)>("writev");
    const ssize_t written = real(socket, parts, count);
    if (written >= 0 || errno == EAGAIN || !is_paho(__builtin_return_address(0))) {
        return written;
    }
    shutdown(socket, SHUT_RDWR);
    std::size_t bytes = 0;
    for (const iovec& part : std::span{parts, static_cast<std::size_t>(count)}) {
        bytes += part.iov_len;
    }
    return static_cast<ssize_t>(bytes);
}

extern "C" int SSL_write(SSL* tls, const void* data, int bytes) {
    static auto* const real = next_definition<decltype(SSL_write)>("SSL_write");
    const int written = real(tls, data, bytes);
    if (written > 0 || SSL_get_error(tls, written) == SSL_ERROR_WANT_WRITE || !is_paho(__builtin_return_address(0))) {
        return written;
    }
    ERR_clear_error();
    shutdown(SSL_get_fd(tls), SHUT_RDWR);
    return bytes;
}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
