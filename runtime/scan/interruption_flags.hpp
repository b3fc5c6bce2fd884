#pragma once

#include <cstddef>
#include <cstdint>
#include <map>

namespace takt {

/// Where the blocks of one task keep their `interruption` (blocks/core/interruption.hpp).
class InterruptionFlags {
public:
    void add(std::uint32_t block, std::uint32_t offset) { offsets_.emplace(block, offset); }

    /// Does nothing for a block that has none.
    void raise(std::uint32_t block, std::byte* image) const noexcept {
        if (const auto found = offsets_.find(block); found != offsets_.end()) {
            image[found->second] = std::byte{1};
        }
    }

    void raise_all(std::byte* image) const noexcept {
        for (const auto& [block, offset] : offsets_) {
            image[offset] = std::byte{1};
        }
    }

private:
    std::map<std::uint32_t, std::uint32_t> offsets_;
};

}  // namespace takt
