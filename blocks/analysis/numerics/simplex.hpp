#pragma once

#include <array>

#include "blocks/core/declaration.hpp"

namespace takt::tuning {

/// Nelder and Mead's search for a minimum, in up to three dimensions. The caller evaluates `point()`, and gives the
/// value to `tell`. It needs no derivatives, which a delay on sampled data lacks.
class Simplex {
public:
    static constexpr std::size_t most_dimensions = 3;
    using Point = std::array<double, most_dimensions>;

    /// The first simplex has a corner at `from`, and edges of `size` along the first `dimensions` axes.
    void start(const Point& from, double size, std::size_t dimensions) noexcept;

    const Point& point() const noexcept { return trial_; }
    void tell(double value) noexcept;

    /// Whether the values at all corners are within this share of the least.
    bool is_flat(double tolerance) const noexcept;

private:
    enum Move : Usint { measuring, reflecting, expanding, contracting };

    Point corner(std::size_t index) const noexcept;
    void set_corner(std::size_t index, const Point& point) noexcept;
    /// On the line from the centre of the other corners (0) through the worst one (1).
    Point toward_worst(double share) const noexcept;
    void replace_worst(const Point& point, double value) noexcept;
    void reflect() noexcept;
    void shrink() noexcept;

    /// Best first, except while measuring.
    std::array<Lreal, (most_dimensions + 1) * most_dimensions> corners_{};
    std::array<Lreal, most_dimensions + 1> values_{};
    Point trial_{};
    Lreal reflected_value_ = 0;
    Usint dimensions_ = 0;
    Usint measured_ = 0;
    Usint move_ = measuring;

public:
    static constexpr Declaration declaration{
        "Simplex",
        member("corners", &Simplex::corners_),
        member("values", &Simplex::values_),
        member("trial", &Simplex::trial_),
        member("reflected_value", &Simplex::reflected_value_),
        member("dimensions", &Simplex::dimensions_),
        member("measured", &Simplex::measured_),
        member("move", &Simplex::move_),
    };
};

}  // namespace takt::tuning
