#pragma once

/// What the properties in core/properties_test.cpp need to know of a block beyond its declaration.
/// A block's test file states it, as `const bool stated = state_contract("PID", {...});`.

#include <functional>
#include <optional>
#include <string_view>
#include <vector>

#include "tests/blocks/rig.hpp"

namespace takt {

/// After a run without an error, `output` lies between the pins `low` and `high`, in whichever order they are.
struct Limit {
    std::string_view output;
    std::string_view low;
    std::string_view high;
    /// In which modes the limit applies; all, if empty.
    std::function<bool(const Rig&)> when;
};

/// How to take a controller to manual and back. Its output then goes on from where the operator left it.
struct Bumpless {
    /// With an integral time of a minute or more, a gain of at most 5, and output limits of 0 and 100.
    std::vector<PinValue> tuning;
    std::vector<PinValue> manual;
    std::vector<PinValue> automatic;
    std::string_view pv;
    std::string_view sp;
    /// The pin that the operator sets in manual.
    std::string_view manual_value;
    std::string_view output;
    /// The pins' value for 1 %.
    double percent = 1;
};

struct Contract {
    std::vector<Limit> limits;
    /// A limit that is not simply two pins.
    std::function<bool(const Rig&)> invariant;
    std::optional<Bumpless> bumpless;
    /// Inputs that give no error, where neither the defaults nor 1 on every input do.
    std::vector<PinValue> good;
};

bool state_contract(std::string_view block, Contract contract);
const Contract& contract_of(std::string_view block);

}  // namespace takt
