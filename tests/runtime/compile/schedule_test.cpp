#include <fmt/format.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "tests/bench/loops.hpp"
#include "tests/support/simulation.hpp"

namespace takt::schedule_test {
namespace {

/// A random loop file with all that could make an order matter: shared and fed-back variables, links between
/// programs, phases, EN, expressions that fail, nested instances, and reads of ENO and STATUS.
class RandomNetlist {
public:
    explicit RandomNetlist(unsigned seed) : random_(seed), variables_(2 + below(40)) {}

    std::string text() {
        std::string text = "tasks: {MAST: {period: 10ms, watchdog: 1h}}\nvariables:\n";
        for (int i = 0; i < variables_; ++i) {
            text += fmt::format("  R{0}: {{type: REAL, init: {1}}}\n  B{0}: BOOL\n", i, below(3));
        }
        text += "function_blocks:\n";
        for (const char* name : {"INNER", "OUTER"}) {
            Names names{{"X"}, {"GO"}, {"Y"}, {"Q"}};
            text += fmt::format("  {}:\n    inputs: {{X: REAL, GO: BOOL}}\n    outputs: {{Y: REAL, Q: BOOL}}\n{}", name,
                                blocks(names, 1 + below(4), false));
            instances_.emplace_back(name);
        }
        text += "programs:\n";
        const int programs = 2 + below(30);
        for (int program = 0; program < programs; ++program) {
            Names names;
            for (int i = 0; i < 3; ++i) {
                names.real_variables.push_back(fmt::format("R{}", below(variables_)));
                names.bool_variables.push_back(fmt::format("B{}", below(variables_)));
            }
            names.reals = names.real_variables;
            names.bools = names.bool_variables;
            if (const int other = below(3 * programs); other < programs && other != program) {
                const std::string part = other % 2 == 0 ? one_of({"ENO", "STATUS.2", "b0.ENO", "b0.STATUS.1"}) : "ENO";
                names.bools.push_back(fmt::format("p{}.b0.{}", other, part));
            }
            const int every = 1 + below(2) * below(3);
            text += fmt::format("  p{}:\n    every: {}ms\n    phase: {}\n{}", program, 10 * every, below(every),
                                blocks(names, 1 + below(8), program % 2 == 0));
        }
        return text;
    }

    int below(int limit) { return static_cast<int>(random_() % limit); }
    std::string variable(char kind) { return fmt::format("{}{}", kind, below(variables_)); }

private:
    struct Names {
        std::vector<std::string> reals, bools, real_variables, bool_variables;
    };

    std::string one_of(const std::vector<std::string>& words) { return words[below(static_cast<int>(words.size()))]; }

    std::string real(const Names& names) {
        const std::string name = one_of(names.reals);
        return below(5) > 0 ? name
                            : fmt::format("{} {} ({} - 1.0)", name, one_of({"/", "*", "+"}), one_of(names.reals));
    }

    std::string boolean(const Names& names) {
        const std::string name = one_of(names.bools);
        return one_of({name, name, "NOT " + name, fmt::format("{} OR 1.0 / {} > 0.4", name, one_of(names.reals))});
    }

    std::string blocks(Names& names, int count, bool begins_with_instance) {
        std::string text = "    blocks:\n";
        for (int i = 0; i < count; ++i) {
            text += fmt::format("      b{}: {{{}}}\n", i,
                                block(names, fmt::format("b{}", i), i == 0 && begins_with_instance));
        }
        return text;
    }

    /// Its outputs join the names.
    std::string block(Names& names, const std::string& name, bool is_instance) {
        struct Kind {
            std::string keys, real_output, bool_output;
        };
        const std::string a = real(names);
        const std::string b = real(names);
        const std::string flag = boolean(names);
        std::vector<Kind> kinds{
            {fmt::format("type: {}, IN1: {}, IN2: {}", one_of({"ADD", "DIV", "MUL"}), a, b), "OUT", ""},
            {fmt::format("type: SEL, G: {}, IN0: {}, IN1: {}", flag, a, b), "OUT", ""},
            {fmt::format("type: GT, IN1: {}, IN2: {}", a, b), "", "OUT"},
            {fmt::format("type: TON, IN: {}, PT: 20ms", flag), "", "Q"},
            {fmt::format("type: LAG, X: {}, LAG: 30ms", a), "Y", ""},
            {fmt::format("type: PIDFF, PV: {}, SP: {}, MAN_AUTO: {}, PARA: {{ti: 1s}}", a, b, flag), "OUT", "MA_O"},
        };
        kinds.resize(is_instance ? 0 : kinds.size());
        for (const std::string& type : instances_) {
            kinds.push_back({fmt::format("type: {}, X: {}, GO: {}", type, a, flag), "Y", "Q"});
        }
        auto [keys, real_output, bool_output] = kinds[below(static_cast<int>(kinds.size()))];
        keys += below(4) == 0 ? ", EN: " + boolean(names) : "";
        keys += below(8) == 0 ? ", ENO: " + one_of(names.bool_variables) : "";
        for (auto [pin, sources, variables] : {std::tie(real_output, names.reals, names.real_variables),
                                               std::tie(bool_output, names.bools, names.bool_variables)}) {
            if (!pin.empty()) {
                keys += below(2) == 0 ? fmt::format(", {}: {}", pin, one_of(variables)) : "";
                sources.push_back(fmt::format("{}.{}", name, pin));
            }
        }
        names.bools.push_back(fmt::format("{}.{}", name, one_of({"ENO", "STATUS.1", "STATUS.2"})));
        return keys;
    }

