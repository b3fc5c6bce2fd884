#include "io/modbus/codec.hpp"

#include <algorithm>

namespace takt::modbus {
namespace {

/// A type of one byte fills a register as its 16-bit sibling.
Type on_the_wire(Type type) {
    if (size_of(type) > 1) {
        return type;
    }
    return is_signed_integer(type) ? Type::INT : Type::UINT;
}

/// Turns ABCD into `order`, and back. A single register is always as the protocol defines it.
void reorder(std::span<Register> words, WordOrder order) {
    if (words.size() == 1) {
        return;
    }
    if (order == WordOrder::CDAB || order == WordOrder::DCBA) {
        std::ranges::reverse(words);
    }
    if (order == WordOrder::BADC || order == WordOrder::DCBA) {
        std::ranges::transform(words, words.begin(), [](Register word) { return std::rotl(word, 8); });
    }
}

/// The registers of a value that has the encoding's type.
std::array<Register, Encoding::most_registers> split(Value value, const Encoding& encoding) {
    if (const Type wider = on_the_wire(value.type()); wider != value.type()) {
        value = Value::saturated(wider, value.number());
    }
    const std::uint32_t count = encoding.registers();
    std::array<Register, Encoding::most_registers> words{};
    for (std::uint32_t i = 0; i < count; ++i) {
        words[i] = static_cast<Register>(value.bits() >> (16 * (count - 1 - i)));
    }
    reorder(std::span(words).first(count), encoding.order);
    return words;
}

}  // namespace

std::array<Register, Encoding::most_registers> Encoding::encode(Number number) const {
    return split(Value::saturated(type, number * scale), *this);
}

std::array<Register, Encoding::most_registers> Encoding::encode(Value value) const {
    const bool travels_as_it_is = value.type() == type && scale == 1 && type != Type::TIME;
    return travels_as_it_is ? split(value, *this) : encode(outside_number(value));
}

std::optional<Number> Encoding::decode(std::span<const Register> words) const {
    std::array<Register, most_registers> copy{};
    const std::span<Register> ordered = std::span(copy).first(registers());
    std::ranges::copy(words.first(registers()), ordered.begin());
    reorder(ordered, order);
    std::uint64_t bits = 0;
    for (const Register word : ordered) {
        bits = bits << 16U | word;
    }
    const Number number = Value::from_bits(on_the_wire(type), bits).number();
    return Value::nearest(type, number) ? std::optional(number / scale) : std::nullopt;
}

std::optional<Value> Encoding::decode(std::span<const Register> words, Type target) const {
    const auto number = decode(words);
    return number ? from_outside(target, *number) : std::nullopt;
}

}  // namespace takt::modbus
