#pragma once

/// The well-known tuning rules. The model's gain must not be 0.

#include "blocks/analysis/models/model.hpp"

namespace takt::tuning {

/// Skogestad's half rule: a model with one lag, or an integrator with none.
Model first_order_equivalent(const Model& model) noexcept;

/// Skogestad's rule, with a closed-loop time constant equal to the delay. It has a td only for a second lag.
Pid simc(const Model& model, Terms terms) noexcept;

/// Astrom and Hagglund's rule, which aims at an Ms of 1.4.
Pid amigo(const Model& model, Terms terms) noexcept;

/// Lambda tuning, with a closed-loop time constant of the lag or three delays, whichever is longer.
Pid lambda(const Model& model, Terms terms) noexcept;

/// Ziegler and Nichols's rule, from the ultimate gain and period.
Pid ziegler_nichols(const Model& model, Terms terms) noexcept;

}  // namespace takt::tuning
