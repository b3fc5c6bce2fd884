#pragma once

/// The rules that every block obeys, written once: EN and ENO, dt, the test for NaN, and holding on an error.

#include <array>
#include <cstring>
#include <type_traits>

#include "blocks/core/calls.hpp"
#include "blocks/core/members.hpp"
#include "blocks/core/tick.hpp"

namespace takt {

template <class Block>
concept Timed = requires(Block block, Tick tick) { block.step(tick); };

/// The parts of the rules that do not depend on the block, and so are compiled once.
namespace rules {

/// Notes that the block does not run, if that is so.
inline bool skips(Header& header, Calls& calls, const std::uint32_t& offset) noexcept {
    if (!header.is_disabled()) {
        return false;
    }
    header.eno = false;
    header.was_disabled = true;
    calls.disabled |= Ulint{1} << calls.lane_of(offset);
    return true;
}

inline Tick advance(Timing& timing, const Header& header, Time now, bool primed) noexcept {
    const Tick tick{primed ? now - timing.last_run : Time{}, !primed, timing.previous_dt, header.was_disabled};
    timing.last_run = now;
    if (tick.dt != tick.previous_dt) [[unlikely]] {
        timing.previous_dt = tick.dt;
    }
    return tick;
}

inline Status before_step(const Header& header, BadReals inputs) noexcept {
    Status status(header.expression_errors());
    status.set(Status::bad_input, inputs.any);
    return status;
}

inline Status after_step(Status status, BadReals results) noexcept {
    if (status.is_error() || !results.any) {
        return status;
    }
    return results.any_infinite ? Status::overflow : Status::float_error;
}

inline void succeed(Header& header, Status status) noexcept {
    // In one store.
    const Ulint done = std::bit_cast<Ulint>(Header{.eno = true, .primed = true}) | status.word().bits;
    std::memcpy(static_cast<void*>(&header), &done, sizeof header);
}

[[gnu::noinline]] inline void conclude(Header& header, Calls& calls, const std::uint32_t& offset,
                                       Status status) noexcept {
    const Word was = header.status;
    if (status.is_error()) {
        header.status = status.word();
        header.eno = false;
    } else {
        succeed(header, status);
    }
    calls.note(offset, status.holds_outputs() ? Outcome::held : Outcome::done, was);
}

struct NoTiming {};
struct NoInOuts {};

}  // namespace rules

/// A block in its task's memory, with what the rules need to remember about it.
template <class Block>
class Instance {
public:
    Header header;
    Block block{};
    [[no_unique_address]] std::conditional_t<Timed<Block>, Timing, rules::NoTiming> timing{};

    /// The loop holds only what nearly every call needs. The rest is in functions of its own.
    [[gnu::flatten]] static void call_all(Calls& calls) noexcept {
        std::byte* const image = calls.image;
        [[maybe_unused]] const Time now = calls.now;
        for (const std::uint32_t& offset : calls.instances) {
            Instance& self = *reinterpret_cast<Instance*>(image + offset);
            Block& block = self.block;
            if (!self.header.is_settled() || !Inputs::walk(block, SumOfReals{}).surely_finite()) [[unlikely]] {
                self.call_with_care(calls, offset);
                continue;
            }
            Backup backup;
            Results::walk(block, BackUp{reinterpret_cast<std::byte*>(&self), backup.data()});
            Status status;
            if constexpr (Timed<Block>) {
                status = block.step(rules::advance(self.timing, self.header, now, true));
            } else {
                status = block.step();
            }
            if (status.is_error_or_warning() || !Results::walk(block, SumOfReals{}).surely_finite()) [[unlikely]] {
                self.conclude_with_care(calls, offset, status, backup);
                continue;
            }
            if constexpr (InOuts::most_reals > 0) {
                InOuts::walk(block, KeepFinite<false>{self.last_finite_.data()});
            }
            rules::succeed(self.header, status);
        }
    }

#ifdef __x86_64__
    /// With three operands to an instruction, a controller needs fewer of them. It gives the same bits.
    [[gnu::flatten, gnu::target("avx2")]] static void call_with_avx2(Calls& calls) noexcept { call_all(calls); }
#endif

private:
    using Inputs = Members<Block, roles<Role::input, Role::in_out>>;
    using InOuts = Members<Block, roles<Role::in_out>>;
    /// All that a run may change.
    using Results = Members<Block, roles<Role::output, Role::in_out, Role::state>>;
    /// A copy of the results, to put back after an error.
    using Backup = std::array<std::byte, sizeof(Header) + sizeof(Block)>;

    [[gnu::noinline]] void call_with_care(Calls& calls, const std::uint32_t& offset) noexcept {
        if (rules::skips(header, calls, offset)) {
            return;
        }
        Backup backup;
        Results::walk(block, BackUp{reinterpret_cast<std::byte*>(this), backup.data()});
        Status status = rules::before_step(header, Inputs::walk(block, BadReals{}));
        if constexpr (Timed<Block>) {
            const Tick tick = rules::advance(timing, header, calls.now, header.primed);
            status = status.is_error() ? status : block.step(tick);
        } else {
            status = status.is_error() ? status : block.step();
        }
        conclude_with_care(calls, offset, status, backup);
    }

    [[gnu::noinline]] void conclude_with_care(Calls& calls, const std::uint32_t& offset, Status status,
                                              const Backup& backup) noexcept {
        status = rules::after_step(status, Results::walk(block, BadReals{}));
        if (status.holds_outputs()) {
            Results::walk(block, PutBack{reinterpret_cast<std::byte*>(this), backup.data()});
        }
        if constexpr (InOuts::most_reals > 0) {
            // An in-out is its own input, so a NaN written to it would stop the block for good.
            InOuts::walk(block, KeepFinite<true>{last_finite_.data()});
        }
        rules::conclude(header, calls, offset, status);
    }

    [[no_unique_address]] std::conditional_t<(InOuts::most_reals > 0), std::array<Lreal, InOuts::most_reals>,
                                             rules::NoInOuts> last_finite_{};
};

}  // namespace takt
