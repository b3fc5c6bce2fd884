#include "io/web/access/users.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <optional>
#include <system_error>

#include "runtime/store/state_folder.hpp"

namespace takt::web {
namespace {

namespace fs = std::filesystem;

void require(bool succeeded, std::string_view action, const fs::path& path) {
    if (!succeeded) {
        const int error = errno;
        throw std::system_error(error, std::generic_category(), fmt::format("cannot {} {}", action, path.string()));
    }
}

/// A file in the state folder that only the folder's owner can read, also when root makes it for the service.
class PrivateFile {
public:
    PrivateFile(const fs::path& path, int flags)
        : descriptor_(open(path.c_str(), O_WRONLY | O_CREAT | O_NOFOLLOW | O_CLOEXEC | flags, 0600)) {
        require(descriptor_ >= 0, "write", path);
    }
    PrivateFile(const PrivateFile&) = delete;
    PrivateFile& operator=(const PrivateFile&) = delete;
    ~PrivateFile() { close(descriptor_); }

    int descriptor() const { return descriptor_; }

    bool give_to_owner_of(const fs::path& folder) const {
        struct stat owner{};
        return stat(folder.c_str(), &owner) == 0 &&
               (owner.st_uid == geteuid() || fchown(descriptor_, owner.st_uid, owner.st_gid) == 0);
    }

private:
    int descriptor_;
};

std::optional<User> user_from(std::string_view line) {
    const std::size_t first = line.find(':');
    const std::size_t last = line.rfind(':');
    if (first == last || !is_user_name(line.substr(0, first))) {
        return std::nullopt;
    }
    const auto* role = std::ranges::find(user_role_names, line.substr(first + 1, last - first - 1));
    if (role == user_role_names.end()) {
        return std::nullopt;
    }
    return User{std::string(line.substr(0, first)), static_cast<UserRole>(role - user_role_names.begin()),
                std::string(line.substr(last + 1))};
}

}  // namespace

bool is_user_name(std::string_view name) {
    const auto is_allowed = [](unsigned char c) {
        return std::isalnum(c) != 0 || c == '.' || c == '_' || c == '-' || c == '@';
    };
    return !name.empty() && name.size() <= 64 && std::ranges::all_of(name, is_allowed);
}

std::vector<User> read_users(const fs::path& folder) {
    const fs::path path = folder / "users";
    std::ifstream file(path);
    require(file.is_open() || errno == ENOENT, "read", path);
    std::vector<User> users;
    for (std::string line; std::getline(file, line);) {
        const auto user = user_from(line);
        if (!user) {
            throw std::runtime_error(
                fmt::format("line {} of {} is not name:role:hash", users.size() + 1, path.string()));
        }
        users.push_back(*user);
    }
    require(!file.bad(), "read", path);
    return users;
}

void change_users(const fs::path& folder, const std::function<void(std::vector<User>&)>& change) {
    if (fs::create_directories(folder)) {
        fs::permissions(folder, fs::perms::owner_all | fs::perms::group_read | fs::perms::group_exec);
    }
    const PrivateFile lock(folder / "users.lock", 0);
    require(lock.give_to_owner_of(folder) && flock(lock.descriptor(), LOCK_EX) == 0, "lock the users of", folder);

    std::vector<User> users = read_users(folder);
    change(users);
    std::string text;
    for (const auto& [name, role, hash] : users) {
        text += fmt::format("{}:{}:{}\n", name, name_of(role), hash);
    }

    const fs::path draft = folder / "users.new";
    fs::remove(draft);
    const PrivateFile file(draft, O_EXCL);
    require(file.give_to_owner_of(folder) && write(file.descriptor(), text.data(), text.size()) == std::ssize(text) &&
                fsync(file.descriptor()) == 0,
            "write", draft);
    fs::rename(draft, folder / "users");
    sync_folder(folder);
}

}  // namespace takt::web
