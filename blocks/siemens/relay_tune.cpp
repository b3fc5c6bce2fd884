#include <array>
#include <utility>

#include "blocks/analysis/online/relay_design.hpp"
#include "blocks/analysis/online/relay_experiment.hpp"
#include "blocks/core/block.hpp"
#include "blocks/core/faceplate.hpp"
#include "blocks/core/interruption.hpp"

namespace takt {
namespace {

using tuning::RelayDesign;
using tuning::RelayExperiment;

/// The peak sensitivity at each SPEED.
constexpr std::array ms_at_speed{1.9, 1.6, 1.4, 1.25};
constexpr Real greatest_step = 0.4F;
/// The output needs this share of its scale on both sides.
constexpr double least_room = 0.01;
constexpr int design_steps_per_run = 4;

/// All that APPLY changes in a controller.
struct Settings {
    Time ti, td, td_lag;
    Real gain;
    Bool mix_par;

    bool operator==(const Settings&) const = default;

    static constexpr Declaration declaration{
        "Settings",
        member("gain", &Settings::gain),
        member("ti", &Settings::ti),
        member("td", &Settings::td),
        member("td_lag", &Settings::td_lag),
        member("mix_par", &Settings::mix_par),
    };
};

struct Scales {
    Real pv_min, pv_max, out_min, out_max;

    bool operator==(const Scales&) const = default;

    double pv_span() const noexcept { return double{pv_max} - pv_min; }
    double out_span() const noexcept { return double{out_max} - out_min; }

    static constexpr Declaration declaration{
        "Scales",
        member("pv_min", &Scales::pv_min),
        member("pv_max", &Scales::pv_max),
        member("out_min", &Scales::out_min),
        member("out_max", &Scales::out_max),
    };
};

struct InfoRelayTune {
    Time period, lag, lag2, delay, prev_ti, prev_td;
    Real gain, prev_gain;
    Bool integrating;

    static constexpr Declaration declaration{
        "Info_RELAY_TUNE",
        member("period", &InfoRelayTune::period, "Period of the test's last cycle"),
        member("gain", &InfoRelayTune::gain, "The model's gain, in PV for a unit of OUT; per second if it integrates"),
        member("lag", &InfoRelayTune::lag, "The model's longer lag"),
        member("lag2", &InfoRelayTune::lag2, "The model's shorter lag"),
        member("delay", &InfoRelayTune::delay, "The model's dead time"),
        member("integrating", &InfoRelayTune::integrating, "The model integrates: PV does not level off within a test"),
        member("prev_gain", &InfoRelayTune::prev_gain, "The GAIN to which PREV goes back"),
        member("prev_ti", &InfoRelayTune::prev_ti, "The TI to which PREV goes back"),
        member("prev_td", &InfoRelayTune::prev_td, "The TD to which PREV goes back"),
    };
};

/// To the microsecond, and at most ten years.
Time to_time(double seconds) noexcept {
    return std::chrono::round<std::chrono::microseconds>(std::chrono::duration<double>(std::min(seconds, 3e8)));
}

struct RelayTune {
    enum Phase : Usint { idle, listening, swinging, computing };
    enum Result : Usint {
        success,
        aborted,
        no_crossing,
        out_of_range,
        too_noisy,
        bad_configuration,
        numeric_error,
        in_manual,
        wrong_kind,
        poor_fit,
    };

    static constexpr Status::Bit small_deviation{8};
    static constexpr Status::Bit uneven_peaks{9};
    static constexpr Status::Bit small_peaks{10};
    static constexpr Status::Bit failed{11};

    Time wdog, ti, td, td_lag, at_ti, at_td;
    Real pv, sp, out, tr_i, pv_min, pv_max, out_min, out_max, hys, dev, first_step, step_max, gain;
    Real tri, rest, progress, at_gain, astep, ahys, kept_sp, pv_old;
    Uint speed, phase, result, runs_to_wait;
    Bool start, apply, prev, automatic, tr_s, rev_dir, mix_par, trs, running, done;
    Bool start_old, apply_old, prev_old, has_previous, holds_output, hands_back, is_negative, lowers_pv, interrupted;
    InfoRelayTune info;
    Settings previous;
    Scales tested;
    RelayDesign::Request request;
    RelayExperiment experiment;
    RelayDesign design;

