#pragma once

#include <optional>
#include <span>
#include <vector>

#include "runtime/points/point.hpp"

namespace takt {

class Plc;
struct Inflow;

/// Points that one thread outside the tasks keeps up to date. A scan sees all of one update, and never waits.
class Feed {
public:
    struct Entry {
        Point point;
        /// What the point takes when no update has come in time. Without it, it holds.
        std::optional<Value> when_stale;
    };

    /// Before the first scan.
    Feed(Plc& plc, std::span<const Entry> entries);

    /// One value for each entry, good until that monotonic time. An entry that is given none keeps what it has.
    void update(std::span<const std::optional<Value>> values, Time good_until);

private:
    struct Branch {
        Inflow* inflow;
        /// For each of its slots, the entry.
        std::vector<std::size_t> entries;
    };

    std::vector<Branch> branches_;
};

}  // namespace takt
