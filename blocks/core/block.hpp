#pragma once

/// The one header that a block's file needs.

#include <span>
#include <type_traits>

#include "blocks/core/block_type_builder.hpp"
#include "blocks/core/catalogue.hpp"
#include "blocks/core/declaration.hpp"
#include "blocks/core/instance.hpp"

namespace takt {

using namespace std::chrono_literals;

template <class T>
void describe_items(BlockTypeBuilder& builder, const T& owner);

template <Role MemberRole, class Owner, class T>
void describe(BlockTypeBuilder& builder, const Member<MemberRole, Owner, T>& member, const T& value) {
    const std::span<const std::byte> place(reinterpret_cast<const std::byte*>(&value), sizeof value);
    if constexpr (Elementary<T>) {
        builder.add_value(MemberRole, member.text, place, Value(member.initial));
    } else if constexpr (Structure<T>) {
        builder.begin_structure(MemberRole, member.text, place, T::declaration.name);
        describe_items(builder, value);
        builder.end_structure();
    } else if constexpr (is_series<T>) {
        static_assert(MemberRole == Role::input, "only inputs come in a series");
        builder.add_series(member.text, place, Value(member.initial));
    } else if constexpr (is_buffer<T>) {
        builder.add_buffer(member.text, place, type_of<typename T::value_type>);
    } else {
        builder.add_value(MemberRole, member.text, place, Value(typename T::value_type{}));
    }
}

template <class T>
void describe_items(BlockTypeBuilder& builder, const T& owner) {
    for_each_item<T>([&](const auto& item) {
        if constexpr (requires { item.pointer; }) {
            describe(builder, item, owner.*item.pointer);
        } else {
            builder.add(item);
        }
    });
}

/// Enters a block in the catalogue.
template <class Block>
void declare(Catalogue& catalogue) {
    // The inputs of a series follow the instance, so its size must suit the widest of them.
    struct alignas(Variant::alignment) Padded {
        Instance<Block> instance;
    };
    static_assert(std::is_trivially_copyable_v<Padded>, "a block is plain data");
    static_assert(alignof(Padded) == Variant::alignment);

    static const Padded padded{};
    BlockTypeBuilder builder(Block::declaration.name, Block::declaration.summary, Instance<Block>::best_call(),
                             {reinterpret_cast<const std::byte*>(&padded), sizeof padded});
    describe_items(builder, padded.instance.block);
    if constexpr (Timed<Block>) {
        builder.add_timing(padded.instance.timing);
    }
    if constexpr (requires { &Block::buffer_length; }) {
        builder.size_buffer_by([](const std::byte* instance, Time interval) -> std::size_t {
            return std::launder(reinterpret_cast<const Instance<Block>*>(instance))->block.buffer_length(interval);
        });
    }
    builder.finish(catalogue);
}

/// Enters a generic block, with one variant for each of the types.
template <template <class> class Block, class... Ts>
void declare(Catalogue& catalogue, TypeList<Ts...> /*types*/) {
    (declare<Block<Ts>>(catalogue), ...);
}

}  // namespace takt
