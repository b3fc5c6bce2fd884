#include "runtime/memory/locked_heap.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <utility>

namespace takt {
namespace {

std::size_t page_size() noexcept { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

std::byte* round_down(std::byte* address, std::size_t step) noexcept {
    return address - reinterpret_cast<std::uintptr_t>(address) % step;
}

std::byte* round_up(std::byte* address, std::size_t step) noexcept { return round_down(address + step - 1, step); }

/// Addresses with no memory behind them. Given an address, they take the place of the pages there.
void* reserve(std::byte* address, std::size_t size) noexcept {
    return mmap(address, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | (address != nullptr ? MAP_FIXED : 0), -1, 0);
}

}  // namespace

LockedHeap::LockedHeap(std::size_t capacity) {
    if (void* start = reserve(nullptr, capacity); start != MAP_FAILED) {
        range_ = {static_cast<std::byte*>(start), capacity};
        next_ = range_.data();
    }
}

LockedHeap::~LockedHeap() { munmap(range_.data(), range_.size()); }

void* LockedHeap::allocate(std::size_t size, std::size_t alignment) {
    size = std::max<std::size_t>(size, 1);
    const std::scoped_lock lock(mutex_);
    std::byte* block = find_room(next_, size, alignment);
    if (block == nullptr) {
        block = find_room(range_.data(), size, alignment);
    }
    std::byte* const first_page = round_down(block, page_size());
    const auto extent = static_cast<std::size_t>(block - first_page) + size;
    if (block == nullptr || mprotect(first_page, extent, PROT_READ | PROT_WRITE) != 0) {
        refusal_ = std::make_error_code(std::errc::not_enough_memory);
        return nullptr;
    }
    if (mlock(first_page, extent) != 0) {
        refusal_ = {errno, std::generic_category()};
    }
    next_ = blocks_[block] = block + size;
    return block;
}

std::byte* LockedHeap::find_room(std::byte* from, std::size_t size, std::size_t alignment) const {
    if (size > range_.size()) {
        return nullptr;
    }
    for (auto after = blocks_.lower_bound(from);; from = after++->second) {
        std::byte* const start = round_up(from, alignment);
        std::byte* const limit = after == blocks_.end() ? range_.data() + range_.size() : after->first;
        if (std::cmp_greater_equal(limit - start, size)) {
            return start;
        }
        if (after == blocks_.end()) {
            return nullptr;
        }
    }
}

void LockedHeap::free(void* block) noexcept {
    const std::scoped_lock lock(mutex_);
    const auto after = blocks_.erase(blocks_.find(static_cast<std::byte*>(block)));
    // The whole pages between its neighbours go back to the system.
    std::byte* const from = after == blocks_.begin() ? range_.data() : round_up(std::prev(after)->second, page_size());
    std::byte* const to =
        after == blocks_.end() ? range_.data() + range_.size() : round_down(after->first, page_size());
    if (from < to) {
        reserve(from, static_cast<std::size_t>(to - from));
    }
}

std::error_code LockedHeap::take_refusal() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(refusal_, {});
}

}  // namespace takt
