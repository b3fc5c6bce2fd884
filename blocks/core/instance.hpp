#pragma once

/// The rules that every block obeys, written once: EN and ENO, dt, the test for NaN, and holding on an error.

#include <array>
#include <cmath>
#include <cstring>
#include <new>
#include <type_traits>
#include <utility>

#include "blocks/core/calls.hpp"
#include "blocks/core/declaration.hpp"
#include "blocks/core/tick.hpp"

namespace takt {

template <class T>
constexpr auto item_indexes = std::make_index_sequence<std::tuple_size_v<decltype(T::declaration.items)>>{};

template <class T, std::size_t Index>
using ItemOf = std::tuple_element_t<Index, decltype(T::declaration.items)>;

template <class T, class Visitor>
constexpr void for_each_value(T& value, Visitor& visit);

/// If that item of its declaration is a member with one of the `Roles`.
template <std::size_t Index, Role... Roles, class Owner, class Visitor>
constexpr void visit_member(Owner& owner, Visitor& visit) {
    if constexpr (requires { ItemOf<Owner, Index>::role; }) {
        if constexpr (((ItemOf<Owner, Index>::role == Roles) || ...)) {
            // As a constant. Read from the declaration, it would cost a load in every scan.
            constexpr auto pointer = std::get<Index>(Owner::declaration.items).pointer;
            for_each_value(owner.*pointer, visit);
        }
    }
}

/// Calls `visit` with each elementary value of the block that has one of the `Roles`.
template <Role... Roles, class Block, class Visitor>
constexpr void for_each_value_in_role(Block& block, Visitor&& visit) {
    [&]<std::size_t... Indexes>(std::index_sequence<Indexes...>) {
        (visit_member<Indexes, Roles...>(block, visit), ...);
    }(item_indexes<Block>);
}

/// Calls `visit` with each elementary value inside `value`. Arrays and buffers are passed over: they hold past inputs.
template <class T, class Visitor>
constexpr void for_each_value(T& value, Visitor& visit) {
    if constexpr (Elementary<T>) {
        visit(value);
    } else if constexpr (Structure<T>) {
        for_each_value_in_role<Role::input, Role::output, Role::in_out, Role::state>(value, visit);
    } else if constexpr (is_series<T>) {
        // Most have no more than the two that all have.
        visit(value[0]);
        visit(value[1]);
        for (std::size_t i = 2; i < value.size(); ++i) [[unlikely]] {
            visit(value[i]);
        }
    }
}

/// Whether `test` holds for any REAL or LREAL of the block that has one of the `Roles`.
template <Role... Roles, class Block, class Test>
bool any_real_in_role(Block& block, Test test) noexcept {
    bool found = false;
    for_each_value_in_role<Roles...>(block, [&]<class T>(const T& value) {
        if constexpr (std::floating_point<T>) {
            found |= test(value);
        }
    });
    return found;
}

/// One test for all of those values, since a sum is finite only if each of its terms is. It may say no without cause,
/// when the sum overflows.
template <Role... Roles, class Block>
bool surely_finite(Block& block) noexcept {
    // Adding to -0 changes nothing, so the compiler leaves it out.
    Real reals = -0.0F;
    Lreal lreals = -0.0;
    for_each_value_in_role<Roles...>(block, [&]<class T>(const T& value) {
        if constexpr (std::same_as<T, Real>) {
            reals += value;
        } else if constexpr (std::same_as<T, Lreal>) {
            lreals += value;
        }
    });
    return !std::isnan(reals - reals) && !std::isnan(lreals - lreals);
}

/// A copy of all that a run may change, to put back after an error.
template <class Block>
class Backup {
public:
    explicit Backup(Block& block) noexcept {
        each(block, [this](auto& value, std::size_t at) { std::memcpy(&bytes_[at], &value, sizeof value); });
    }

    void restore(Block& block) const noexcept {
        each(block, [this](auto& value, std::size_t at) {
            std::memcpy(static_cast<void*>(&value), &bytes_[at], sizeof value);
        });
    }

private:
    /// Each value keeps its offset, so that neighbours are copied in one move.
    static void each(Block& block, auto copy) noexcept {
        for_each_value_in_role<Role::output, Role::in_out, Role::state>(block, [&](auto& value) {
            copy(value, reinterpret_cast<std::byte*>(&value) - reinterpret_cast<std::byte*>(&block));
        });
    }

    std::array<std::byte, sizeof(Block)> bytes_;
};

template <class Block>
concept Timed = requires(Block block, Tick tick) { block.step(tick); };

/// A block in its task's memory, with what the rules need to remember about it.
template <class Block>
class Instance {
    struct NoTiming {};

public:
    Header header;
    Block block{};
    [[no_unique_address]] std::conditional_t<Timed<Block>, Timing, NoTiming> timing{};

