#pragma once

#include "blocks/core/types.hpp"

namespace takt {

/// While it lives, the terminal on standard input hands each key over at once, and does not echo it. A signal that ends
/// or suspends the process sets the terminal right first. A job in the background leaves the terminal alone.
class Keyboard {
public:
    Keyboard();
    Keyboard(const Keyboard&) = delete;
    Keyboard& operator=(const Keyboard&) = delete;
    ~Keyboard();

    /// Waits until that monotonic time. Returns true, at once, if `q` is pressed.
    bool quits_before(Time end);

    static bool is_in_background();
    /// Whether the process has been suspended or in the background since the last call, so that others may have
    /// written to the terminal.
    static bool was_away();

private:
    bool is_open_;
};

}  // namespace takt
