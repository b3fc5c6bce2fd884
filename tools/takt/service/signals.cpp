#include "tools/takt/service/signals.hpp"

#include <fcntl.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include "runtime/clock/realtime.hpp"

namespace takt {
namespace {

bool has_controlling_terminal() {
    const int terminal = open("/dev/tty", O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    return terminal >= 0 && close(terminal) == 0;
}

}  // namespace

Signals::Signals() : has_terminal_(has_controlling_terminal()) {
    sigemptyset(&signals_);
    for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
        sigaddset(&signals_, signal);
    }
    pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
    // The plant goes on when whatever reads the log has gone, and when a file has reached its limit.
    std::signal(SIGPIPE, SIG_IGN);
    std::signal(SIGXFSZ, SIG_IGN);
}

int Signals::wait(Time time) {
    const timespec timeout{.tv_nsec = time.count()};
    const int signal = sigtimedwait(&signals_, nullptr, &timeout);
    if (has_terminal_ && !has_controlling_terminal()) {
        has_terminal_ = false;
        hanging_up_until_ = monotonic_now() + std::chrono::seconds(2);
    }
    if (signal == SIGHUP && monotonic_now() < hanging_up_until_) {
        spdlog::warn("the terminal has been closed; this SIGHUP reloads nothing, and the PLC runs on");
        return -1;
    }
    return signal;
}

}  // namespace takt
