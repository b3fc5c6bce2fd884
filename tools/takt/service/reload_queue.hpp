#pragma once

#include <deque>
#include <functional>
#include <future>
#include <mutex>

#include "tools/takt/service/reloaded.hpp"

namespace takt {

struct ReloadRequest {
    std::optional<std::string> file;
    bool dry_run = false;
    /// For the audit log.
    std::string source;
};

/// Brings reloads from other threads to the main one, the only one whose stack is deep enough for the compiler.
class ReloadQueue {
public:
    /// Waits for the answer.
    Reloaded ask(ReloadRequest request);

    void serve(const std::function<Reloaded(const ReloadRequest&)>& reload);

    /// Refuses those who wait, and all who come later.
    void close();

private:
    std::mutex mutex_;
    std::deque<std::pair<ReloadRequest, std::promise<Reloaded>>> waiting_;
    bool is_closed_ = false;
};

}  // namespace takt