    static constexpr auto failures = std::to_array<Faceplate::Code>({
        {aborted, "aborted by START"},
        {no_crossing, "PV did not cross within WDOG"},
        {out_of_range, "PV left its scale"},
        {too_noisy, "PV is too noisy: the hysteresis is too large"},
        {bad_configuration, "a setting of the tuner is wrong"},
        {numeric_error, "a numeric error, a bad input or a restart"},
        {in_manual, "the loop is in manual"},
        {wrong_kind, "the controller is not P, PI, PD or PID"},
        {poor_fit, "the response fits no model"},
    });

    static constexpr Declaration declaration{
        "RELAY_TUNE",
        "Proposes PID settings from a relay test, as the auto-tune of the S7-200 does",
        input("PV", &RelayTune::pv, "Process value"),
        in_out("SP", &RelayTune::sp, "For PID_S7200: its setpoint, which the return from a test would lose").or_input(),
        in_out("OUT", &RelayTune::out, "The variable on the controller's output; a test moves it"),
        input("AUTO", &RelayTune::automatic, "The controller is in automatic").initially(true),
        input("TR_I", &RelayTune::tr_i, "The loop's own manual or tracking value"),
        input("TR_S", &RelayTune::tr_s, "The loop's own manual or tracking switch. It outranks a test"),
        input("START", &RelayTune::start, "A rising edge starts a test, and FALSE aborts it"),
        input("APPLY", &RelayTune::apply, "A rising edge after a success gives the controller the proposed settings"),
        input("PREV", &RelayTune::prev, "A rising edge swaps the settings with those from before APPLY"),
        input("SPEED", &RelayTune::speed, "Response: 0 fast, 1 medium, 2 slow, 3 very slow").initially(1),
        input("HYS", &RelayTune::hys, "Hysteresis, as a share of the PV scale, up to 0.1; 0 measures it"),
        input("DEV", &RelayTune::dev, "Wanted peak of PV, as a share of its scale, up to 0.25; 0 is 4.5 hystereses"),
        input("STEP", &RelayTune::first_step, "First step, as a share of the output's scale, up to 0.4")
            .initially(0.1F),
        input("STEP_MAX", &RelayTune::step_max, "Greatest step, as such a share").initially(greatest_step),
        input("WDOG", &RelayTune::wdog, "Longest wait for a crossing; at least 1 minute").initially(2h),
        input("PV_MIN", &RelayTune::pv_min, "Low end of the PV scale"),
        input("PV_MAX", &RelayTune::pv_max, "High end of the PV scale").initially(1),
        input("OUT_MIN", &RelayTune::out_min, "Low limit of the output"),
        input("OUT_MAX", &RelayTune::out_max, "High limit of the output").initially(1),
        input("REV_DIR", &RelayTune::rev_dir, "For PIDFF and PI_B: their rev_dir. Others reverse by a negative GAIN"),
        in_out("GAIN", &RelayTune::gain, "The variable on the controller's gain").initially(1).or_input().as_tuning(),
        in_out("TI", &RelayTune::ti, "The variable on its integral time; 0 asks for none").or_input().as_tuning(),
        in_out("TD", &RelayTune::td, "The variable on its derivative time; 0 asks for none").or_input().as_tuning(),
        in_out("TD_LAG", &RelayTune::td_lag, "The variable on its derivative's filter time, if it has one").as_tuning(),
        in_out("MIX_PAR", &RelayTune::mix_par, "For PIDFF: its mix_par, which APPLY clears").as_tuning(),
        output("TRI", &RelayTune::tri, "For the controller's manual or tracking value: the test's output, else TR_I"),
        output("TRS", &RelayTune::trs, "For its manual or tracking switch: the test has the output, or TR_S is set"),
        output("REST", &RelayTune::rest, "The output from before the test; between tests, OUT"),
        output("RUNNING", &RelayTune::running, "A test is under way"),
        output("PHASE", &RelayTune::phase, "0 idle, 1 measuring the noise, 2 oscillating, 3 computing"),
        output("PROGRESS", &RelayTune::progress, "Share of the 12 crossings so far").in("%"),
        output("DONE", &RelayTune::done, "A test has ended, and RESULT says how"),
        output("RESULT", &RelayTune::result, "0 for a success, else the reason for none"),
        output("AT_GAIN", &RelayTune::at_gain, "Proposed gain; 0 without a success"),
        output("AT_TI", &RelayTune::at_ti, "Proposed integral time"),
        output("AT_TD", &RelayTune::at_td, "Proposed derivative time"),
        output("ASTEP", &RelayTune::astep, "The step in use, as a share of the output's scale"),
        output("AHYS", &RelayTune::ahys, "The hysteresis in use, as a share of the PV scale"),
        output("INFO", &RelayTune::info, "The process's model, and the previous settings"),
        state("kept_sp", &RelayTune::kept_sp),
        state("pv_old", &RelayTune::pv_old),
        state("runs_to_wait", &RelayTune::runs_to_wait),
        state("start_old", &RelayTune::start_old),
        state("apply_old", &RelayTune::apply_old),
        state("prev_old", &RelayTune::prev_old),
        state("has_previous", &RelayTune::has_previous),
        state("holds_output", &RelayTune::holds_output),
        state("hands_back", &RelayTune::hands_back),
        state("is_negative", &RelayTune::is_negative),
        state("lowers_pv", &RelayTune::lowers_pv),
        state("previous", &RelayTune::previous),
        state("tested", &RelayTune::tested),
        state("request", &RelayTune::request),
        state("experiment", &RelayTune::experiment),
        state("design", &RelayTune::design),
        interruption(&RelayTune::interrupted),
        equation("hysteresis = 2 standard deviations of PV, over 100 runs and at least 20 s, with the output held\n"
                 "deviation  = 4.5 * hysteresis\n"
                 "OUT        = REST + step or REST - step, changing each time that PV crosses the hysteresis\n"
                 "step      *= deviation / peak of PV, at the fifth of 12 crossings\n"
                 "proposed:    AT_GAIN * (1 + 1/(AT_TI s) + AT_TD s / (1 + AT_TD/10 s)), in OUT for a unit of PV"),
        note("List it before its controller, and run both at the same rate. However a test ends, the controller gets "
             "REST and its mode back. Only APPLY and PREV change settings, and not during a test."),
        note("With literals on GAIN, TI and TD it only proposes: their sign, and whether they are 0, say what kind of "
             "controller it is for."),
        note("RESULT: 0 success, 1 aborted by START, 2 no crossing within WDOG, 3 PV out of range, 4 hysteresis too "
             "large, 5 bad configuration, 6 numeric error, bad input or restart, 7 loop in manual, 8 not a P, PI, PD "
             "or PID loop, 9 the response fits no model. If PV leaves its scale before the fourth crossing, the step "
             "is halved and the test starts again, once."),
        note("A NaN on an input stops this block and the controller with the step still on the valve. ENO is then "
             "false, and the test ends with 6 when the input is good again. To take the step off at once, move REST "
             "to the valve while PHASE is 2, ENO is false and the loop is in automatic."),
        own_choice("On the S7-200 the tuner is a part of the PID instruction. Result 9 is Takt's, and so are the pins "
                   "but for HYS, DEV, STEP, WDOG, ASTEP and AHYS."),
        own_choice("The settings come from a model that is fitted to the whole test. They have a peak sensitivity of "
                   "1.9, 1.6, 1.4 or 1.25, by SPEED. AT_TD is 0 where it would be shorter than one run."),
        own_choice("The relay swings about the PV at its start, not about SP, and looks at PV through a lag of about "
                   "four runs. A measured hysteresis is at least 0.005."),
        own_choice("The step shrinks to the room between REST and the nearer limit. A START that is on at the first "
                   "run is no edge, and a test waits until the controller has had two runs in automatic."),
        status_bit(small_deviation, "warning 0: the deviation is under 4 hystereses", "W0"),
        status_bit(uneven_peaks, "warning 1: of the peaks that set the step, one was over 8 times the other", "W1"),
        status_bit(small_peaks, "warning 2: the mean peak of PV was under 4 hystereses", "W2"),
        status_bit(failed, "the last test failed or was aborted"),
        Faceplate{.kind = Faceplate::Kind::tuner,
                  .pv = "PV",
                  .sp = "SP",
                  .out = "OUT",
                  .kp = "AT_GAIN",
                  .ti = "AT_TI",
                  .td = "AT_TD",
                  .model_gain = "INFO.gain",
                  .model_lag = "INFO.lag",
                  .model_lag2 = "INFO.lag2",
                  .model_delay = "INFO.delay",
                  .start = "START",
                  .running = "RUNNING",
                  .progress = "PROGRESS",
                  .result = "RESULT",
                  .codes = failures,
                  .apply = "APPLY",
                  .previous = "PREV",
                  .previous_kp = "INFO.prev_gain",
                  .previous_ti = "INFO.prev_ti",
                  .previous_td = "INFO.prev_td",
                  .passes = {{{"TRI", "TR_I", true}, {"TRS", "TR_S", true}}}},
    };

