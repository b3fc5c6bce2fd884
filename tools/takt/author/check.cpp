#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "tools/takt/commands.hpp"
#include "tools/takt/loading.hpp"
#include "tools/takt/print/wording.hpp"

namespace takt {
namespace {

void print_order(const Plan& task, const Symbols& symbols) {
    TextTable rows;
    for (const Section& section : task.sections) {
        const auto [every, phase] = task.rhythms[section.rhythm];
        const std::string rhythm =
            every == 1 ? "" : fmt::format("every {}, phase {}", to_literal(task.interval_of({every})), phase);
        for (const Origin& step : std::span(task.origins).subspan(section.first_step, section.steps)) {
            if (const Block& block = symbols.blocks[step.block]; step.kind == Origin::Kind::block) {
                rows.push_back(
                    {std::to_string(rows.size() + 1), symbols.name(block), std::string(block.type->name), rhythm});
            }
        }
    }
    fmt::print("\nOrder in {}:\n{}", task.name, aligned(rows));
}

/// The steps in each scan, until the pattern repeats or for the first scans of a long one.
std::vector<Lint> steps_by_scan(const Plan& task) {
    constexpr Lint most_scans = 10'000;
    Lint scans = 1;
    for (const Rhythm& rhythm : task.rhythms) {
        scans = std::min(std::lcm(scans, rhythm.every), most_scans);
    }
    std::vector<Lint> steps(scans);
    for (const Section& section : task.sections) {
        const auto [every, phase] = task.rhythms[section.rhythm];
        for (Lint scan = phase; scan < scans; scan += every) {
            steps[scan] += section.steps;
        }
    }
    return steps;
}

void print_load(const Plan& task) {
    constexpr std::size_t most_rows = 50;
    const std::vector<Lint> steps = steps_by_scan(task);
    const auto [least, most] = std::ranges::minmax(steps);
    fmt::print("\nLoad of {}: {} to {} blocks and operations in a scan, over {}\n", task.name, least, most,
               counted(steps.size(), "scan"));
    for (std::size_t scan = 0; steps.size() > 1 && scan < std::min(steps.size(), most_rows); ++scan) {
        fmt::print("  scan {:<3} {}\n", scan, steps[scan]);
    }
}

}  // namespace

ExitStatus CheckCommand::operator()() const {
    Diagnostics review;
    review.ask_for_advice();
    // With its simulation programs a file has every error that it has without them.
    const auto project = load_or_report(file, Mode::simulation, std::move(review));
    if (!project) {
        return exit_failure;
    }
    const Application& application = project->application;
    fmt::print("{}: ok, {} in {} and {}\n", file, counted(application.symbols.named_blocks, "block"),
               counted(application.symbols.programs.size(), "program"), counted(application.tasks.size(), "task"));
    for (const Plan& task : application.tasks) {
        if (order) {
            print_order(task, application.symbols);
        }
        if (load) {
            print_load(task);
        }
    }
    return exit_success;
}

}  // namespace takt
