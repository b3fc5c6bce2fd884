#pragma once

/// The loops of loops.hpp as bare scalar code, to measure the scan against.

#include <algorithm>

#include "tests/bench/loops.hpp"

namespace takt {

/// One loop as it would be written by hand: a fixed dt, coefficients worked out once, and no modes or checks.
struct BareLoop {
    static constexpr double dt = 0.01;

    double gain = 2, integral_gain = 2 * dt / 4 / 2, derivative_gain = 0.1 * 2 / (dt + 0.05),
           derivative_decay = 0.05 / (dt + 0.05);
    double ymin = 0, ymax = 100, lag_share = dt / (2 + dt);
    float sp = 0, pv = 0, trip = trip_level, x_old = 0;
    double yi = 0, yd = 0, error_old = 0, lagged = 0;
    int preset = 10, scans_high = 0;

    /// What the first scan does, with its dt of 0.
    explicit BareLoop(int setpoint) : sp(static_cast<float>(setpoint)), error_old(setpoint) {
        x_old = static_cast<float>(std::min(gain * sp, ymax));
        yi = x_old - gain * sp;
    }

    void scan() {
        const double error = double{sp} - pv;
        const double yp = gain * error;
        yi = std::clamp(yi + integral_gain * (error + error_old), ymin - yp, ymax - yp);
        yd = derivative_decay * yd + derivative_gain * (error - error_old);
        error_old = error;
        const auto y = static_cast<float>(std::clamp(yp + yi + yd, ymin, ymax));
        scans_high = pv > trip ? std::min(scans_high + 1, preset + 1) : 0;
        const float x = scans_high > preset ? 0 : y;
        lagged += lag_share * ((double{x} + x_old) / 2 - lagged);
        x_old = x;
        pv = static_cast<float>(lagged);
    }
};

/// The least that could be called such a loop: single precision, and a PID without limits or anti-windup.
struct MinimalLoop {
    float gain = 2, integral_gain = 0.005F, derivative_gain = 20, lag_share = 0.005F;
    float sp, pv = 0, trip = trip_level, integral = 0, error_old = 0;
    int preset = 10, scans_high = 0;

    explicit MinimalLoop(int setpoint) : sp(static_cast<float>(setpoint)) {}

    void scan() {
        const float error = sp - pv;
        integral += integral_gain * error;
        const float y = gain * error + integral + derivative_gain * (error - error_old);
        error_old = error;
        scans_high = pv > trip ? scans_high + 1 : 0;
        pv += lag_share * ((scans_high > preset ? 0 : y) - pv);
    }
};

/// A cascade with its two processes and its deviation alarm.
struct BareCascade {
    static constexpr double dt = 0.01;

    struct Controller {
        double kp, integral_gain, derivative_gain, derivative_decay, low = 0, high = 100;
        double out = 0, dev_old = 0, pv_old = 0, derivative = 0;

        Controller(double gain, double ti, double td)
            : kp(gain),
              integral_gain(gain * dt / ti),
              derivative_gain(td * gain * 10 / (10 * dt + td)),
              derivative_decay(td / (10 * dt + td)) {}

        float step(float setpoint, float measured) {
            const double dev = double{measured} - setpoint;
            const double next = derivative_decay * derivative + derivative_gain * (measured - pv_old);
            out = std::clamp(out - (kp * (dev - dev_old) + integral_gain * dev + next - derivative), low, high);
            derivative = next;
            dev_old = dev;
            pv_old = measured;
            return static_cast<float>(out);
        }
    };

    struct Lag {
        double share, y = 0, x_old = 0;

        float step(float x) {
            y += share * ((x + x_old) / 2 - y);
            x_old = x;
            return static_cast<float>(y);
        }
    };

    Controller outer{1.5, 4, 0.2}, inner{2, 1, 0};
    Lag valve{dt / (0.5 + dt)}, vessel{dt / (3 + dt)};
    float sp, pv = 0, flow = 0, band = 10;
    int preset = 100, scans_off = 0;
    bool alarm = false;

    explicit BareCascade(int setpoint) : sp(static_cast<float>(setpoint)) { outer.dev_old = -sp; }

    void scan() {
        const float opening = inner.step(outer.step(sp, pv), flow);
        scans_off = std::abs(sp - pv) > band ? std::min(scans_off + 1, preset + 1) : 0;
        alarm = scans_off > preset;
        flow = valve.step(opening);
        pv = vessel.step(flow);
    }
};

}  // namespace takt
