#include "tools/takt/service/reload_queue.hpp"

#include <utility>

namespace takt {
namespace {

Reloaded too_late(const ReloadRequest& /*request*/) { return {.errors = "takt: error: the runtime is stopping\n"}; }

}  // namespace

Reloaded ReloadQueue::ask(ReloadRequest request) {
    std::unique_lock lock(mutex_);
    if (is_closed_) {
        return too_late(request);
    }
    auto answer = waiting_.emplace_back(std::move(request), std::promise<Reloaded>{}).second.get_future();
    lock.unlock();
    return answer.get();
}

void ReloadQueue::serve(const std::function<Reloaded(const ReloadRequest&)>& reload) {
    std::unique_lock lock(mutex_);
    auto taken = std::exchange(waiting_, {});
    lock.unlock();
    for (auto& [request, answer] : taken) {
        answer.set_value(reload(request));
    }
}

void ReloadQueue::close() {
    std::unique_lock lock(mutex_);
    is_closed_ = true;
    lock.unlock();
    serve(too_late);
}

}  // namespace takt
