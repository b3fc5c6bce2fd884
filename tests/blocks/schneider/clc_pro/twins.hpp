#pragma once

#include <gtest/gtest.h>

#include <vector>

#include "tests/blocks/contract.hpp"
#include "tests/blocks/random_inputs.hpp"

namespace takt {

/// An input under its names in two blocks, with the range of its values: seconds for a TIME, and for a BOOL the
/// chance of true as `high`.
struct TwinInput {
    std::string_view name, twin_name;
    double low, high;
};

/// Expects two blocks that get the same random inputs to give the same outputs.
inline void expect_twins(Rig block, Rig twin, const std::vector<TwinInput>& inputs,
                         const std::vector<std::string_view>& outputs) {
    RandomInputs random(1);
    const auto draw = [&](const TwinInput& input) -> Given {
        switch (block.value(input.name).type()) {
            case Type::BOOL: return random.chance(input.high);
            case Type::TIME: return as_time(random.between(input.low, input.high));
            default: return random.between(input.low, input.high);
        }
    };
    for (int scan = 0; scan < 2000; ++scan) {
        for (const TwinInput& input : inputs) {
            if (scan == 0 || random.chance(0.05)) {
                const Given value = draw(input);
                block.set(input.name, value);
                twin.set(input.twin_name, value);
            }
        }
        const Time dt = random.dt();
        block.run(dt);
        twin.run(dt);
        for (const std::string_view output : outputs) {
            ASSERT_EQ(block[output], twin[output]) << output << " at scan " << scan;
        }
    }
}

/// The contract of a controller whose pins are named as PID's.
inline Contract pid_contract(std::vector<PinValue> tuning) {
    return {
        .limits = {{"Y", "PARA.ymin", "PARA.ymax"}},
        .bumpless = Bumpless{std::move(tuning), {{"MODE.man", true}}, {{"MODE.man", false}}, "PV", "SP", "YMAN", "Y"},
    };
}

}  // namespace takt
