#include <gmock/gmock.h>

#include "tests/support/simulation.hpp"

namespace takt::points_test {
namespace {

const std::string loop = R"(
variables:
  SP: {type: REAL, min: 0, max: 90}
  PV: REAL
  OUT: {type: REAL, max: 80}
  FLAGS: WORD
  LEVEL: {type: INT, max: 5}
programs:
  slow:
    blocks:
      pi: {type: PI_B, SP: SP, PV: PV, PARA: {kp: 2}, OUT: OUT}
      lag: {type: LAG, X: OUT, Y: PV}
  fast:
    task: FAST
    blocks: {copy: {type: MOVE, IN: SP}})";

TEST(Points, OnlyThoseThatNothingElseWritesAreWritable) {
    const Application application = load(loop).application;
    for (const char* name :
         {"SP", "OUT", "slow.pi.OUT", "slow.pi.PARA.kp", "slow.pi.PARA.ti", "slow.pi.EN", "FLAGS.3"}) {
        EXPECT_TRUE(point(application, name).writable()) << name;
    }
    for (const char* name :
         {"PV", "slow.pi.SP", "slow.pi.DEV", "slow.pi.STATUS.6", "sys.MAST.overruns", "sys.state", "LEVEL.7"}) {
        EXPECT_FALSE(point(application, name).writable()) << name;
    }
}

TEST(Points, AnInOutIsItsVariableWithItsLimits) {
    Simulation sim(loop);
    const Point out = point(sim.plc.application(), "slow.pi.OUT");
    EXPECT_TRUE(out.admits(Value(80.0F)));
    EXPECT_FALSE(out.admits(Value(80.5F)));
    EXPECT_EQ(sim.set("slow.pi.OUT", 33).until(0s)["OUT"], 33);
}

class Access : public testing::Test {
protected:
    double read(PointAccess::Watched watched) {
        return static_cast<double>(sim.points.read({&watched, 1})[0].number());
    }
    PointAccess::Watched watch(const std::string& name) { return sim.points.watch(point(sim.plc.application(), name)); }

    PointAccess::Ticket write(const std::string& name, Value value) {
        const Point target = point(sim.plc.application(), name);
        return sim.points.write(std::array{PointAccess::Write{&target, value}});
    }

    Simulation sim{loop};
};

TEST_F(Access, AWriteLandsWhenEveryReadingTaskHasScanned) {
    sim.until(0s);
    const auto ticket = write("SP", Value(50.0F));
    EXPECT_EQ(sim.until(5ms)["fast.copy.OUT"], 50);
    EXPECT_FALSE(sim.points.has_landed(ticket));
    EXPECT_EQ(sim.until(20ms)["slow.pi.SP"], 50);
    EXPECT_TRUE(sim.points.has_landed(ticket));
}

TEST_F(Access, AReadShowsAWriteOnceItIsPromisedAndUntilTheProgramChangesIt) {
    const auto out = watch("OUT");
    sim.until(0s);
    const auto ticket = write("OUT", Value(-7.0F));
    EXPECT_EQ(read(out), 0);
    sim.points.promise(ticket);
    EXPECT_EQ(read(out), -7);
    sim.until(20ms);
    EXPECT_EQ(read(out), 0) << "PI_B limits OUT in manual";
}

TEST_F(Access, AWriteIsTakenOnlyOnce) {
    write("OUT", Value(-7.0F));
    sim.until(0s);
    write("slow.pi.PARA.kp", Value(1.0F));
    sim.set("slow.pi.TR_S", 1).set("slow.pi.TR_I", 9).until(20ms).set("slow.pi.TR_S", 0).until(40ms);
    EXPECT_EQ(sim["OUT"], 9);
}

TEST_F(Access, WritesToBitsAndTheirWordApplyInOrder) {
    const auto flags = watch("FLAGS");
    for (const auto& [name, value] : {std::pair{"FLAGS.0", Value(true)},
                                      {"FLAGS", Value(Word{0xF0})},
                                      {"FLAGS.1", Value(true)},
                                      {"FLAGS.4", Value(false)},
                                      {"FLAGS.1", Value(true)}}) {
        sim.points.promise(write(name, value));
    }
    EXPECT_EQ(read(flags), 0xE2);
    EXPECT_EQ(sim.until(0s)["FLAGS"], 0xE2);
}

TEST_F(Access, WritesDoNotPileUpForATaskThatDoesNotScan) {
    for (int i = 1; i <= 1000; ++i) {
        sim.points.promise(write("slow.pi.PARA.kp", Value(static_cast<Real>(i))));
    }
    auto& mailbox = sim.plc.task(0).mailbox();
    ASSERT_TRUE(mailbox.refresh());
    EXPECT_LE(mailbox.front().writes.size(), 2);
    EXPECT_EQ(mailbox.front().writes.back().bits, Value(1000.0F).bits());
}

}  // namespace
}  // namespace takt::points_test
