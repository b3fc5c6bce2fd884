#include "runtime/store/state_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <system_error>
#include <utility>

namespace takt {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(int error, std::string_view action, const fs::path& folder) {
    throw std::system_error(error, std::generic_category(), fmt::format("cannot {} {}", action, folder.string()));
}

int open_folder(const fs::path& folder) {
    const int descriptor = open(folder.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) {
        fail(errno, "open", folder);
    }
    return descriptor;
}

void create_folder(const fs::path& folder) {
    // If a parent cannot be made, mkdir says why.
    std::error_code ignored;
    fs::create_directories((folder / "").parent_path().parent_path(), ignored);
    if (mkdir(folder.c_str(), 0750) == 0) {
        sync_folder(folder / "..");
    } else if (errno != EEXIST) {
        fail(errno, "create", folder);
    }
}

/// A read-only disk takes no pid file. So the owner also locks one byte of the folder: the one whose offset is its pid.
void sign(int folder) {
    struct flock byte{.l_type = F_RDLCK, .l_whence = SEEK_SET, .l_start = getpid(), .l_len = 1};
    fcntl(folder, F_OFD_SETLK, &byte);
}

std::string owner_of(int folder) {
    struct flock any{.l_type = F_WRLCK, .l_whence = SEEK_SET};
    const bool is_signed = fcntl(folder, F_OFD_GETLK, &any) == 0 && any.l_type != F_UNLCK;
    return is_signed ? fmt::format("another runtime (pid {})", any.l_start) : "another process";
}

}  // namespace

StateFolder::StateFolder(fs::path path) : path_(std::move(path)) {
    try {
        hold();
    } catch (const std::system_error&) {
        // The store tries again at each save, and reports the reason.
        release();
    }
}

StateFolder::~StateFolder() { release(); }

bool StateFolder::held() const {
    struct stat locked{};
    struct stat named{};
    return descriptor_ >= 0 && fstat(descriptor_, &locked) == 0 && stat(path_.c_str(), &named) == 0 &&
           locked.st_dev == named.st_dev && locked.st_ino == named.st_ino;
}

void StateFolder::hold() {
    if (held()) {
        return;
    }
    release();
    create_folder(path_);
    descriptor_ = open_folder(path_);
    if (flock(descriptor_, LOCK_EX | LOCK_NB) != 0) {
        const int error = errno;
        const std::string owner = owner_of(descriptor_);
        release();
        if (error == EWOULDBLOCK) {
            throw InUse(fmt::format("the state folder {} is in use by {}", path_.string(), owner));
        }
        fail(error, "lock", path_);
    }
    sign(descriptor_);
}

void StateFolder::release() {
    if (descriptor_ >= 0) {
        close(std::exchange(descriptor_, -1));
    }
}

void sync_folder(const fs::path& folder) {
    const int descriptor = open_folder(folder);
    const int error = fsync(descriptor) == 0 ? 0 : errno;
    close(descriptor);
    // Some file systems have no such thing to do.
    if (error != 0 && error != EINVAL) {
        fail(error, "write", folder);
    }
}

}  // namespace takt
