#pragma once

#include <csignal>

#include "blocks/core/types.hpp"

namespace takt {

/// Holds SIGINT, SIGTERM and SIGHUP for this thread to take. It is made before any other thread, which inherits that.
class Signals {
public:
    Signals();

    /// The one that came within `time`, which is under a second, or a negative number. The SIGHUP of a terminal that is
    /// closed does not count: nobody has asked for a reload, and the file may be half edited.
    int wait(Time time);

private:
    sigset_t signals_{};
    bool has_terminal_;
    /// The kernel and the shell each send one.
    Time hanging_up_until_{};
};

}  // namespace takt
