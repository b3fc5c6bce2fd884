/// Faceplates, from the declarations to the points of a loop file, and the history of those points.

#include "io/web/plant/plant.hpp"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "blocks/core/names.hpp"
#include "io/web/plant/history.hpp"
#include "tests/support/loading.hpp"

namespace takt::web::plant_test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Plant plant_of(const std::string& yaml) { return {std::make_shared<Generation>(load(yaml).application), "epoch"}; }

Controls controls_of_loop(const Plant& plant, std::size_t index) {
    const Plant::Loop& loop = plant.loops().at(index);
    return controls_of(plant.application(), loop.block, loop.helpers.station);
}

/// Each as `manual: p.pi.MAN_AUTO=0`.
std::vector<std::string> modes_in(const Controls& controls) {
    std::vector<std::string> modes;
    for (const Controls::Mode& mode : controls.modes) {
        modes.push_back(std::string(mode.name) + ":");
        for (const auto& [point, value] : mode.writes) {
            modes.back() += " " + point.name + (value ? "=1" : "=0");
        }
    }
    return modes;
}

const Field* pin_named(const BlockType& type, std::string_view name) {
    const std::size_t dot = name.find('.');
    const Field* pin = find_named(type.pins(), name.substr(0, dot));
    return pin == nullptr || dot == std::string_view::npos ? pin : find_named(pin->members, name.substr(dot + 1));
}

TEST(Faceplate, EachRoleNamesARealPin) {
    for (const BlockType& type : test_catalogue().types()) {
        if (type.faceplate == nullptr) {
            continue;
        }
        const auto check = [&](std::string_view name, bool is_written, bool is_switch) {
            const Field* pin = pin_named(type, name);
            EXPECT_TRUE(name.empty() ||
                        (pin != nullptr && !pin->is_structure() && (!is_written || pin->role != Role::output) &&
                         (!is_switch || pin->type() == Type::BOOL)))
                << type.name << " " << name;
        };
        for (const PinRole& role : pin_roles) {
            check(type.faceplate->*role.pin, role.use == PinRole::operation, false);
        }
        for (const Faceplate::Mode& mode : type.faceplate->modes) {
            check(mode.pin, mode.chosen_by.empty(), true);
            check(mode.chosen_by, true, true);
        }
        for (const auto& [output, input, is_overridden] : type.faceplate->passes) {
            check(output, false, false);
            check(input, true, false);
        }
    }
}

TEST(Faceplate, NoControllerLacksOne) {
    for (const BlockType& type : test_catalogue().types()) {
        const auto reads = [&](std::initializer_list<std::string_view> names) {
            return std::ranges::any_of(names, [&](std::string_view name) {
                const Field* pin = pin_named(type, name);
                return pin != nullptr && pin->role != Role::output;
            });
        };
        if (type.name != "SP_SEL" && reads({"PV", "PV_IN", "ACTUAL"}) &&
            reads({"SP", "SP_INT", "PARA.SP", "SET_POINT"})) {
            EXPECT_NE(type.faceplate, nullptr) << type.name;
        }
        if (const Faceplate* roles = type.faceplate; roles != nullptr && roles->kind == Faceplate::Kind::controller) {
            EXPECT_FALSE(roles->pv.empty() || roles->sp.empty() || (roles->out.empty() && roles->raise.empty()))
                << type.name;
            const Plant plant = plant_of("programs: {p: {blocks: {c: {type: " + std::string(type.name) + "}}}}");
            EXPECT_TRUE(controls_of_loop(plant, 0).roles["sp"].write.writable()) << type.name;
        }
    }
}

