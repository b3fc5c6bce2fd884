#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <span>
#include <system_error>

namespace takt {

/// A heap of which exactly the pages in use are resident and locked. Any thread but a task's may use it.
class LockedHeap {
public:
    /// Takes that many addresses, a whole number of pages, and no memory yet.
    explicit LockedHeap(std::size_t capacity);
    LockedHeap(const LockedHeap&) = delete;
    LockedHeap& operator=(const LockedHeap&) = delete;
    ~LockedHeap();

    /// Null if there is no room. Memory that the system will not lock is handed out all the same.
    void* allocate(std::size_t size, std::size_t alignment);
    void free(void* block) noexcept;

    bool holds(const void* block) const noexcept {
        return !std::less<>()(block, range_.data()) && std::less<>()(block, range_.data() + range_.size());
    }

    /// Why an allocation since the last call has failed or is not locked, if one has or is not.
    std::error_code take_refusal();

private:
    std::byte* find_room(std::byte* from, std::size_t size, std::size_t alignment) const;

    std::span<std::byte> range_;
    std::mutex mutex_;
    /// From the start of each block in use to its end.
    std::map<std::byte*, std::byte*> blocks_;
    /// The search for room goes on from the last block, so that what is made together lies together.
    std::byte* next_ = nullptr;
    std::error_code refusal_;
};

}  // namespace takt
