#include "io/web/api/json.hpp"

#include <cmath>

#include "io/web/http/message.hpp"
#include "runtime/clock/realtime.hpp"
#include "runtime/description/number_text.hpp"

namespace takt::web {

Json json_of(const std::optional<Value>& value) {
    if (!value) {
        return nullptr;
    }
    if (value->type() == Type::BOOL) {
        return value->as<Bool>();
    }
    if (value->type() == Type::TIME) {
        return to_seconds(value->as<Time>());
    }
    const Number number = value->number();
    if (!is_real(value->type())) {
        return std::abs(number) <= 0x1p53L ? Json(static_cast<Lint>(number)) : Json(to_decimal(*value));
    }
    if (std::isnan(number)) {
        return "NaN";
    }
    if (std::isinf(number)) {
        return number > 0 ? "Infinity" : "-Infinity";
    }
    // By way of its shortest digits, so that the REAL 0.1 does not become 0.10000000149.
    return number_from<double>(to_decimal(*value)).value_or(static_cast<double>(number));
}

Time calendar_offset() { return std::chrono::system_clock::now().time_since_epoch() - monotonic_now(); }

Lint milliseconds_of(Time time) { return std::chrono::round<std::chrono::milliseconds>(time).count(); }

std::string text_of(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

Json parse_object(std::string_view text) {
    const auto check_depth = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        if (depth > 8) {
            throw Failure(400, "the JSON is nested too deeply");
        }
        return true;
    };
    Json json = Json::parse(text, check_depth, false);
    if (!json.is_object()) {
        throw Failure(400, "this is not a JSON object");
    }
    return json;
}

}  // namespace takt::web
