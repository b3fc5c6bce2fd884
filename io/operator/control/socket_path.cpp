#include "io/operator/control/socket_path.hpp"

#include <fcntl.h>
#include <sys/un.h>
#include <unistd.h>

namespace takt::control {
namespace {

constexpr const char* socket_name = "control.sock";

}  // namespace

SocketPath::SocketPath(const std::filesystem::path& folder) : text_(folder / socket_name) {
    if (text_.size() < sizeof sockaddr_un::sun_path) {
        return;
    }
    folder_ = open(folder.c_str(), O_PATH | O_DIRECTORY | O_CLOEXEC);
    if (folder_ < 0) {
        throw std::system_error(errno, std::generic_category());
    }
    text_ = "/proc/self/fd/" + std::to_string(folder_) + "/" + socket_name;
}

SocketPath::~SocketPath() {
    if (folder_ >= 0) {
        close(folder_);
    }
}

}  // namespace takt::control
