#pragma once

#include "blocks/core/declaration.hpp"

namespace takt {

/// The digits that a REAL pin cannot show. Near 50 a REAL moves in steps of 4e-6, and would drop the smaller
/// increments of a slow integrator or filter.
class FineReal {
public:
    /// The exact value behind `pin`, or `pin` itself if something else has changed it.
    double behind(Real pin) const noexcept { return static_cast<Real>(value_) == pin ? value_ : pin; }

    double value() const noexcept { return value_; }

    /// Keeps `value`, and returns what the pin shows of it.
    Real keep(double value) noexcept {
        value_ = value;
        return static_cast<Real>(value);
    }

private:
    double value_ = 0;

public:
    static constexpr Declaration declaration{
        "FineReal",
        member("value", &FineReal::value_),
    };
};

}  // namespace takt
