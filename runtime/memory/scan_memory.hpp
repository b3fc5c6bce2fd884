#pragma once

/// Keeps all that a scan touches resident and locked, and little else: its data, its stack and its code.

#include <system_error>
#include <thread>

namespace takt {

/// While one lives, all that its thread makes with `new` lies in locked pages, until any thread deletes it. Whoever
/// builds or grows something that a scan will touch holds one. That covers every container inside it, whatever its
/// type.
class ScanMemory {
public:
    ScanMemory() noexcept;
    ScanMemory(const ScanMemory&) = delete;
    ScanMemory& operator=(const ScanMemory&) = delete;
    ~ScanMemory();

    /// Why some of what was made since the last call is not locked, if it is not.
    static std::error_code take_refusal();

private:
    bool is_nested_;
};

/// Gives the threads that start from now on small stacks, since locking makes all of a stack resident.
void use_small_stacks() noexcept;

std::error_code lock_stack(std::thread& thread) noexcept;

/// Locks the program and the language's own libraries. A scan calls no others.
std::error_code lock_code() noexcept;

/// Gives the system the ordinary heap's free pages, of which loading a file leaves many.
void release_free_memory() noexcept;

}  // namespace takt
