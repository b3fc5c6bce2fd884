#include "io/operator/audit.hpp"

#include <fmt/chrono.h>
#include <spdlog/spdlog.h>

#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "io/operator/plain_line.hpp"
#include "io/operator/rotating_file.hpp"
#include "runtime/clock/realtime.hpp"

namespace takt {
namespace {

using namespace std::chrono_literals;

/// What may wait in memory for a disk that takes nothing, in bytes. Writes leave room for the rest.
constexpr std::size_t backlog_of_writes = 2'000'000;
constexpr std::size_t backlog_of_records = 8'000'000;

std::string line(std::string_view source, std::string_view what) {
    const auto now = std::chrono::system_clock::now();
    return fmt::format("{:%FT%T}.{:03}Z\t{}\t{}\n", fmt::gmtime(std::chrono::system_clock::to_time_t(now)),
                       now.time_since_epoch() / 1ms % 1000, plain_line(source), plain_line(what));
}

/// One source's writes. Each point has its own allowance, since an operator's action and a cyclic write may come from
/// the same SCADA station.
class Traffic {
public:
    /// Whether the write gets a line of its own.
    bool admit(std::string_view point, Value before, Value after, std::size_t allowance) {
        const auto [entry, is_new] = points_.try_emplace(std::string(point));
        Writes& writes = entry->second;
        const bool changes = before != after;
        writes.was_written = true;
        writes.was_changed |= changes;
        writes.last = after;
        const bool admitted = changes ? ++writes.changes_in_a_row <= allowance : is_new;
        writes.left_out += admitted ? 0 : 1;
        return admitted;
    }

    /// Says what was left out, if anything was, and forgets the points that have rested.
    std::string end_interval() {
        constexpr std::size_t most_named = 8;
        std::erase_if(points_, [](const auto& entry) { return !entry.second.was_written; });
        std::size_t total = 0;
        std::vector<std::string> named;
        for (auto& [point, writes] : points_) {
            if (writes.left_out > 0) {
                total += writes.left_out;
                named.push_back(fmt::format("{} to {} (last {})", writes.left_out, point, to_literal(writes.last)));
            }
            writes = {.changes_in_a_row = writes.was_changed ? writes.changes_in_a_row : 0};
        }
        if (named.size() > most_named) {
            named[most_named] = fmt::format("the rest to {} more", named.size() - most_named);
            named.resize(most_named + 1);
        }
        return total == 0 ? "" : fmt::format("left out {} of its writes: {}", total, fmt::join(named, ", "));
    }

    bool is_quiet() const { return points_.empty(); }

private:
    struct Writes {
        std::size_t changes_in_a_row = 0;
        // In this interval.
        bool was_written = false;
        bool was_changed = false;
        std::size_t left_out = 0;
        Value last;
    };

    std::map<std::string, Writes> points_;
};

}  // namespace

class Audit::Recorder {
public:
    Recorder(const std::filesystem::path& folder, const Limits& limits)
        : limits_(limits), file_(folder / "audit.log", limits.file_size, limits.old_files) {
        thread_ = std::thread([this] { run(); });
        set_name(thread_, "audit");
    }

    Recorder(const Recorder&) = delete;
    Recorder& operator=(const Recorder&) = delete;

    ~Recorder() {
        {
            const std::scoped_lock lock(mutex_);
            is_closing_ = true;
        }
        wake_.notify_one();
        thread_.join();
    }

    void write(std::string_view source, std::string_view point, Value before, Value after) {
        const std::scoped_lock lock(mutex_);
        Traffic& traffic = traffic_[std::string(source.substr(0, source.find(" (")))];
        if (traffic.admit(point, before, after, limits_.changes_in_a_row)) {
            queue(source, fmt::format("write {} {} -> {}", point, to_literal(before), to_literal(after)),
                  backlog_of_writes);
        }
    }

    void record(std::string_view source, std::string_view what) {
        const std::scoped_lock lock(mutex_);
        queue(source, what, backlog_of_records);
    }

private:
    void queue(std::string_view source, std::string_view what, std::size_t backlog) {
        if (queued_.size() < backlog) {
            queued_ += line(source, what);
            wake_.notify_one();
        } else {
            ++lost_;
        }
    }

    void run() {
        auto interval_end = std::chrono::steady_clock::now() + limits_.interval;
        std::string unwritten;
        std::unique_lock lock(mutex_);
        for (bool is_last = false; !is_last;) {
            if (unwritten.empty()) {
                wake_.wait_until(lock, interval_end, [&] { return is_closing_ || !queued_.empty(); });
            } else {
                wake_.wait_for(lock, 1s, [&] { return is_closing_; });
            }
            is_last = is_closing_;
            if (const auto now = std::chrono::steady_clock::now(); is_last || now >= interval_end) {
                end_interval();
                interval_end = now + limits_.interval;
            }
            if (unwritten.empty() || is_last) {
                unwritten += take_queued();
            }
            lock.unlock();
            store(unwritten);
            lock.lock();
        }
    }

    void end_interval() {
        for (auto& [source, traffic] : traffic_) {
            if (const std::string summary = traffic.end_interval(); !summary.empty()) {
                queue(source, summary, backlog_of_writes);
            }
        }
        std::erase_if(traffic_, [](const auto& entry) { return entry.second.is_quiet(); });
    }

    std::string take_queued() {
        if (const std::size_t lost = std::exchange(lost_, 0); lost > 0) {
            queued_ += line("takt", fmt::format("lost {} of these lines while the disk took none", lost));
        }
        return std::exchange(queued_, {});
    }

    void store(std::string& lines) {
        if (lines.empty()) {
            return;
        }
        try {
            file_.append(lines);
            if (std::exchange(is_failing_, false)) {
                spdlog::info("the audit log is being written again");
            }
        } catch (const std::system_error& error) {
            if (!std::exchange(is_failing_, true)) {
                spdlog::error("cannot write {}: {}; its lines wait in memory", plain_line(file_.path().string()),
                              error.code().message());
            }
        }
    }

    Limits limits_;
    RotatingFile file_;
    bool is_failing_ = false;

    std::mutex mutex_;
    std::condition_variable wake_;
    std::map<std::string, Traffic> traffic_;
    std::string queued_;
    std::size_t lost_ = 0;
    bool is_closing_ = false;
    std::thread thread_;
};

Audit::Audit() = default;

Audit::Audit(const std::filesystem::path& folder) : Audit(folder, Limits{}) {}

Audit::Audit(const std::filesystem::path& folder, const Limits& limits)
    : recorder_(std::make_unique<Recorder>(folder, limits)) {}

Audit::~Audit() = default;

void Audit::write(std::string_view source, std::string_view point, Value before, Value after) {
    if (recorder_) {
        recorder_->write(source, point, before, after);
    }
}

void Audit::record(std::string_view source, std::string_view what) {
    if (recorder_) {
        recorder_->record(source, what);
    }
}

}  // namespace takt
