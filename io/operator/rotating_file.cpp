#include "io/operator/rotating_file.hpp"

#include <fcntl.h>
#include <unistd.h>

namespace takt {

void RotatingFile::append(std::string& lines) {
    if (!is_within_line_ && is_regular_file(path_) && file_size(path_) >= size_) {
        rotate();
    }
    // Opened each time, so that a file that someone has moved away is begun anew.
    const int file = open(path_.c_str(), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0640);
    ssize_t written = 0;
    while (file >= 0 && !lines.empty() && (written = write(file, lines.data(), lines.size())) > 0) {
        is_within_line_ = lines[written - 1] != '\n';
        lines.erase(0, written);
    }
    const std::error_code error(errno, std::generic_category());
    if (file >= 0) {
        fdatasync(file);
        close(file);
    }
    if (!lines.empty()) {
        throw std::system_error(error);
    }
}

void RotatingFile::rotate() const {
    const auto numbered = [&](std::size_t age) { return path_.string() + (age > 0 ? "." + std::to_string(age) : ""); };
    for (std::size_t age = old_files_; age > 0; --age) {
        if (std::filesystem::exists(numbered(age - 1))) {
            std::filesystem::rename(numbered(age - 1), numbered(age));
        }
    }
}

}  // namespace takt
