#pragma once

#include "io/field/device.hpp"

namespace takt::field {

/// Notes which BOOL outputs of a device may drive one thing in opposite ways: those that come from different outputs of
/// one block, such as RAISE and LOWER of a SERVO, directly or through variables and logic.
void find_opposites(std::vector<Channel>& outputs, const Symbols& symbols);

}  // namespace takt::field
