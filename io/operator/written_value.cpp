#include "io/operator/written_value.hpp"

#include <fmt/format.h>

#include <limits>

#include "blocks/core/names.hpp"

namespace takt {

std::optional<Value> non_finite_value(std::string_view text, Type type) {
    if (!is_real(type)) {
        return std::nullopt;
    }
    const Number sign = text.starts_with('-') ? -1 : 1;
    text.remove_prefix(text.find_first_of("+-") == 0 ? 1 : 0);
    if (same_name(text, "inf") || same_name(text, "infinity")) {
        return Value::nearest(type, sign * std::numeric_limits<Number>::infinity());
    }
    return same_name(text, "nan") ? Value::nearest(type, std::numeric_limits<Number>::quiet_NaN()) : std::nullopt;
}

bool check_writable(const Point& point, Position at, Diagnostics& diagnostics) {
    if (!point.writable()) {
        diagnostics.error(at, fmt::format("{} cannot be written: {}", point.name, point.locked),
                          "write a variable that no output writes, an in-out, or an input without a wire");
    }
    return point.writable();
}

bool check_limits(const Point& point, Value value, const Name& text, Diagnostics& diagnostics) {
    if (!point.admits(value)) {
        diagnostics.error(text.at, fmt::format("{} is outside the limits of {}", text.value, point.name),
                          fmt::format("it may be from {} to {}", to_decimal(point.min.value_or(lowest(point.type))),
                                      to_decimal(point.max.value_or(highest(point.type)))));
    }
    return point.admits(value);
}

}  // namespace takt
