#include <spdlog/spdlog.h>

#include <algorithm>
#include <csignal>

#include "io/field/field_io.hpp"
#include "io/modbus/server.hpp"
#include "runtime/clock/realtime.hpp"
#include "runtime/station.hpp"
#include "tools/takt/commands.hpp"
#include "tools/takt/live_table.hpp"
#include "tools/takt/loading.hpp"
#include "tools/takt/output_file.hpp"
#include "tools/takt/run_log.hpp"
#include "tools/takt/statistics.hpp"

namespace takt {
namespace {

using namespace std::chrono_literals;

/// Holds SIGINT and SIGTERM for this thread to take. It is made before any other thread, which inherits the block.
class StopSignals {
public:
    StopSignals() {
        sigemptyset(&signals_);
        sigaddset(&signals_, SIGINT);
        sigaddset(&signals_, SIGTERM);
        pthread_sigmask(SIG_BLOCK, &signals_, nullptr);
        // The plant goes on when whatever reads the log has gone.
        std::signal(SIGPIPE, SIG_IGN);
    }

    /// Whether one came within `time`, which is under a second.
    bool wait(Time time) const {
        const timespec timeout{.tv_nsec = time.count()};
        return sigtimedwait(&signals_, nullptr, &timeout) > 0;
    }

private:
    sigset_t signals_{};
};

void warn_of_what_will_not_happen(const Symbols& symbols) {
    std::vector<std::string_view> idle;
    for (const Program& program : symbols.programs) {
        if (!program.runs) {
            idle.emplace_back(program.name);
        }
    }
    if (!idle.empty()) {
        spdlog::info("simulation programs run only with --simulate: {}", listed(idle));
    }
    if (const auto retained = std::ranges::find_if(symbols.variables, &Variable::retain);
        retained != symbols.variables.end()) {
        spdlog::warn("the file asks to retain {}, but this run keeps no state", retained->name);
    }
}

void log_start(const Application& application, const Scheduler::Refusals& refusals) {
    if (refusals.priority) {
        spdlog::warn("running without real-time priority (SCHED_FIFO: {}), so scans may be late; see docs/timing.md",
                     refusals.priority.message());
    } else if (refusals.memory_lock) {
        spdlog::warn("memory is not locked ({}), so scans may be late; see docs/timing.md",
                     refusals.memory_lock.message());
    }
    std::vector<std::string> tasks;
    tasks.reserve(application.tasks.size());
    for (const Plan& plan : application.tasks) {
        tasks.push_back(fmt::format("{} every {}", plan.name, to_literal(plan.period).substr(2)));
    }
    spdlog::info("RUN: {}; checksum {:08X}", fmt::join(tasks, ", "), application.checksum);
}

}  // namespace

ExitStatus RunCommand::operator()() const {
    auto project = load_or_report(file, simulate ? Mode::simulation : Mode::plant);
    const auto shown = project ? find_points_or_report(project->application, show) : std::nullopt;
    if (!shown) {
        return exit_failure;
    }
    const StopSignals signals;
    use_small_stacks();
    const Logging logging;

    const auto generation = std::make_shared<Generation>(std::move(project->application));
    const std::shared_ptr<Plc> plc(generation, &generation->plc);
    LiveTable table(*shown, generation->points);
    Audit audit;
    std::optional<modbus::Server> server;
    if (const auto& modbus = project->modbus) {
        server.emplace(modbus->server, std::make_shared<modbus::Responder>(modbus->map, generation, audit));
    }
    if (stats) {
        // A path that cannot be written should fail now, and not after hours of running.
        write_file(*stats, "", std::ios::app);
    }
    warn_of_what_will_not_happen(plc->application().symbols);

    field::FieldIo field(simulate ? std::vector<field::Device>{} : std::move(project->devices), generation);
    field.start();
    Scheduler scheduler(plc);
    log_start(plc->application(), scheduler.refusals());
    if (server) {
        server->start();
        spdlog::info("Modbus TCP server on {}", server->endpoint().text());
    }

    RunLog log(*plc);
    const Time end = duration.value_or(std::chrono::years(200));
    for (Time now = scheduler.elapsed(); now < end && !signals.wait(std::min<Time>(50ms, end - now));) {
        now = scheduler.elapsed();
        log.poll(now);
        table.poll(now);
    }

    const bool finished = scheduler.stop();
    const bool drivers_finished = field.stop();
    const State last_state = finished && plc->state() != State::HALT ? State::RUN : State::HALT;
    log.close(scheduler.elapsed());
    spdlog::info(finished ? "stopped" : "stopped, with a task still stuck in its scan");
    if (stats) {
        write_file(*stats, statistics_json(*plc, last_state));
    }
    if (!drivers_finished) {
        // The driver's thread cannot be joined, and still uses what a return would destroy.
        Logging::flush();
        std::_Exit(exit_failure);
    }
    return last_state == State::RUN ? exit_success : exit_failure;
}

}  // namespace takt
