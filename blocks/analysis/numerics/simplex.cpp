#include "blocks/analysis/numerics/simplex.hpp"

#include <algorithm>
#include <utility>

namespace takt::tuning {

void Simplex::start(const Point& from, double size, std::size_t dimensions) noexcept {
    *this = {};
    dimensions_ = static_cast<Usint>(dimensions);
    trial_ = from;
    set_corner(0, from);
    for (std::size_t axis = 0; axis < dimensions; ++axis) {
        Point moved = from;
        moved[axis] += size;
        set_corner(axis + 1, moved);
    }
}

void Simplex::tell(double value) noexcept {
    if (move_ == measuring) {
        values_[measured_++] = value;
        if (measured_ <= dimensions_) {
            trial_ = corner(measured_);
        } else {
            reflect();
        }
    } else if (move_ == reflecting) {
        reflected_value_ = value;
        if (value < values_[0]) {
            move_ = expanding;
            trial_ = toward_worst(-2);
        } else if (value < values_[dimensions_ - 1]) {
            replace_worst(trial_, value);
        } else {
            move_ = contracting;
            trial_ = toward_worst(value < values_[dimensions_] ? -0.5 : 0.5);
        }
    } else if (value < std::min(reflected_value_, values_[dimensions_])) {
        replace_worst(trial_, value);
    } else if (move_ == expanding) {
        replace_worst(toward_worst(-1), reflected_value_);
    } else {
        shrink();
    }
}

bool Simplex::is_flat(double tolerance) const noexcept {
    return move_ == reflecting && values_[dimensions_] - values_[0] <= tolerance * values_[0];
}

Simplex::Point Simplex::corner(std::size_t index) const noexcept {
    Point point;
    std::copy_n(&corners_[index * most_dimensions], most_dimensions, point.begin());
    return point;
}

void Simplex::set_corner(std::size_t index, const Point& point) noexcept {
    std::ranges::copy(point, &corners_[index * most_dimensions]);
}

Simplex::Point Simplex::toward_worst(double share) const noexcept {
    Point point = corner(dimensions_);
    for (std::size_t axis = 0; axis < dimensions_; ++axis) {
        double centre = 0;
        for (std::size_t i = 0; i < dimensions_; ++i) {
            centre += corners_[i * most_dimensions + axis] / dimensions_;
        }
        point[axis] = centre + share * (point[axis] - centre);
    }
    return point;
}

void Simplex::replace_worst(const Point& point, double value) noexcept {
    set_corner(dimensions_, point);
    values_[dimensions_] = value;
    reflect();
}

void Simplex::reflect() noexcept {
    for (std::size_t sorted = 1; sorted <= dimensions_; ++sorted) {
        for (std::size_t i = sorted; i > 0 && values_[i] < values_[i - 1]; --i) {
            const Point better = corner(i);
            set_corner(i, corner(i - 1));
            set_corner(i - 1, better);
            std::swap(values_[i], values_[i - 1]);
        }
    }
    move_ = reflecting;
    trial_ = toward_worst(-1);
}

void Simplex::shrink() noexcept {
    for (std::size_t i = most_dimensions; i < corners_.size(); ++i) {
        corners_[i] = (corners_[i] + corners_[i % most_dimensions]) / 2;
    }
    move_ = measuring;
    measured_ = 1;
    trial_ = corner(1);
}

}  // namespace takt::tuning
