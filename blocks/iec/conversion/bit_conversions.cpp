/// The conversions that keep the bits. Those that keep the value are in value_conversions.cpp.

#include <bit>
#include <cmath>

#include "blocks/iec/bit_pattern.hpp"
#include "blocks/iec/conversion/conversion.hpp"

namespace takt {
namespace {

constexpr Remark what_is_kept(int from_width, int to_width) {
    if (from_width == to_width) {
        return note("OUT has the same bits as IN. A signed integer is in two's complement.");
    }
    if (from_width < to_width) {
        return note("IN fills the low bits of OUT, and the rest are 0, whatever the sign.");
    }
    return to_width == 1 ? note("OUT is bit 0 of IN, so 2 gives FALSE. NE tests for a value other than 0.")
                         : note("OUT is the low bits of IN. The rest are dropped, which is no overflow.");
}

template <class From, class To>
struct BitTransfer : Conversion<From, To> {
    static constexpr auto declaration =
        BitTransfer::page("Transfers the bits", what_is_kept(width_of<From>, width_of<To>));

    Status step() noexcept {
        this->out = from_low_bits<To>(bits_of(this->in));
        return {};
    }
};

constexpr Remark ieee_754 = note(
    "The bits are those of IEEE 754, not the number: the REAL 1.0 is 16#3F80_0000, and the LREAL 1.0 is "
    "16#3FF0_0000_0000_0000. To convert the number, go by way of an unsigned integer.");

template <class From, class To>
struct RealToPattern : Conversion<From, To> {
    static constexpr auto declaration = RealToPattern::page("Gives the bit pattern of a real", ieee_754);

    Status step() noexcept {
        this->out = std::bit_cast<To>(this->in);
        return {};
    }
};

template <class From, class To>
struct PatternToReal : Conversion<From, To> {
    static constexpr auto declaration =
        PatternToReal::page("Reads a bit pattern as a real", ieee_754,
                            status_bit(Status::float_error, "IN is the pattern of NaN or infinity"));

    Status step() noexcept {
        this->out = std::bit_cast<To>(this->in);
        return std::isfinite(this->out) ? Status{} : Status::float_error;
    }
};

}  // namespace

void declare_bit_conversions(Catalogue& catalogue) {
    declare_conversions<BitTransfer>(catalogue, any_bit, any_bit + any_int);
    declare_conversions<BitTransfer>(catalogue, any_int, any_bit);
    declare<RealToPattern<Real, Dword>>(catalogue);
    declare<RealToPattern<Lreal, Lword>>(catalogue);
    declare<PatternToReal<Dword, Real>>(catalogue);
    declare<PatternToReal<Lword, Lreal>>(catalogue);
}

}  // namespace takt
