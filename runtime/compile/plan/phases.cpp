#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <tuple>

#include "runtime/compile/passes.hpp"

namespace takt {
namespace {

/// The blocks that one task runs in each of its scans.
class Load {
public:
    void add(Rhythm rhythm, Lint blocks) { blocks_[rhythm.every][rhythm.phase] += blocks; }

    /// The phase whose heaviest scan is the lightest.
    Lint quietest_phase(Lint every) const {
        std::vector<Lint> heaviest(std::min(every, most_phases_tried));
        for (const auto& [other_every, by_phase] : blocks_) {
            // Two rhythms meet in some scan if their phases agree modulo the common divisor of their lengths.
            const Lint common = std::gcd(every, other_every);
            std::vector<Lint> met(heaviest.size());
            for (const auto& [phase, blocks] : by_phase) {
                if (phase % common < std::ssize(met)) {
                    met[phase % common] = std::max(met[phase % common], blocks);
                }
            }
            for (Lint phase = 0; phase < std::ssize(heaviest); ++phase) {
                heaviest[phase] += met[phase % common];
            }
        }
        return std::ranges::min_element(heaviest) - heaviest.begin();
    }

private:
    static constexpr Lint most_phases_tried = 1024;

    /// By `every`, then by phase.
    std::map<Lint, std::map<Lint, Lint>> blocks_;
};

Rhythm rhythm_of(const ProgramDescription& program, const Plan& task, Diagnostics& diagnostics) {
    Rhythm rhythm;
    if (const auto& every = program.every) {
        rhythm.every = std::max<Lint>(every->value / task.period, 1);
        if (every->value != task.interval_of(rhythm)) {
            diagnostics.error(
                every->at,
                fmt::format("every must be a multiple of the period of {}, {}", task.name, to_literal(task.period)),
                fmt::format("try {}, or use SAMPLETM", to_literal(task.interval_of(rhythm))));
            return {};
        }
    }
    if (const auto& phase = program.phase) {
        if (phase->value >= rhythm.every) {
            diagnostics.error(phase->at, fmt::format("phase {} is beyond the program's interval", phase->value),
                              program.every ? fmt::format("it counts scans, from 0 to {}", rhythm.every - 1)
                                            : "give the program an interval, as in every: 100ms");
        }
        rhythm.phase = phase->value;
    }
    return rhythm;
}

}  // namespace

void assign_phases(Compilation& compilation) {
    const std::vector<Program>& programs = compilation.symbols().programs;
    std::vector<Load> loads(compilation.application.tasks.size());
    std::vector<std::size_t> open;
    for (std::size_t index = 0; index < programs.size(); ++index) {
        const ProgramDescription& source = compilation.description.programs[index];
        const Program& program = programs[index];
        compilation.rhythms.push_back(
            rhythm_of(source, compilation.application.tasks[program.task], compilation.diagnostics));
        if (!source.phase) {
            open.push_back(index);
        } else if (!program.simulation) {
            loads[program.task].add(compilation.rhythms.back(), program.block_count);
        }
    }
    // The most frequent have the fewest phases to choose from and go first, the largest of them before the rest.
    // Simulations go last, so that the others have the same phases with and without them.
    std::ranges::stable_sort(open, std::greater{}, [&](std::size_t index) {
        return std::tuple(!programs[index].simulation, -compilation.rhythms[index].every, programs[index].block_count);
    });
    for (const std::size_t index : open) {
        Rhythm& rhythm = compilation.rhythms[index];
        Load& load = loads[programs[index].task];
        rhythm.phase = load.quietest_phase(rhythm.every);
        load.add(rhythm, programs[index].block_count);
    }
}

}  // namespace takt
