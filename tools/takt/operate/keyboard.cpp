#include "tools/takt/operate/keyboard.hpp"

#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>

#include "runtime/clock/realtime.hpp"

namespace takt {
namespace {

// A signal handler has no other way to these.
termios usual_mode;
volatile std::sig_atomic_t has_terminal = 0;
volatile std::sig_atomic_t has_been_away = 0;

void give_back() {
    if (has_terminal != 0) {
        tcsetattr(STDIN_FILENO, TCSANOW, &usual_mode);
        has_terminal = 0;
    }
}

void give_back_and_obey(int signal) {
    give_back();
    has_been_away = 1;
    if (signal != SIGTSTP) {
        std::signal(signal, SIG_DFL);
    }
    std::raise(signal == SIGTSTP ? SIGSTOP : signal);
}

bool take_terminal() {
    if (Keyboard::is_in_background()) {
        has_been_away = 1;
        return false;
    }
    if (has_terminal == 0 && tcgetattr(STDIN_FILENO, &usual_mode) == 0) {
        termios keys = usual_mode;
        keys.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
        keys.c_cc[VMIN] = 1;
        keys.c_cc[VTIME] = 0;
        has_terminal = 1;
        tcsetattr(STDIN_FILENO, TCSANOW, &keys);
    }
    return has_terminal != 0;
}

}  // namespace

Keyboard::Keyboard() : is_open_(isatty(STDIN_FILENO) != 0) {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGTSTP}) {
        if (std::signal(signal, give_back_and_obey) == SIG_IGN) {
            std::signal(signal, SIG_IGN);
        }
    }
    take_terminal();
}

Keyboard::~Keyboard() { give_back(); }

bool Keyboard::is_in_background() {
    // A terminal that does not control this process has no foreground.
    const pid_t foreground = tcgetpgrp(STDOUT_FILENO);
    return foreground > 0 && foreground != getpgrp();
}

bool Keyboard::was_away() {
    const bool was = has_been_away != 0;
    has_been_away = 0;
    return was;
}

bool Keyboard::quits_before(Time end) {
    using namespace std::chrono_literals;
    do {
        // In short spells, since the job may come to the foreground meanwhile.
        const timespec spell{.tv_nsec = std::clamp<Time>(end - monotonic_now(), 0s, 100ms).count()};
        pollfd keys{.fd = is_open_ && take_terminal() ? STDIN_FILENO : -1, .events = POLLIN};
        if (char key = 0; ppoll(&keys, 1, &spell, nullptr) > 0) {
            is_open_ = read(STDIN_FILENO, &key, 1) == 1;
            if (key == 'q' || key == 'Q') {
                return true;
            }
        }
    } while (monotonic_now() < end);
    return false;
}

}  // namespace takt