    Status step(Tick tick) noexcept {
        const auto rises = [&](Bool now, Bool& old) { return !std::exchange(old, now) && now && !tick.first; };
        const bool waits = must_wait(tick) && !start_old;
        const bool starts = rises(start && !waits, start_old);
        const bool applies = rises(apply, apply_old);
        const bool goes_back = rises(prev, prev_old);
        Status pause;
        tick.seconds_to_integrate(pause);

        keep_setpoint();
        experiment.watch(share_of_pv(), tick.first || scales() != tested || interrupted);
        const bool held_output = std::exchange(holds_output, phase == listening || phase == swinging);
        if (holds_output) {
            test(tick.seconds(), interrupted || pause.has(Status::clipped));
        } else if (phase == computing) {
            compute();
        } else {
            rest = out;
            if (starts) {
                begin();
            } else if (applies && done && result == success) {
                install({at_ti, at_td, at_td / 10, at_gain, false});
            } else if (goes_back && has_previous) {
                install(previous);
            }
        }
        hands_back = held_output && !holds_output;
        interrupted = false;
        tested = scales();
        drive();
        return report();
    }

    /// A controller needs two runs in a row to know its interval. After only one, PID_S7200 would not see the test as
    /// a pause, and would integrate over the whole of it.
    bool must_wait(Tick tick) noexcept {
        if (tick.first || holds_output || !automatic || tr_s) {
            runs_to_wait = tick.first ? 1 : 2;
            return false;
        }
        return std::exchange(runs_to_wait, static_cast<Uint>(std::max(runs_to_wait - 1, 0))) > 0;
    }

