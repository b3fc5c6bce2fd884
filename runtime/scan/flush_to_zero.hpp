#pragma once

#include <cstdint>

#if defined(__SSE2__)
#include <xmmintrin.h>
#endif

namespace takt {

/// While it lives, a result that is too small to be a normal number is 0. Every filter whose input rests at 0 ends up
/// there, and arithmetic on such numbers can take a hundred times as long.
class FlushToZero {
public:
    FlushToZero() noexcept { change_to(before_ | flush_bit); }
    FlushToZero(const FlushToZero&) = delete;
    FlushToZero& operator=(const FlushToZero&) = delete;
    ~FlushToZero() { change_to(before_); }

private:
    /// A change stalls the processor, so a thread that scans all its life holds one of these around that.
    void change_to(std::uint32_t bits) const noexcept {
        if ((before_ & flush_bit) == 0) {
            set_control(bits);
        }
    }

#if defined(__SSE2__)
    static constexpr std::uint32_t flush_bit = _MM_FLUSH_ZERO_ON;
    static std::uint32_t control() noexcept { return _mm_getcsr(); }
    static void set_control(std::uint32_t bits) noexcept { _mm_setcsr(bits); }
#elif defined(__aarch64__)
    static constexpr std::uint32_t flush_bit = 1U << 24U;
    static std::uint32_t control() noexcept { return __builtin_aarch64_get_fpcr(); }
    static void set_control(std::uint32_t bits) noexcept { __builtin_aarch64_set_fpcr(bits); }
#else
    static constexpr std::uint32_t flush_bit = 0;
    static std::uint32_t control() noexcept { return 0; }
    static void set_control(std::uint32_t /*bits*/) noexcept {}
#endif

    std::uint32_t before_ = control();
};

}  // namespace takt