TEST(Faceplate, AWriteFollowsTheWiresOutOfInstances) {
    const Plant plant = plant_of(R"(
function_blocks:
  LOOP:
    inputs: {SP: REAL, AUTO: BOOL, KP: {type: REAL, init: 1, max: 50}}
    outputs: {OUT: REAL}
    blocks:
      pid: {type: PIDFF, SP: SP, MAN_AUTO: AUTO, PARA: {kp: KP, ti: T#2s + T#1s}, OUT: OUT}
variables: {SP: {type: REAL, max: 80, unit: bar}, HAND: BOOL, VALVE: {type: REAL, unit: '%'}}
programs: {p: {blocks: {tic: {type: LOOP, comment: Header, SP: SP, AUTO: NOT HAND, OUT: VALVE}}}})");
    Controls controls = controls_of_loop(plant, 0);
    EXPECT_EQ(controls.roles["sp"].write.name, "SP");
    EXPECT_EQ(controls.roles["sp"].write.max, Value(80.0F));
    EXPECT_EQ(controls.roles["pv"].unit, "bar");
    EXPECT_EQ(controls.roles["kp"].write.name, "p.tic.KP");
    EXPECT_EQ(controls.roles["kp"].write.max, Value(50.0F));
    EXPECT_THAT(controls.roles["ti"].write.locked, HasSubstr("expression"));
    EXPECT_EQ(controls.roles["manual"].write.name, "VALVE");
    EXPECT_EQ(controls.roles["out"].unit, "%");
    EXPECT_THAT(modes_in(controls), ElementsAre("tracking:", "manual: HAND=1", "auto: HAND=0"));
    EXPECT_EQ(plant.loops()[0].comment, "Header");
}

TEST(Faceplate, TheSetpointOfAnInnerLoopBelongsToTheOuterOne) {
    const Plant plant = plant_of(R"(
variables: {INNER_SP: REAL}
programs:
  p:
    blocks:
      outer: {type: PI_B, OUT: INNER_SP}
      inner: {type: PID, SP: INNER_SP})");
    EXPECT_THAT(controls_of_loop(plant, 0).roles["manual"].write.locked, IsEmpty());
    EXPECT_EQ(controls_of_loop(plant, 1).roles["sp"].write.locked, "it is the output of p.outer");
    EXPECT_THAT(modes_in(controls_of_loop(plant, 1)),
                ElementsAre("manual: p.inner.MODE.man=1", "halt: p.inner.MODE.man=0 p.inner.MODE.halt=1",
                            "auto: p.inner.MODE.man=0 p.inner.MODE.halt=0"));
}

TEST(Faceplate, AManualStationLendsItsModeAndOutput) {
    const Plant plant = plant_of(R"(
variables: {IN_AUTO: BOOL, VALVE: REAL}
programs:
  p:
    blocks:
      pi: {type: PI_B, MAN_AUTO: IN_AUTO}
      ms: {type: MS, IN: pi.OUT, MA_O: IN_AUTO, OUT: VALVE})");
    Controls controls = controls_of_loop(plant, 0);
    EXPECT_EQ(controls.roles["manual"].write.name, "VALVE");
    EXPECT_THAT(modes_in(controls), testing::IsSupersetOf({"manual: p.ms.MAN_AUTO=0", "auto: p.ms.MAN_AUTO=1"}));
}

TEST(Faceplate, TunersAndMonitorsFindTheirControllersAndPassWritesOn) {
    const Plant plant = plant_of(R"(
variables: {SP: REAL, PV1: REAL, PV2: REAL, OUT1: REAL, OUT2: REAL, PARA: Para_PI_B, HAND: BOOL, BY_HAND: REAL}
programs:
  p:
    blocks:
      steps: {type: AUTOTUNE, PV: PV1, SP: SP, RCPY: OUT1, PARA_C: PARA}
      relay: {type: RELAY_TUNE, PV: PV2, OUT: OUT2, TR_S: HAND, TR_I: BY_HAND}
      one: {type: PI_B, PV: steps.PV_O, SP: steps.SP_O, TR_S: steps.TRS, TR_I: steps.TRI, PARA: PARA, OUT: OUT1}
      two: {type: CONT_C, PV_IN: PV2, SP_INT: SP, MAN_ON: relay.TRS, MAN: relay.TRI, LMN: OUT2}
      stray: {type: LOOP_MONITOR, SP: SP}
      watch: {type: LOOP_MONITOR, PV: PV2, SP: SP})");
    const auto name = [&](std::optional<std::uint32_t> block) {
        return block ? plant.symbols().blocks[*block].name : "";
    };
    EXPECT_EQ(name(plant.loops()[0].helpers.tuner), "steps");
    EXPECT_EQ(name(plant.loops()[0].helpers.monitor), "");
    EXPECT_EQ(name(plant.loops()[1].helpers.tuner), "relay");
    EXPECT_EQ(name(plant.loops()[1].helpers.monitor), "watch");

    Controls one = controls_of_loop(plant, 0);
    EXPECT_EQ(one.roles["sp"].write.name, "SP");
    EXPECT_EQ(one.roles["kp"].write.name, "PARA.kp");
    EXPECT_TRUE(one.roles["kp"].write.writable());
    Controls two = controls_of_loop(plant, 1);
    EXPECT_EQ(two.roles["manual"].write.name, "BY_HAND");
    EXPECT_THAT(modes_in(two), ElementsAre("reset:", "manual: HAND=1", "auto: HAND=0"));
    EXPECT_EQ(two.modes[1].when->point.name, "p.relay.TRS");
    EXPECT_EQ(plant.role_to_write(plant.point_named("HAND")), UserRole::plant_operator);
}

struct Recording {
    Recording(const std::string& yaml, const History::Limits& limits) : history(limits) { follow(yaml); }

    void follow(const std::string& yaml) {
        plant.emplace(plant_of(yaml + "\nprograms: {p: {blocks: {b: {type: LAG, X: A}}}}"));
        history.follow(plant->application(), plant->trended_points());
    }

    /// A sample in which this point has this value.
    void add(const std::string& name, Real value, bool is_stale = false) {
        Picture picture{.images = {plant->application().tasks[0].image}, .stale = is_stale ? 1U : 0U};
        Value(value).store(picture.images[0].data() + plant->point_named(name).cells[0].offset);
        history.add(now += 1s, picture);
    }

    /// With -1 for no value.
    std::vector<Real> of(const std::string& name) {
        const History::Table table = history.ask_for(std::array{plant->point_named(name)});
        std::vector<Real> values;
        for (const auto& value : table.values[0]) {
            values.push_back(value ? value->as<Real>() : -1);
        }
        EXPECT_EQ(table.times.size(), values.size());
        return values;
    }

    std::optional<Plant> plant;
    History history;
    Time now{};
};

TEST(History, KeepsWhatFitsAndFollowsPointsByName) {
    Recording recording("variables: {A: REAL}", {.bytes = 16, .least_samples = 2});
    for (const Real value : {1.0F, 2.0F, 3.0F, 4.0F, 5.0F}) {
        recording.add("A", value, value == 3);
    }
    EXPECT_THAT(recording.of("A"), ElementsAre(2, -1, 4, 5));

    recording.follow("variables: {NEW: REAL, A: REAL}");
    recording.add("A", 6);
    EXPECT_THAT(recording.of("A"), ElementsAre(5, 6));
    EXPECT_THAT(recording.of("NEW"), ElementsAre(0));
}

TEST(History, APointGainsOneOnceItIsAskedForUntilOthersPushItOut) {
    Recording recording("variables: {A: REAL}", {.most_asked = 2});
    recording.add("p.b.Y", 1);
    EXPECT_THAT(recording.of("p.b.Y"), IsEmpty());
    recording.add("p.b.Y", 2);
    EXPECT_THAT(recording.of("p.b.Y"), ElementsAre(2));

    recording.of("p.b.X");
    recording.of("p.b.GAIN");
    EXPECT_THAT(recording.of("p.b.Y"), IsEmpty());
    EXPECT_THAT(recording.of("A"), ElementsAre(0, 0));
}

}  // namespace
}  // namespace takt::web::plant_test
