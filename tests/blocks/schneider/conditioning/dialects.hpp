#pragma once

#include <gtest/gtest.h>

#include <string>

#include "tests/blocks/rig.hpp"

namespace takt {

/// How a family spells the pins of its dynamic elements, so that one test serves a block and its siblings.
struct Dialect {
    std::string_view x, y, manual, manual_value, halt, low, high, qmin, qmax;
    /// What stands before the name of a parameter.
    std::string_view prefix;
};

constexpr Dialect conditioning_pins{"IN", "OUT", "TR_S", "TR_I", "", "OUT_MIN", "OUT_MAX", "QMIN", "QMAX", ""};
constexpr Dialect clc_pins{"X", "Y", "MAN", "YMAN", "HALT", "YMIN", "YMAX", "QMIN", "QMAX", ""};
constexpr Dialect clc_pro_pins{"X", "Y", "MODE.man", "YMAN", "MODE.halt", "PARA.ymin", "PARA.ymax", "", "", "PARA."};

struct Sibling {
    std::string_view name;
    Dialect pins;

    friend std::ostream& operator<<(std::ostream& out, const Sibling& sibling) { return out << sibling.name; }
};

class SiblingTest : public testing::TestWithParam<Sibling> {
protected:
    void tune(std::initializer_list<PinValue> parameters) {
        for (const PinValue& parameter : parameters) {
            block.set(std::string(pins.prefix).append(parameter.pin), parameter.value);
        }
    }

    /// The output after a run with this input.
    double feed(double x, Time dt = 10ms) { return block.set(pins.x, x).run(dt)[pins.y]; }

    /// The output after one run in manual or tracking, which then ends.
    double impose(double y) {
        block.set({{pins.manual, true}, {pins.manual_value, y}}).run();
        return block.set(pins.manual, false)[pins.y];
    }

    const Dialect pins = GetParam().pins;
    Rig block{GetParam().name};
};

}  // namespace takt
