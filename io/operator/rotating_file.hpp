#pragma once

#include <filesystem>
#include <string>

namespace takt {

/// A log that becomes NAME.1, NAME.2 and so on as it fills. Unlike spdlog's, it syncs what it writes, and can go on
/// from the very byte at which a disk was full.
class RotatingFile {
public:
    RotatingFile(std::filesystem::path path, std::size_t size, std::size_t old_files)
        : path_(std::move(path)), size_(size), old_files_(old_files) {}

    /// Takes off `lines` as much as it could write. Throws std::system_error if that is not all.
    void append(std::string& lines);

    const std::filesystem::path& path() const { return path_; }

private:
    void rotate() const;

    std::filesystem::path path_;
    std::size_t size_;
    std::size_t old_files_;
    bool is_within_line_ = false;
};

}  // namespace takt
