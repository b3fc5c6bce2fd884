#pragma once

#include <filesystem>
#include <stdexcept>

namespace takt {

/// The folder of `--state DIR`, held by this runtime alone. Take it before anything is put there.
class StateFolder {
public:
    struct InUse : std::runtime_error {
        using runtime_error::runtime_error;
    };

    /// Creates the folder if need be, and locks it. Throws InUse. A folder that cannot be had for any other reason
    /// must not keep the plant from running: it is then not `held`.
    explicit StateFolder(std::filesystem::path path);
    ~StateFolder();
    StateFolder(const StateFolder&) = delete;
    StateFolder& operator=(const StateFolder&) = delete;

    const std::filesystem::path& path() const { return path_; }

    /// Whether the folder that is now at the path is the one that we locked.
    bool held() const;

    /// Creates and locks the folder unless it is held. Throws InUse or std::system_error. For one thread at a time.
    void hold();

private:
    void release();

    std::filesystem::path path_;
    int descriptor_ = -1;
};

/// Puts a folder's list of names on the disk. Throws std::system_error.
void sync_folder(const std::filesystem::path& folder);

}  // namespace takt