    Scales scales() const noexcept { return {pv_min, pv_max, out_min, out_max}; }

    double share_of_pv() const noexcept { return pv_max > pv_min ? (double{pv} - pv_min) / scales().pv_span() : 0; }

    /// The share of its scale by which the output can move both ways.
    double room() const noexcept {
        return std::min(double{out_max} - rest, double{rest} - out_min) / scales().out_span();
    }

    /// PID_S7200 sets SP to PV when it gets its output back.
    void keep_setpoint() noexcept {
        if (hands_back && (sp == std::clamp(pv_old, 0.0F, 1.0F) || sp == std::clamp(pv, 0.0F, 1.0F))) {
            sp = kept_sp;
        }
        kept_sp = sp;
        pv_old = pv;
    }

    bool is_well_configured() const noexcept {
        const bool has_scales = pv_max > pv_min && out_max > out_min && room() >= least_room;
        const bool has_step = first_step > 0 && first_step <= greatest_step && step_max > 0;
        const bool has_deviation = dev == 0 || (dev > hys && dev <= RelayExperiment::most_deviation);
        return has_scales && has_step && has_deviation && hys >= 0 && wdog >= 1min && speed < ms_at_speed.size() &&
               ti >= 0s && td >= 0s;
    }

    void begin() noexcept {
        done = false;
        result = success;
        at_gain = 0;
        at_ti = at_td = {};
        info = {};
        experiment.start({});
        if (!automatic || tr_s) {
            end(in_manual);
        } else if (gain == 0) {
            end(wrong_kind);
        } else if (!is_well_configured()) {
            end(bad_configuration);
        } else {
            const double most = std::min(double{std::clamp(step_max, 0.0F, greatest_step)}, room());
            experiment.start({hys, dev, std::min<double>(first_step, most), most, to_seconds(wdog)});
            request = {ms_at_speed[speed], ti > 0s, td > 0s};
            is_negative = gain < 0;
            lowers_pv = is_negative != rev_dir;
            phase = listening;
            holds_output = true;
        }
    }

