#pragma once

#include <filesystem>
#include <string>

namespace takt::control {

/// A name for a state folder's control socket that fits into a socket address, however long the folder's path is.
class SocketPath {
public:
    /// Throws std::system_error.
    explicit SocketPath(const std::filesystem::path& folder);
    SocketPath(const SocketPath&) = delete;
    SocketPath& operator=(const SocketPath&) = delete;
    ~SocketPath();

    const std::string& text() const { return text_; }

private:
    std::string text_;
    int folder_ = -1;
};

}  // namespace takt::control
