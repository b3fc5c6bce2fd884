#pragma once

/// The rules that every block obeys, written once: EN and ENO, dt, the test for NaN, and holding on an error.

#include <array>
#include <cmath>
#include <cstring>
#include <new>
#include <type_traits>

#include "blocks/core/declaration.hpp"
#include "blocks/core/tick.hpp"

namespace takt {

/// Calls `visit` with each elementary value inside `value`. Arrays and buffers are passed over: they hold past inputs.
template <class T, class Visitor>
constexpr void for_each_value(T& value, Visitor& visit) {
    if constexpr (Elementary<T>) {
        visit(value);
    } else if constexpr (Structure<T>) {
        for_each_item<T>([&](const auto& member) { for_each_value(value.*member.pointer, visit); });
    } else if constexpr (is_series<T>) {
        for (auto& element : value) {
            visit(element);
        }
    }
}

/// Calls `visit` with each elementary value of the block that has one of the `Roles`.
template <Role... Roles, class Block, class Visitor>
constexpr void for_each_value_in_role(Block& block, Visitor visit) {
    for_each_item<Block>([&]<class Item>(const Item& item) {
        if constexpr (requires { item.pointer; }) {
            if constexpr (((Item::role == Roles) || ...)) {
                for_each_value(block.*item.pointer, visit);
            }
        }
    });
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

/// A copy of all that a run may change, to put back after an error.
template <class Block>
class Backup {
public:
    explicit Backup(Block& block) noexcept {
        each(block, [](auto& value, std::byte* kept) { std::memcpy(kept, &value, sizeof value); });
    }

    void restore(Block& block) noexcept {
        each(block, [](auto& value, std::byte* kept) { std::memcpy(static_cast<void*>(&value), kept, sizeof value); });
    }

private:
    void each(Block& block, auto copy) noexcept {
        std::byte* next = bytes_.data();
        for_each_value_in_role<Role::output, Role::in_out, Role::state>(block, [&](auto& value) {
            copy(value, next);
            next += sizeof value;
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

    [[gnu::flatten]] static Outcome run(std::byte* bytes, Time now) noexcept {
        return std::launder(reinterpret_cast<Instance*>(bytes))->call(now);
    }

private:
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

    Outcome call(Time now) noexcept {
        if (header.is_disabled()) {
            header.eno = false;
            header.was_disabled = true;
            return Outcome::disabled;
        }
        const Tick tick = advance(now);
        Status status(header.expression_errors());
        status.set(Status::bad_input, any_real_in_role<Role::input, Role::in_out>(block, not_finite));
        if (!status.is_error()) [[likely]] {
            status = step_or_hold(tick);
        }
        keep_in_outs_finite();
        header.status = status.word();
        header.eno = !status.is_error();
        header.primed = header.primed || header.eno;
        header.was_disabled = header.was_disabled && !header.eno;
        return status.holds_outputs() ? Outcome::held : Outcome::done;
    }

    Tick advance(Time now) noexcept {
        if constexpr (Timed<Block>) {
            const Time dt = header.primed ? now - timing.last_run : Time{};
            const Tick tick{dt, !header.primed, timing.previous_dt, header.was_disabled};
            timing = {now, dt};
            return tick;
        } else {
            return {};
        }
    }

    Status step_or_hold(Tick tick) noexcept {
        Backup<Block> backup(block);
        Status status;
        if constexpr (Timed<Block>) {
            status = block.step(tick);
        } else {
            status = block.step();
        }
        if (any_result(not_finite) && !status.is_error()) [[unlikely]] {
            const bool infinite = any_result([](auto value) { return std::isinf(value); });
            status = infinite ? Status::overflow : Status::float_error;
        }
        if (status.holds_outputs()) [[unlikely]] {
            backup.restore(block);
        }
        return status;
    }

    bool any_result(auto test) noexcept {
        return any_real_in_role<Role::output, Role::in_out, Role::state>(block, test);
    }

    /// An in-out is its own input, so a NaN written to it would stop the block for good.
    void keep_in_outs_finite() noexcept {
        if constexpr (in_out_count > 0) {
            std::size_t index = 0;
            for_each_value_in_role<Role::in_out>(block, [&]<class T>(T& value) {
                if constexpr (std::floating_point<T>) {
                    value = std::isfinite(value) ? value : static_cast<T>(last_finite_[index]);
                    last_finite_[index++] = value;
                }
            });
        }
    }

    [[no_unique_address]] std::conditional_t<(in_out_count > 0), std::array<Lreal, in_out_count>, NoInOuts>
        last_finite_{};
};

}  // namespace takt
