#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <string_view>

#include "blocks/core/value.hpp"

namespace takt {

/// Records what the outside does to a PLC, in audit.log. Any thread may use it, and none waits for the disk.
///
/// A source is such as `modbus 10.0.0.7` or `socket alice (pid 123)`. Floods are told apart by what is before the
/// bracket.
class Audit {
public:
    struct Limits {
        std::size_t file_size = 10'000'000;
        std::size_t old_files = 4;
        /// One source's changes to one point are left out after this many, until it rests for an interval.
        std::size_t changes_in_a_row = 10;
        Time interval = std::chrono::minutes(1);
    };

    /// Records nothing.
    Audit();
    explicit Audit(const std::filesystem::path& folder);
    Audit(const std::filesystem::path& folder, const Limits& limits);
    Audit(const Audit&) = delete;
    Audit& operator=(const Audit&) = delete;
    /// Writes what is left.
    ~Audit();

    /// In a flood, it is only counted.
    void write(std::string_view source, std::string_view point, Value before, Value after);

    /// For a force, a change of state or a reload, which are never left out: `state RUN -> STOP`.
    void record(std::string_view source, std::string_view what);

private:
    class Recorder;
    std::unique_ptr<Recorder> recorder_;
};

}  // namespace takt
