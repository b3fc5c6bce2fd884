#pragma once

#include <cerrno>
#include <filesystem>
#include <fstream>
#include <string_view>
#include <system_error>

namespace takt {

/// Throws std::system_error if the text is not all written.
inline void write_file(const std::filesystem::path& path, std::string_view text,
                       std::ios::openmode mode = std::ios::trunc) {
    std::ofstream file(path, mode);
    if (!(file << text).flush()) {
        throw std::system_error(errno, std::generic_category(), "cannot write " + path.string());
    }
}

}  // namespace takt
