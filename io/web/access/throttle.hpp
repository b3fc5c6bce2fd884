#pragma once

#include <map>
#include <string>

#include "blocks/core/types.hpp"

namespace takt::web {

/// Slows guessing down: after a few failures, each further one doubles the wait.
class Throttle {
public:
    static constexpr Time longest_wait = std::chrono::minutes(5);
    static constexpr Time forgotten_after = std::chrono::minutes(15);
    static constexpr std::size_t most_keys = 1024;

    explicit Throttle(unsigned free_failures) : free_failures_(free_failures) {}

    /// Zero if an attempt may be made now.
    Time wait(const std::string& key, Time now) const;
    void fail(const std::string& key, Time now);
    void forgive(const std::string& key) { records_.erase(key); }

private:
    struct Record {
        unsigned failures = 0;
        Time last{};
    };

    unsigned free_failures_;
    std::map<std::string, Record> records_;
};

}  // namespace takt::web