    void test(double dt, bool had_gap) noexcept {
        const bool was_overruled = std::abs(double{out} - tri) > 1e-3 * tested.out_span();
        if (!automatic || tr_s) {
            // An operator who takes over may bring an output along, and may have done so during a gap.
            rest = was_overruled ? out : rest;
            end(in_manual);
        } else if (had_gap) {
            end(numeric_error);
        } else if (!start) {
            end(aborted);
        } else if (was_overruled || scales() != tested) {
            end(bad_configuration);
        } else {
            follow(experiment.step(share_of_pv(), dt));
        }
    }

    void follow(RelayExperiment::Outcome outcome) noexcept {
        switch (outcome) {
            case RelayExperiment::Outcome::going_on: phase = experiment.is_listening() ? listening : swinging; break;
            case RelayExperiment::Outcome::no_crossing: end(no_crossing); break;
            case RelayExperiment::Outcome::out_of_range: end(out_of_range); break;
            case RelayExperiment::Outcome::too_noisy: end(too_noisy); break;
            case RelayExperiment::Outcome::complete:
                info.period = to_time(experiment.period());
                design.start(request, experiment.period(), experiment.mean_interval());
                phase = computing;
        }
    }

    void compute() noexcept {
        if (!start || scales() != tested) {
            end(start ? bad_configuration : aborted);
        }
        for (int i = 0; i < design_steps_per_run && phase == computing; ++i) {
            const RelayDesign::Outcome outcome = design.step(experiment.record());
            if (outcome != RelayDesign::Outcome::going_on) {
                end(outcome == RelayDesign::Outcome::complete ? propose() : poor_fit);
            }
        }
    }

    Result propose() noexcept {
        const tuning::Model& model = design.model();
        const tuning::Pid& pid = design.settings();
        const double out_per_pv = tested.out_span() / tested.pv_span();
        const auto kp = static_cast<Real>(pid.kp * out_per_pv);
        const auto process_gain = static_cast<Real>(model.gain / out_per_pv);
        if (!std::isnormal(kp) || !std::isnormal(process_gain)) {
            return numeric_error;
        }
        at_gain = is_negative ? -kp : kp;
        at_ti = to_time(pid.ti);
        at_td = to_time(pid.td);
        info.gain = lowers_pv ? -process_gain : process_gain;
        info.lag = to_time(model.lag);
        info.lag2 = to_time(model.lag2);
        info.delay = to_time(model.delay);
        info.integrating = model.integrating;
        return success;
    }

    void end(Result how) noexcept {
        phase = idle;
        done = true;
        result = how;
    }

    /// A second APPLY does not lose the way back.
    void install(Settings next) noexcept {
        if (const Settings present{ti, td, td_lag, gain, mix_par}; next != present) {
            previous = present;
            has_previous = true;
            gain = next.gain;
            ti = next.ti;
            td = next.td;
            td_lag = next.td_lag;
            mix_par = next.mix_par;
        }
    }

    /// The run that ends a test still holds the output, at REST, so that the controller goes on from there.
    void drive() noexcept {
        if (holds_output) {
            const double move = phase == swinging ? experiment.drive() * tested.out_span() : 0;
            out = static_cast<Real>(rest + (lowers_pv ? -move : move));
        }
        trs = holds_output || tr_s;
        tri = holds_output && !tr_s ? out : tr_i;
    }

    Status report() noexcept {
        running = phase != idle;
        progress = 100.0F * static_cast<Real>(experiment.crossings()) / RelayExperiment::crossings_needed;
        astep = static_cast<Real>(experiment.plan().step);
        ahys = static_cast<Real>(experiment.plan().hysteresis);
        info.prev_gain = previous.gain;
        info.prev_ti = previous.ti;
        info.prev_td = previous.td;
        Status status;
        status.set(small_deviation, experiment.warnings().small_deviation);
        status.set(uneven_peaks, experiment.warnings().uneven_peaks);
        status.set(small_peaks, experiment.warnings().small_peaks);
        status.set(failed, result != success);
        return status;
    }
};

}  // namespace

void declare_relay_tune(Catalogue& catalogue) { declare<RelayTune>(catalogue); }

}  // namespace takt
