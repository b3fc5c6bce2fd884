#include "runtime/scan/vitals.hpp"

namespace takt {

bool Vitals::start(State from) noexcept {
    if (state() != from) {
        return false;
    }
    // First, so that a task that sees RUN sees the new number too.
    ++runs;
    return state_.compare_exchange_strong(from, State::RUN);
}

bool Vitals::stop() noexcept {
    State from = State::RUN;
    return state_.compare_exchange_strong(from, State::STOP);
}

void Vitals::halt(std::size_t task) noexcept {
    if (state() != State::HALT) {
        halted_by_ = task;
        state_ = State::HALT;
    }
}

std::optional<std::size_t> Vitals::halted_by() const noexcept {
    return state() == State::HALT ? std::optional(halted_by_.load()) : std::nullopt;
}

}  // namespace takt
