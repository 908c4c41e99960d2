// libfaketime shifts even monotonic timers by its offset, so that one that is already due never fires. Preloaded
// before it, this passes them straight to the kernel.
#include <sys/syscall.h>
#include <unistd.h>

extern "C" int timerfd_settime(int timer, int flags, const void* value, void* old_value) {
    return static_cast<int>(syscall(SYS_timerfd_settime, timer, flags, value, old_value));
}
