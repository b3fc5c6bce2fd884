#include <gmock/gmock.h>

#include <cmath>
#include <random>

#include "io/field/scaling.hpp"
#include "io/modbus/client/merging.hpp"
#include "tests/support/simulation.hpp"

namespace takt::field::field_test {
namespace {

TEST(Scaling, JudgesALoopCurrentByNamurNe43) {
    const Scaling loop{.scale = {{4, 20, 0, 150}}};
    const std::vector<std::pair<Real, Quality>> cases{
        {0, Quality::broken_wire}, {3.6F, Quality::broken_wire}, {3.7F, Quality::under_range}, {3.8F, Quality::good},
        {20.5F, Quality::good},    {20.6F, Quality::over_range}, {21, Quality::over_range},    {NAN, Quality::invalid},
    };
    for (const auto& [current, quality] : cases) {
        EXPECT_EQ(loop.judge(current), quality) << current;
    }
}

TEST(Scaling, OtherSignalsHaveTheSameMarginsOrTheirOwn) {
    const Scaling counts{.scale = {{0, 27648, 0, 100}}};
    EXPECT_EQ(counts.judge(-345), Quality::good);
    EXPECT_EQ(counts.judge(-32768), Quality::under_range);
    EXPECT_EQ(counts.judge(28512), Quality::good);
    EXPECT_EQ(counts.judge(32767), Quality::over_range);
    EXPECT_EQ((Scaling{counts.scale, Interval{0, 32511}}.judge(30000)), Quality::good);
    EXPECT_EQ((Scaling{{}, Interval{0, 10}}.judge(11)), Quality::over_range);
    EXPECT_EQ(Scaling{}.judge(1e30), Quality::good);
}

TEST(Scaling, IsLinearEitherWayRoundAndKeepsOutputsInRange) {
    const Scaling reversed{.scale = {{20, 4, 0, 100}}};
    EXPECT_EQ(reversed.to_engineering(8), 75);
    EXPECT_EQ(reversed.to_raw(75), 8);
    EXPECT_EQ(reversed.to_raw(-5), 20);
    EXPECT_EQ(reversed.to_raw(900), 4);
    EXPECT_EQ(reversed.judge(2), Quality::broken_wire);
}

TEST(Merging, JoinsAcrossGapsUpToItsLimits) {
    using modbus::Range;
    constexpr auto input = modbus::Table::input;
    const auto merged = [](const std::vector<Range>& ranges, modbus::MergeLimits limits) {
        std::vector<Range> requests;
        std::ranges::transform(merge_requests(ranges, limits), std::back_inserter(requests),
                               &modbus::MergedRequest::range);
        return requests;
    };
    const std::vector<Range> ranges{{input, 5, 2}, {input, 0, 2}, {input, 2, 1}};
    EXPECT_THAT(merged(ranges, {1, 125, false}), testing::ElementsAre(Range{input, 0, 3}, Range{input, 5, 2}));
    EXPECT_THAT(merged(ranges, {2, 125, false}), testing::ElementsAre(Range{input, 0, 7}));
    EXPECT_THAT(merged(ranges, {2, 6, false}), testing::ElementsAre(Range{input, 0, 3}, Range{input, 5, 2}));
}

TEST(Merging, CoversEveryPointWithinTheProtocolsLimits) {
    std::mt19937 random(4);
    const auto below = [&](std::uint32_t end) { return static_cast<std::uint32_t>(random() % end); };
    for (int round = 0; round < 100; ++round) {
        std::vector<modbus::Range> ranges(1 + below(600));
        for (modbus::Range& range : ranges) {
            range = {static_cast<modbus::Table>(below(4)), 60000 + below(5000), 1U << below(3)};
        }
        const modbus::MergeLimits limits{below(200), 4 + below(3000), round % 2 == 0};
        std::size_t covered = 0;
        for (const auto& [request, members] : merge_requests(ranges, limits)) {
            const std::uint32_t protocol = modbus::holds_bits(request.table)
                                               ? std::array{2000U, 1968U}[round % 2 == 0 ? 1 : 0]
                                               : std::array{125U, 123U}[round % 2 == 0 ? 1 : 0];
            ASSERT_LE(request.count, std::min(limits.max_size, protocol));
            covered += std::ranges::count_if(members, [&, &outer = request](std::size_t i) {
                return ranges[i].table == outer.table && ranges[i].address >= outer.address &&
                       ranges[i].end() <= outer.end();
            });
        }
        ASSERT_EQ(covered, ranges.size());
    }
}

TEST(SimulatedDevices, HaveGoodInputsThatATestCanSpoil) {
    Simulation sim(example("remote_controller.yaml"));
    EXPECT_NEAR(sim.until(30s)["PV"], 60, 0.01);
    EXPECT_EQ(sim["sys.rack.state"], 1);
    EXPECT_EQ(sim.set("PV.GOOD", 0).until(31s)["tic.pi.MA_O"], 0);
}

TEST(DeviceInputs, CannotBeWrittenFromOutsideOnThePlant) {
    const Application application = load(example("remote_controller.yaml"), Mode::plant).application;
    EXPECT_EQ(point(application, "PV").locked, "device rack feeds it");
    EXPECT_FALSE(point(application, "PV.GOOD").writable());
}

}  // namespace
}  // namespace takt::field::field_test
