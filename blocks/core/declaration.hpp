#pragma once

/// The words in which a block declares itself. CONTRIBUTING.md shows how to add a block.

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

#include "blocks/core/block_type.hpp"
#include "blocks/core/series.hpp"
#include "blocks/core/status.hpp"
#include "blocks/core/types.hpp"

namespace takt {

/// A type with a `declaration` of its members: a PARA or MODE, or an element that keeps state.
template <class T>
concept Structure = requires { T::declaration; };

template <class T>
constexpr bool is_series = false;
template <class T>
constexpr bool is_series<Series<T>> = true;

template <class T>
constexpr bool is_buffer = false;
template <class T>
constexpr bool is_buffer<Buffer<T>> = true;

/// What an initial value of a member is: the member's own type, or that of each element of a series.
template <class T>
struct InitialOf {
    struct None {};
    using type = None;
};
template <Elementary T>
struct InitialOf<T> {
    using type = T;
};
template <class T>
struct InitialOf<Series<T>> {
    using type = T;
};

/// The facts about a member that do not depend on its type.
struct MemberText {
    std::string_view name;
    std::string_view help;
    std::string_view unit;
    std::string_view follows;
    std::uint8_t first_number = 1;
    std::uint8_t most = 32;
    bool is_call_interval = false;
    bool is_also_input = false;
    bool is_tuning = false;
};

/// Ties a name to a data member of a block or structure.
template <Role MemberRole, class Owner, class T>
struct Member {
    using Initial = typename InitialOf<T>::type;
    static constexpr Role role = MemberRole;

    T Owner::* pointer;
    MemberText text;
    Initial initial{};

    /// The default, where it is not zero.
    constexpr Member initially(Initial value) const { return {pointer, text, value}; }

    constexpr Member in(std::string_view unit) const {
        Member copy = *this;
        copy.text.unit = unit;
        return copy;
    }

    /// Left out, this member of a structure takes what the loop file gives to an earlier one.
    constexpr Member defaults_to(std::string_view sibling) const {
        Member copy = *this;
        copy.text.follows = sibling;
        return copy;
    }

    /// For a TIME that tells the block how often it runs. The loader warns if it is given and is not true.
    constexpr Member as_call_interval() const {
        Member copy = *this;
        copy.text.is_call_interval = true;
        return copy;
    }

    /// For an in-out that is mainly a setting. It also takes what an input takes; a variable gets its changes.
    constexpr Member or_input() const {
        Member copy = *this;
        copy.text.is_also_input = true;
        return copy;
    }

    /// For an in-out through which a tuner changes a controller's settings. Such a change is saved at once.
    constexpr Member as_tuning() const {
        Member copy = *this;
        copy.text.is_tuning = true;
        return copy;
    }

    /// For a series of inputs that is not numbered 1 to 32.
    constexpr Member numbered(std::uint8_t first, std::uint8_t last) const {
        Member copy = *this;
        copy.text.first_number = first;
        copy.text.most = static_cast<std::uint8_t>(last - first + 1);
        return copy;
    }
};

/// A pin that the block reads. A `Series` named IN gives the pins IN1 to IN32, of which at least two exist.
template <class Owner, class T>
constexpr Member<Role::input, Owner, T> input(std::string_view name, T Owner::* pointer, std::string_view help) {
    return {pointer, {name, help}};
}

template <class Owner, class T>
constexpr Member<Role::output, Owner, T> output(std::string_view name, T Owner::* pointer, std::string_view help) {
    return {pointer, {name, help}};
}

/// A pin that both the block and the outside may change, such as a controller's output in manual.
template <class Owner, class T>
constexpr Member<Role::in_out, Owner, T> in_out(std::string_view name, T Owner::* pointer, std::string_view help) {
    return {pointer, {name, help}};
}

/// What the block remembers from run to run. An error restores it, apart from the contents of arrays and buffers.
template <class Owner, class T>
constexpr Member<Role::state, Owner, T> state(std::string_view name, T Owner::* pointer) {
    return {pointer, {name}};
}

/// A member of a structure. It has the role of the pin or state that holds the structure.
template <class Owner, class T>
constexpr auto member(std::string_view name, T Owner::* pointer, std::string_view help = {}) {
    return input(name, pointer, help);
}

/// The block's equations, one to a line.
constexpr Remark equation(std::string_view text) { return {Remark::Kind::equation, text}; }

/// A paragraph on how the block behaves.
constexpr Remark note(std::string_view text) { return {Remark::Kind::note, text}; }

/// A point that the vendor's documents leave open, and how Takt settles it.
constexpr Remark own_choice(std::string_view text) { return {Remark::Kind::own_choice, text}; }

/// When this block sets a STATUS bit. With a `name`, the bit is also the point `STATUS.name`.
constexpr StatusBit status_bit(Status::Bit bit, std::string_view help, std::string_view name = {}) {
    return {bit, help, name};
}

template <class T>
concept DeclarationItem = !std::convertible_to<T, std::string_view>;

template <std::size_t Index, class Item>
struct ItemSlot {
    Item item;
};

/// The items of a declaration. It is far quicker to compile than a std::tuple.
template <class Indexes, class... Items>
struct ItemList;

template <std::size_t... Indexes, class... Items>
struct ItemList<std::index_sequence<Indexes...>, Items...> : ItemSlot<Indexes, Items>... {
    /// Calls `use` once, with all of them.
    constexpr auto apply(auto use) const { return use(ItemSlot<Indexes, Items>::item...); }
};

template <std::size_t Index, class Item>
constexpr const Item& item_at(const ItemSlot<Index, Item>& slot) {
    return slot.item;
}

/// A comma after the last item keeps the formatter to one item a line.
template <DeclarationItem... Items>
struct Declaration {
    /// Of a block.
    constexpr Declaration(std::string_view type_name, std::string_view one_line, Items... parts)
        : name(type_name), summary(one_line), items{{parts}...} {}

    /// Of a structure.
    constexpr explicit Declaration(std::string_view type_name, Items... members)
        : name(type_name), items{{members}...} {}

    std::string_view name;
    std::string_view summary;
    ItemList<std::index_sequence_for<Items...>, Items...> items;
};

/// Calls `visit` with each item of T's declaration.
template <class T, class Visitor>
constexpr void for_each_item(Visitor visit) {
    T::declaration.items.apply([&](const auto&... item) { (visit(item), ...); });
}

}  // namespace takt
