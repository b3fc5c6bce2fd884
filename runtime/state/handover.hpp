#pragma once

#include <span>
#include <string>
#include <vector>

#include "runtime/points/picture.hpp"

namespace takt {

class Plc;

/// How an online change differs from what runs. Each entry is a line for the user.
struct Changes {
    /// What only a restart can change. With any of these, the change must be refused.
    std::vector<std::string> obstacles;
    std::vector<std::string> added;
    std::vector<std::string> removed;
    std::vector<std::string> renamed;
    /// Blocks and variables that keep their name, and start anew.
    std::vector<std::string> reset;
    /// Values that take what the file now says, and pins with another wire.
    std::vector<std::string> changed;
};

/// The way from one application's memory to another's, by name and type. All looking up is done beforehand, so that
/// the swap itself only copies bytes.
class Handover {
public:
    /// What a point of `to` takes if the change leaves it without a writer.
    struct Fallback {
        Point point;
        Value value;
    };

    /// `present` is of `from`, and serves only to tell the user what values are about to change.
    Handover(const Application& from, const Application& to, const Picture& present,
             std::span<const Fallback> fallbacks = {});

    const Changes& changes() const { return changes_; }

    /// While no scan can run. It retires `from`.
    void carry(Plc& from, Plc& to) const noexcept;

private:
    class Planner;

    struct Place {
        std::uint32_t task;
        std::uint32_t offset;
    };
    struct Copy {
        Place from;
        Place to;
        std::uint32_t size;
    };
    struct Edit {
        Place place;
        Value value;
    };
    struct Limit {
        Cell cell;
        const Variable* variable;
    };

    std::vector<Copy> copies_;
    /// The times of last runs, for blocks that move to another task.
    std::vector<Copy> moved_times_;
    std::vector<Edit> edits_;
    std::vector<Limit> limits_;
    std::vector<Patch> fallbacks_;
    /// With sections for offsets.
    std::vector<Copy> programs_;
    Changes changes_;
};

}  // namespace takt
