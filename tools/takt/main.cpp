#include <cerrno>
#include <cstdio>
#include <system_error>

#include "tools/takt/command_line.hpp"

int main(int argc, char** argv) {
    try {
        const takt::ExitStatus status = takt::run_command_line(argc, argv);
        if (std::fflush(stdout) != 0) {
            throw std::system_error(errno, std::generic_category(), "cannot write the output");
        }
        return status;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "takt: error: %s\n", error.what());
        return takt::exit_failure;
    }
}