    /// The best that this processor can run. All give the same bits.
    static decltype(Variant::call) best_call() noexcept {
#ifdef __x86_64__
        if constexpr (Timed<Block>) {
            if (__builtin_cpu_supports("avx2")) {
                return call_with_avx2;
            }
        }
#endif
        return call_all;
    }

private:
#ifdef __x86_64__
    /// With three operands to an instruction, a controller needs fewer of them.
    [[gnu::flatten, gnu::target("avx2")]] static void call_with_avx2(Calls& calls) noexcept { call_all(calls); }
#endif

    /// The loop holds only what nearly every call needs. The rest is in functions of its own.
    [[gnu::flatten]] static void call_all(Calls& calls) noexcept {
        std::byte* const image = calls.image;
        const Time now = calls.now;
        for (const std::uint32_t& offset : calls.instances) {
            Instance& self = *reinterpret_cast<Instance*>(image + offset);
            if (!self.header.is_settled() || !surely_finite<Role::input, Role::in_out>(self.block)) [[unlikely]] {
                self.call_with_care(calls, offset);
                continue;
            }
            const Backup<Block> backup(self.block);
            const Status status = self.step(self.advance(now, true));
            if (status.is_error_or_warning() || !surely_finite<Role::output, Role::in_out, Role::state>(self.block))
                [[unlikely]] {
                self.conclude_with_care(calls, offset, status, backup);
                continue;
            }
            self.succeed(status);
        }
    }

    struct NoInOuts {};

    static constexpr std::size_t in_out_count = [] {
        std::size_t count = 0;
        for_each_item<Block>([&]<class Item>(const Item& item) {
            if constexpr (requires { item.pointer; }) {
                if constexpr (Item::role == Role::in_out) {
                    count += (sizeof(std::declval<Block>().*item.pointer) + sizeof(Real) - 1) / sizeof(Real);
                }
            }
        });
        return count;
    }();

    static constexpr auto not_finite = [](auto value) { return !std::isfinite(value); };

    [[gnu::noinline]] void call_with_care(Calls& calls, const std::uint32_t& offset) noexcept {
        if (header.is_disabled()) {
            header.eno = false;
            header.was_disabled = true;
            calls.disabled |= Ulint{1} << calls.lane_of(offset);
            return;
        }
        const Tick tick = advance(calls.now, header.primed);
        Status status(header.expression_errors());
        status.set(Status::bad_input, any_real_in_role<Role::input, Role::in_out>(block, not_finite));
        const Backup<Block> backup(block);
        conclude_with_care(calls, offset, status.is_error() ? status : step(tick), backup);
    }

    [[gnu::noinline]] void conclude_with_care(Calls& calls, const std::uint32_t& offset, Status status,
                                              const Backup<Block>& backup) noexcept {
        if (!status.is_error() && any_result(not_finite)) {
            const bool infinite = any_result([](auto value) { return std::isinf(value); });
            status = infinite ? Status::overflow : Status::float_error;
        }
        if (status.holds_outputs()) {
            backup.restore(block);
        }
        const Word was = header.status;
        status.is_error() ? fail(status) : succeed(status);
        calls.note(offset, status.holds_outputs() ? Outcome::held : Outcome::done, was);
    }

    void succeed(Status status) noexcept {
        for_each_real_in_out([](auto& value, Lreal& last_finite) { last_finite = value; });
        // In one store.
        const Ulint done = std::bit_cast<Ulint>(Header{.eno = true, .primed = true}) | status.word().bits;
        std::memcpy(static_cast<void*>(&header), &done, sizeof header);
    }

    void fail(Status status) noexcept {
        // An in-out is its own input, so a NaN written to it would stop the block for good.
        for_each_real_in_out([]<class T>(T& value, Lreal& last_finite) {
            value = std::isfinite(value) ? value : static_cast<T>(last_finite);
            last_finite = value;
        });
        header.status = status.word();
        header.eno = false;
    }

    Tick advance(Time now, bool primed) noexcept {
        if constexpr (Timed<Block>) {
            const Tick tick{primed ? now - timing.last_run : Time{}, !primed, timing.previous_dt, header.was_disabled};
            timing.last_run = now;
            if (tick.dt != tick.previous_dt) [[unlikely]] {
                timing.previous_dt = tick.dt;
            }
            return tick;
        } else {
            return {};
        }
    }

    Status step(Tick tick) noexcept {
        if constexpr (Timed<Block>) {
            return block.step(tick);
        } else {
            return block.step();
        }
    }

    bool any_result(auto test) noexcept {
        return any_real_in_role<Role::output, Role::in_out, Role::state>(block, test);
    }

    void for_each_real_in_out([[maybe_unused]] auto visit) noexcept {
        if constexpr (in_out_count > 0) {
            std::size_t index = 0;
            for_each_value_in_role<Role::in_out>(block, [&]<class T>(T& value) {
                if constexpr (std::floating_point<T>) {
                    visit(value, last_finite_[index++]);
                }
            });
        }
    }

    [[no_unique_address]] std::conditional_t<(in_out_count > 0), std::array<Lreal, in_out_count>, NoInOuts>
        last_finite_{};
};

}  // namespace takt
