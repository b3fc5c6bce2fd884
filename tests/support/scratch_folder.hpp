#pragma once

#include <cstdlib>
#include <filesystem>

namespace takt {

/// A new, empty folder, which goes with all that is in it.
struct ScratchFolder {
    ScratchFolder() {
        std::string name = std::filesystem::temp_directory_path() / "takt-XXXXXX";
        if (mkdtemp(name.data()) == nullptr) {
            throw std::system_error(errno, std::generic_category(), name);
        }
        path = name;
    }

    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;

    ~ScratchFolder() {
        std::error_code ignored;
        remove_all(path, ignored);
    }

    std::filesystem::path path;
};

}  // namespace takt