    std::mt19937 random_;
    int variables_;
    std::vector<std::string> instances_;
};

struct SetClock : Clock {
    Time now() const noexcept override { return time; }

    Time time{};
};

bool have_the_same_bits(const Plc& one, const Plc& other) {
    const std::size_t size = one.task(0).plan().image.size();
    return std::ranges::equal(std::span(one.task(0).image(), size), std::span(other.task(0).image(), size)) &&
           one.system_points().blocks_in_error == other.system_points().blocks_in_error;
}

/// Returns the scan after which the two differ, with writes, a force and missed scans on the way.
std::optional<int> first_difference(RandomNetlist& random, Simulation& scheduled, Simulation& plain) {
    SetClock clock;
    Lint release = 0;
    for (int scan = 0; scan < 60; ++scan) {
        const std::string real = random.variable('R');
        const std::string flag = random.variable('B');
        const Number value = std::array<Number, 5>{0, 1, 2, 1e30, NAN}[random.below(5)];
        const int state = random.below(2);
        clock.time = (release + (random.below(8) == 0 ? 1 : 0)) * 10ms;
        const Lint due = release;
        for (Simulation* sim : {&scheduled, &plain}) {
            sim->set(real, value).set(flag, state);
            if (scan == 40) {
                sim->points.adopt({{point(sim->plc.application(), real), Value(Real{3})}});
            }
            release = sim->plc.cycle(0, due, clock);
        }
        if (!have_the_same_bits(scheduled.plc, plain.plc)) {
            return scan;
        }
    }
    return std::nullopt;
}

TEST(Schedule, GivesTheBitsOfThePlainOrderOnRandomNetlists) {
    const char* asked = std::getenv("TAKT_PROPERTY_RUNS");  // NOLINT(concurrency-mt-unsafe): nothing sets it
    const unsigned runs = asked != nullptr ? std::stoi(asked) : 60;
    std::size_t steps = 0;
    std::size_t batches = 0;
    for (unsigned seed = 0; seed < runs; ++seed) {
        RandomNetlist random(seed);
        const std::string text = random.text();
        Simulation scheduled(text);
        Simulation plain(text, Mode::simulation, Order::plain);
        ASSERT_EQ(first_difference(random, scheduled, plain), std::nullopt) << "seed " << seed << "\n" << text;
        steps += scheduled.plc.task(0).plan().steps.size();
        batches += scheduled.plc.task(0).plan().schedule.batches.size();
    }
    EXPECT_LT(batches, steps * 3 / 4) << "or little was reordered";
}

TEST(Schedule, GivesTheBitsOfThePlainOrderOverManyTiles) {
    for (const std::string& text : {benchmark_loops(200), benchmark_cascades(200, "every: 30ms")}) {
        Simulation scheduled(text);
        Simulation plain(text, Mode::simulation, Order::plain);
        const Plan& plan = scheduled.plc.task(0).plan();
        EXPECT_GT(plan.schedule.tiles.size(), 3);
        EXPECT_LT(plan.schedule.batches.size(), plan.steps.size() / 10) << "independent loops run together";
        EXPECT_TRUE(have_the_same_bits(scheduled.until(3s).plc, plain.until(3s).plc));
    }
}

TEST(Scan, ADecayingFilterEndsAtZeroAndNotAmongTheDenormals) {
    Simulation sim("programs: {p: {blocks: {lag: {type: LAG, X: 1, LAG: 20ms}}}}");
    for (const double y : sim.until(1s).set("p.lag.X", 0).trace("p.lag.Y", 200)) {
        EXPECT_NE(std::fpclassify(static_cast<Real>(y)), FP_SUBNORMAL);
    }
    EXPECT_EQ(sim["p.lag.Y"], 0);
    volatile Real least = std::numeric_limits<Real>::min();
    EXPECT_GT(least / 2, 0) << "outside a scan, arithmetic is as it was";
}

}  // namespace
}  // namespace takt::schedule_test
