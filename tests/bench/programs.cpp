#include "tests/bench/programs.hpp"

#include <arpa/inet.h>
#include <fcntl.h>
#include <fmt/format.h>
#include <netinet/tcp.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <csignal>
#include <fstream>
#include <sstream>
#include <thread>
#include <utility>

namespace takt {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

std::string text_of(const fs::path& path) {
    std::ostringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

void become(std::vector<std::string> command) {
    std::vector<char*> words(command.size() + 1);
    std::ranges::transform(command, words.begin(), [](std::string& word) { return word.data(); });
    execvp(words.front(), words.data());
    std::perror(words.front());
}

/// Puts the loop file in that folder.
std::vector<std::string> run_command(const fs::path& folder, const std::string& yaml,
                                     const std::vector<std::string>& options) {
    std::ofstream(folder / "loop.yaml") << "takt: 1\n" << yaml;
    fs::create_directory_symlink(TAKT_EXAMPLES "/lib", folder / "lib");
    std::vector<std::string> command{TAKT_PROGRAM, "run", folder / "loop.yaml", "--stats", folder / "stats.json"};
    command.insert(command.end(), options.begin(), options.end());
    return command;
}

}  // namespace

Process::Process(const std::function<void()>& body) : id_(fork()) {
    if (id_ < 0) {
        throw std::system_error(errno, std::generic_category(), "fork");
    }
    if (id_ == 0) {
        prctl(PR_SET_PDEATHSIG, SIGTERM);
        dup2(creat((folder_.path / "output").c_str(), S_IRUSR | S_IWUSR), STDOUT_FILENO);
        dup2(STDOUT_FILENO, STDERR_FILENO);
        body();
        _exit(1);
    }
}

Process::Process(const std::vector<std::string>& command) : Process([&] { become(command); }) {}

Process::~Process() {
    if (id_ > 0) {
        kill(id_, SIGTERM);
        waitpid(id_, nullptr, 0);
    }
}

std::string Process::output() const { return text_of(folder_.path / "output"); }

std::string Process::wait_for(std::string_view text) const {
    for (auto waited = 0ms; waited < 30s; waited += 10ms) {
        const std::string all = output();
        const std::size_t at = all.find(text);
        if (const std::size_t end = all.find('\n', at); end != std::string::npos) {
            return all.substr(at + text.size(), end - at - text.size());
        }
        std::this_thread::sleep_for(10ms);
    }
    throw std::runtime_error(fmt::format("no \"{}\" in: {}", text, output()));
}

std::string Process::finish() {
    int status = -1;
    waitpid(std::exchange(id_, 0), &status, 0);
    return status == 0 ? output() : throw std::runtime_error(output());
}

std::string Process::stop() {
    kill(id_, SIGTERM);
    return finish();
}

TaktRun::TaktRun(const std::string& yaml, const std::vector<std::string>& options)
    : process_(run_command(folder_.path, yaml, options)) {
    process_.wait_for("RUN:");
    if (process_.output().find("scans may be late") != std::string::npos) {
        throw std::runtime_error("this needs the right to real-time priority and to lock memory; see takt doctor");
    }
}

std::uint16_t TaktRun::modbus_port() const {
    return static_cast<std::uint16_t>(std::stoi(process_.wait_for("Modbus TCP server on 127.0.0.1:")));
}

std::string TaktRun::stop() {
    process_.stop();
    return text_of(folder_.path / "stats.json");
}

Reader::Reader(std::uint16_t port) : socket_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const sockaddr_in address{.sin_family = AF_INET, .sin_port = htons(port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const int on = 1;
    if (setsockopt(socket_, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on) != 0 ||
        connect(socket_, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
        throw std::system_error(errno, std::generic_category(), "connect");
    }
}

Reader::~Reader() { close(socket_); }

void Reader::read() const {
    constexpr std::array<std::uint8_t, 12> request{0, 1, 0, 0, 0, 6, 1, 4, 0, 0, 0, registers};
    constexpr std::array<std::uint8_t, 9> head{0, 1, 0, 0, 0, 3 + 2 * registers, 1, 4, 2 * registers};
    std::array<std::uint8_t, head.size() + std::size_t{2} * registers> reply{};
    send(socket_, request.data(), request.size(), MSG_NOSIGNAL);
    if (recv(socket_, reply.data(), reply.size(), 0) != std::ssize(reply) ||
        !std::equal(head.begin(), head.end(), reply.begin())) {
        throw std::runtime_error("the server did not give the registers");
    }
}

std::string modbus_section() {
    std::string section = "modbus:\n  listen: 127.0.0.1:0\n  input:\n";
    for (int address = 0, loop = 0; address < Reader::registers; address += 3, loop += 2) {
        section += fmt::format("    {}: PV{}\n", address, loop);
        section += fmt::format("    {}: {{point: PV{}, as: INT, scale: 100}}\n", address + 2, loop + 1);
    }
    return section;
}

}  // namespace takt
