#pragma once

/// The structures through which the `devices` section and the analog I/O blocks meet.

#include "blocks/core/declaration.hpp"

namespace takt {

struct AnlIn {
    Real raw, raw_min, raw_max, phys_min, phys_max;
    Bool good, sq_root;

    static constexpr Declaration declaration{
        "ANL_IN",
        member("raw", &AnlIn::raw, "The last good reading"),
        member("raw_min", &AnlIn::raw_min, "Reading at 0 %"),
        member("raw_max", &AnlIn::raw_max, "Reading at 100 %").initially(27648),
        member("phys_min", &AnlIn::phys_min, "Physical value at 0 %"),
        member("phys_max", &AnlIn::phys_max, "Physical value at 100 %").initially(100),
        member("good", &AnlIn::good, "The reading is fresh and within its valid range").initially(true),
        member("sq_root", &AnlIn::sq_root, "Take the square root of the signal"),
    };
};

struct AnlOut {
    Real raw, raw_min, raw_max;
    Bool sq_root;

    static constexpr Declaration declaration{
        "ANL_OUT",
        member("raw", &AnlOut::raw, "What is sent to the device"),
        member("raw_min", &AnlOut::raw_min, "Raw value at 0 %"),
        member("raw_max", &AnlOut::raw_max, "Raw value at 100 %").initially(27648),
        member("sq_root", &AnlOut::sq_root, "Send the square root of the signal"),
    };
};

/// `sys.rack1.state` and its siblings. The counts wrap round.
struct DevicePoints {
    enum State : std::uint8_t { starting, ok, degraded, failed };

    Time round_trip, round_trip_max;
    Udint polls, errors, timeouts;
    Uint state;
    Bool inputs_ok, outputs_ok;

    static constexpr Declaration declaration{
        "DEVICE",
        member("state", &DevicePoints::state, "0 starting, 1 ok, 2 some requests refused, 3 failed"),
        member("inputs_ok", &DevicePoints::inputs_ok, "The last poll read every input"),
        member("outputs_ok", &DevicePoints::outputs_ok, "The last poll wrote every output that was due"),
        member("polls", &DevicePoints::polls, "Polls that the device answered"),
        member("errors", &DevicePoints::errors, "Attempts that failed or were partly refused"),
        member("timeouts", &DevicePoints::timeouts, "Those of them that got no answer"),
        member("round_trip", &DevicePoints::round_trip, "Length of the last answered poll"),
        member("round_trip_max", &DevicePoints::round_trip_max, "Length of the longest"),
    };
};

}  // namespace takt
