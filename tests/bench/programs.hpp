#pragma once

/// For the benchmarks that measure whole programs from outside.

#include <sys/types.h>

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "tests/support/scratch_folder.hpp"

namespace takt {

/// A child process, whose output is kept. It does not outlive this object or this process.
class Process {
public:
    explicit Process(const std::function<void()>& body);
    explicit Process(const std::vector<std::string>& command);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process();

    pid_t id() const { return id_; }
    std::string output() const;
    /// Returns the rest of the first line of output that has this text.
    std::string wait_for(std::string_view text) const;
    /// Waits for the end, and returns the output. Throws if the process has failed.
    std::string finish();
    /// As `finish`, after SIGTERM.
    std::string stop();

private:
    ScratchFolder folder_;
    pid_t id_;
};

/// `takt run` of a loop file's text, which may include what lies in examples/lib.
class TaktRun {
public:
    /// Returns once it runs. Throws if it is not in real time, with its memory locked.
    explicit TaktRun(const std::string& yaml, const std::vector<std::string>& options = {});

    const Process& process() const { return process_; }
    std::uint16_t modbus_port() const;
    /// Ends it, and returns its statistics as JSON.
    std::string stop();

private:
    ScratchFolder folder_;
    Process process_;
};

/// A Modbus TCP client on loopback that does as little as a client can.
class Reader {
public:
    static constexpr std::uint8_t registers = 125;

    explicit Reader(std::uint16_t port);
    Reader(const Reader&) = delete;
    Reader& operator=(const Reader&) = delete;
    ~Reader();

    /// Reads the input registers from 0. Throws unless they come.
    void read() const;

private:
    int socket_;
};

/// A `modbus` section that fills those registers with the PVs of `benchmark_loops`: 42 as REAL and 41 as scaled INT.
std::string modbus_section();

}  // namespace takt
