#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "blocks/analysis/online/step_analysis.hpp"
#include "blocks/core/block.hpp"
#include "blocks/core/faceplate.hpp"
#include "blocks/core/interruption.hpp"
#include "blocks/schneider/controller/para_pi_b.hpp"
#include "blocks/schneider/controller/para_pidff.hpp"

namespace takt {
namespace {

using tuning::Finding;
using tuning::Findings;

struct ParaAutotune {
    Time tmax;
    Real step_ampl, perf;

    bool operator==(const ParaAutotune&) const = default;

    static constexpr Declaration declaration{
        "Para_AUTOTUNE",
        member("step_ampl", &ParaAutotune::step_ampl, "Size of a step, of the output scale; negative steps down")
            .initially(10)
            .in("%"),
        member("tmax", &ParaAutotune::tmax, "Length of a step: about twice the time that PV takes to settle")
            .initially(100s),
        member("perf", &ParaAutotune::perf, "From 0 for the most robust settings to 1 for the fastest").initially(0.5F),
    };
};

struct InfoAutotune {
    Dword diag;
    Real p1_prev, p2_prev, p3_prev, progress, out_start, gain, lag, lag2, delay, kp, ti, td;
    Uint phase;

    static constexpr Declaration declaration{
        "Info_AUTOTUNE",
        member("diag", &InfoAutotune::diag, "How the last test went"),
        member("p1_prev", &InfoAutotune::p1_prev, "The previous kp"),
        member("p2_prev", &InfoAutotune::p2_prev, "The previous ti").in("s"),
        member("p3_prev", &InfoAutotune::p3_prev, "The previous td").in("s"),
        member("phase", &InfoAutotune::phase, "0 idle, 1 measuring noise, 2 first step, 3 second step, 4 computing"),
        member("progress", &InfoAutotune::progress, "How much of the test has run").in("%"),
        member("out_start", &InfoAutotune::out_start, "The output from which the last test started"),
        member("gain", &InfoAutotune::gain, "The model's gain; per second if the process is integrating"),
        member("lag", &InfoAutotune::lag, "The model's time constant").in("s"),
        member("lag2", &InfoAutotune::lag2, "The model's second time constant").in("s"),
        member("delay", &InfoAutotune::delay, "The model's dead time").in("s"),
        member("kp", &InfoAutotune::kp, "The kp that the last successful test found"),
        member("ti", &InfoAutotune::ti, "The ti that it found").in("s"),
        member("td", &InfoAutotune::td, "The td that it found").in("s"),
    };
};

/// What a tuning replaces, and PREV brings back.
struct Settings {
    Time ti, td;
    Real kp;
    Bool mix_par;

    bool operator==(const Settings&) const = default;

    static constexpr Declaration declaration{
        "Settings",
        member("kp", &Settings::kp),
        member("ti", &Settings::ti),
        member("td", &Settings::td),
        member("mix_par", &Settings::mix_par),
    };
};

/// The parameters of a controller on which a test and its result depend.
struct Controller {
    Settings settings;
    Real pv_inf, pv_sup, out_inf, out_sup, out_min, out_max, kd;
    Bool rev_dir, has_derivative;

    bool operator==(const Controller&) const = default;

    double pv_span() const noexcept { return double{pv_sup} - pv_inf; }
    double out_span() const noexcept { return double{out_sup} - out_inf; }
};

Controller controller_of(const ParaPidff& para) noexcept {
    return {.settings = {para.ti, para.td, para.kp, para.mix_par},
            .pv_inf = para.pv_inf,
            .pv_sup = para.pv_sup,
            .out_inf = para.out_inf,
            .out_sup = para.out_sup,
            .out_min = std::max(para.out_min, para.out_inf),
            .out_max = std::min(para.out_max, para.out_sup),
            .kd = std::max(para.kd, 1.0F),
            .rev_dir = para.rev_dir,
            .has_derivative = true};
}

Controller controller_of(const ParaPiB& para) noexcept {
    Controller controller = controller_of(para.as_pidff());
    controller.has_derivative = false;
    return controller;
}

void install(const Settings& settings, ParaPidff& para) noexcept {
    para.kp = settings.kp;
    para.ti = settings.ti;
    para.td = settings.td;
    para.mix_par = settings.mix_par;
}

void install(const Settings& settings, ParaPiB& para) noexcept {
    para.kp = settings.kp;
    para.ti = settings.ti;
}

/// One test, from its start to its verdict. It is kept as an array of words, which a run does not back up.
struct Test {
    using value_type = Lword;

    ParaAutotune para;
    Controller controller;
    /// The output before the test, and in its two steps.
    std::array<double, 3> levels;
    /// How far RCPY has been from TRI, integrated over the second half of this step.
    double stray;
    tuning::StepRecord record;
    tuning::StepAnalysis analysis;

    double step() const noexcept { return levels[1] - levels[0]; }
};

constexpr Faceplate::Code code(Finding finding, std::string_view meaning) {
    return {static_cast<std::uint32_t>(finding), meaning};
}

constexpr std::array diagnoses{
    code(Finding::stopped, "stopped by START or by tracking"),
    code(Finding::bad_parameter, "a parameter is wrong, or a step would pass a limit of the output"),
    code(Finding::parameter_changed, "a parameter was changed during the test"),
    code(Finding::restart, "a restart or a bad input interrupted the test"),
    code(Finding::out_of_range, "PV left its scale"),
    code(Finding::too_small, "the response is too small: raise step_ampl"),
    code(Finding::bad_sampling, "the sampling period does not suit tmax"),
    code(Finding::inconsistent, "the response is inconsistent: check rev_dir, limits on the output, and loads"),
    code(Finding::not_steady, "PV was not steady before the steps"),
    code(Finding::too_short, "tmax is too short"),
    code(Finding::too_noisy, "PV is too noisy"),
    code(Finding::too_long, "tmax is too long"),
    code(Finding::overshoot, "the response has a large overshoot"),
    code(Finding::inverse_response, "PV first moves the wrong way"),
    code(Finding::asymmetric, "the process is asymmetric"),
    code(Finding::integrating, "the process is integrating"),
};

template <class ControllerPara>
struct Autotune {
    enum Phase : Usint { idle, noise, first_step, second_step, computing };

    static constexpr Status::Bit not_wired{8};
    static constexpr Status::Bit failed{9};
    static constexpr Status::Bit succeeded{10};

    static constexpr Time least_tmax = 4s;
    static constexpr int least_runs_per_step = 25;

    Real pv, sp, rcpy, tr_i, pv_o, sp_o, tri;
    Bool start, prev, tr_s, trs;
    ParaAutotune para;
    ControllerPara para_c;
    InfoAutotune info;
    Settings previous;
    /// Since the present phase began, or the test ended.
    Time elapsed;
    Bool was_started, was_prev, has_previous, has_failed, has_succeeded, holds_output, interrupted;
    Test test;

    static constexpr Declaration declaration{
        "AUTOTUNE",
        "Tunes a PIDFF or PI_B from two steps of its output",
        input("PV", &Autotune::pv, "Process value"),
        input("SP", &Autotune::sp, "Setpoint"),
        input("RCPY", &Autotune::rcpy, "The loop's output"),
        input("START", &Autotune::start, "A rising edge starts a test, and FALSE stops it"),
        input("PREV", &Autotune::prev, "Any change swaps the present and the previous settings, except in a test"),
        input("PARA", &Autotune::para, "Parameters"),
        input("TR_I", &Autotune::tr_i, "Output while tracking"),
        input("TR_S", &Autotune::tr_s, "Track TR_I. Outranks START"),
        output("PV_O", &Autotune::pv_o, "Copy of PV"),
        output("SP_O", &Autotune::sp_o, "Copy of SP"),
        in_out("PARA_C", &Autotune::para_c, "The structure variable on the controller's PARA").as_tuning(),
        output("TRI", &Autotune::tri, "For TR_I of the controller and of an MS: the test's output, or else TR_I"),
        output("TRS", &Autotune::trs, "For their TR_S: the test has the output, or TR_S is set"),
        output("INFO", &Autotune::info, "Diagnosis, previous settings and model"),
        state("previous", &Autotune::previous),
        state("elapsed", &Autotune::elapsed),
        state("was_started", &Autotune::was_started),
        state("was_prev", &Autotune::was_prev),
        state("has_previous", &Autotune::has_previous),
        state("has_failed", &Autotune::has_failed),
        state("has_succeeded", &Autotune::has_succeeded),
        state("holds_output", &Autotune::holds_output),
        state("test", &Autotune::test),
        interruption(&Autotune::interrupted),
        note("A test holds the output for tmax/2, steps it for tmax, and steps it back for tmax. If PV is under 30 % "
             "of its scale and over 40 % from SP, the test is cold, and its second step goes on in the same direction. "
             "The controller then gets its output and its mode back and, if all went well, a new kp, ti and td."),
        note("The bits of INFO.diag: 0 running, 1 stopped by START or tracking, 2 bad parameter, 3 parameter changed "
             "during the test, 4 restart or bad input, 5 PV out of range, 6 response too small, 7 bad sampling period, "
             "8 inconsistent response, 9 PV not steady, 10 tmax too short, 11 too noisy, 12 tmax too long, 13 large "
             "overshoot, 14 non-minimum phase, 15 asymmetric, 16 integrating. Bits 12, 14, 15 and 16 may also come "
             "with a success."),
        own_choice("The fit, the settings and the thresholds of the diagnosis are Takt's, and so are the members of "
                   "INFO from phase on."),
        own_choice("A successful cold test also restores the output."),
        own_choice("The steps have to lie within out_min and out_max of a PIDFF."),
        own_choice("The loader sets PARA_C.id to 1 if it finds the controller and a wire on RCPY, and else to 0."),
        status_bit(Status::clipped, "perf is outside 0..1"),
        status_bit(not_wired, "the block is not wired to a controller"),
        status_bit(failed, "the last test failed or was stopped"),
        status_bit(succeeded, "the last test succeeded"),
        Faceplate{.kind = Faceplate::Kind::tuner,
                  .pv = "PV",
                  .sp = "SP",
                  .out = "RCPY",
                  .kp = "INFO.kp",
                  .ti = "INFO.ti",
                  .td = "INFO.td",
                  .model_gain = "INFO.gain",
                  .model_lag = "INFO.lag",
                  .model_lag2 = "INFO.lag2",
                  .model_delay = "INFO.delay",
                  .start = "START",
                  .running = "INFO.phase",
                  .progress = "INFO.progress",
                  .result = "INFO.diag",
                  .codes = diagnoses,
                  .previous = "PREV",
                  .previous_kp = "INFO.p1_prev",
                  .previous_ti = "INFO.p2_prev",
                  .previous_td = "INFO.p3_prev",
                  .passes = {{{"PV_O", "PV"}, {"SP_O", "SP"}, {"TRI", "TR_I", true}, {"TRS", "TR_S", true}}}},
    };

    Status step(Tick tick) noexcept {
        Status status;
        const Real perf = status.clip(para.perf, 0, 1);
        const bool was_interrupted = std::exchange(interrupted, false) && !tick.first;
        // After a restart PREV may have lost its value, which is no command.
        const bool goes_back = std::exchange(was_prev, prev) != prev && !tick.first && !was_interrupted;
        was_started = was_started && start;

        if (info.phase != idle || holds_output) {
            elapsed += tick.dt;
            let_go_if_restored();
        }
        if (info.phase != idle) {
            go_on(tick, was_interrupted);
        } else {
            if (goes_back && has_previous) {
                replace_settings(previous);
            }
            if (start && !was_started && !holds_output) {
                begin(perf, was_interrupted);
            }
        }

        holds_output = holds_output && !tr_s;
        pv_o = pv;
        sp_o = sp;
        trs = tr_s || holds_output;
        tri = holds_output ? static_cast<Real>(level()) : tr_i;
        status.set(not_wired, para_c.id == 0);
        status.set(failed, has_failed);
        status.set(succeeded, has_succeeded);
        return status;
    }

private:
    void begin(double perf, bool was_interrupted) noexcept {
        const Controller controller = controller_of(para_c);
        const bool is_cold = std::abs(double{pv} - sp) > 0.4 * controller.pv_span() &&
                             double{pv} - controller.pv_inf < 0.3 * controller.pv_span();
        const double step = para.step_ampl / 100.0 * controller.out_span();
        test.para = para;
        test.controller = controller;
        test.levels = {rcpy, rcpy + step, is_cold ? rcpy + 2 * step : rcpy};
        was_started = true;
        info.progress = 0;
        info.out_start = rcpy;

        Findings findings;
        findings.refuse(Finding::stopped, tr_s);
        findings.refuse(Finding::bad_parameter, !can_test(is_cold));
        findings.refuse(Finding::restart, was_interrupted);
        if (findings.is_refused()) {
            end(findings);
            return;
        }
        test.record.begin(to_seconds(para.tmax), pv);
        test.analysis.begin({.steps = {step, is_cold ? step : -step},
                             .least_response = 0.005 * controller.pv_span(),
                             .direction = controller.rev_dir ? -1.0 : 1.0,
                             .demands = demands(perf)});
        findings.remark(Finding::running);
        info.diag = {findings.bits()};
        has_failed = has_succeeded = false;
        holds_output = true;
        enter(noise);
    }

    tuning::StepDesign::Demands demands(double perf) const noexcept {
        const Controller& controller = test.controller;
        return {.ms = std::lerp(1.2, 2.0, perf),
                .output_noise = std::lerp(0.01, 0.05, perf) * controller.out_span(),
                .derivative_gain = controller.has_derivative ? controller.kd : 0,
                .parallel_gain = controller.settings.mix_par ? scale_ratio() : 0};
    }

    bool can_test(bool is_cold) const noexcept {
        const Controller& controller = test.controller;
        const auto is_allowed = [&](double level) {
            return static_cast<Real>(level) >= controller.out_min && static_cast<Real>(level) <= controller.out_max;
        };
        return para_c.id != 0 && para.tmax >= least_tmax && std::abs(para.step_ampl) >= 1 &&
               std::abs(para.step_ampl) <= 100 && controller.pv_span() > 0 && controller.out_span() > 0 &&
               is_allowed(test.levels[1]) && (!is_cold || is_allowed(test.levels[2]));
    }

    void go_on(Tick tick, bool was_interrupted) noexcept {
        Findings findings;
        // A restart may come with any other reason, and then explains it.
        findings.refuse(Finding::restart, was_interrupted);
        if (!findings.is_refused()) {
            findings = reasons_to_stop(tick);
        }
        if (!findings.is_refused() && info.phase != computing) {
            measure(tick, findings);
        }
        if (findings.is_refused()) {
            end(findings);
        } else if (test.analysis.advance(test.record)) {
            conclude();
        }
    }

    Findings reasons_to_stop(Tick tick) const noexcept {
        const bool is_measuring = info.phase != computing;
        Findings findings;
        findings.refuse(Finding::stopped, !start || tr_s);
        findings.refuse(Finding::parameter_changed,
                        para != test.para || controller_of(para_c) != test.controller || para_c.id == 0);
        findings.refuse(Finding::out_of_range, is_measuring && !is_pv_in_range());
        findings.refuse(Finding::bad_sampling, is_measuring && tick.dt > test.para.tmax / least_runs_per_step);
        return findings;
    }

    /// A transmitter may stop at the end towards which the step drives PV. At the other end, where a cold process
    /// rests, there is room for noise.
    bool is_pv_in_range() const noexcept {
        const Controller& controller = test.controller;
        const double room = 0.02 * controller.pv_span();
        const bool rises = (test.step() > 0) != controller.rev_dir;
        return pv > controller.pv_inf - (rises ? room : 0) && pv < controller.pv_sup + (rises ? 0 : room);
    }

    void measure(Tick tick, Findings& findings) noexcept {
        const Time length = info.phase == noise ? para.tmax / 2 : para.tmax;
        test.record.add(tick.seconds(), pv);
        info.progress = static_cast<Real>(std::min(100 * test.record.now() / (2.5 * to_seconds(para.tmax)), 99.0));
        test.stray += elapsed > length / 2 ? (rcpy - level()) * tick.seconds() : 0;
        if (elapsed >= length) {
            // An output that was limited, or never tracked, would give the model a wrong gain.
            findings.refuse(Finding::inconsistent,
                            std::abs(test.stray) > 0.1 * std::abs(test.step()) * to_seconds(length / 2));
            test.record.end_part();
            enter(static_cast<Phase>(info.phase + 1));
        }
    }

    void conclude() noexcept {
        Findings findings = test.analysis.findings();
        if (!findings.is_refused()) {
            const tuning::Model& model = test.analysis.model();
            const auto settings = settings_for(test.analysis.settings());
            const auto gain = static_cast<Real>(model.gain);
            findings.refuse(Finding::bad_parameter, !settings || !std::isfinite(gain));
            if (!findings.is_refused()) {
                replace_settings(*settings);
                info.kp = settings->kp;
                info.ti = static_cast<Real>(to_seconds(settings->ti));
                info.td = static_cast<Real>(to_seconds(settings->td));
                info.gain = gain;
                info.lag = static_cast<Real>(model.lag);
                info.lag2 = static_cast<Real>(model.lag2);
                info.delay = static_cast<Real>(model.delay);
                info.progress = 100;
            }
        }
        end(findings);
    }

    /// From the ideal form. Nothing, if absurd scales take a setting beyond its type.
    std::optional<Settings> settings_for(const tuning::Pid& ideal) const noexcept {
        const bool is_parallel = test.controller.settings.mix_par;
        const auto kp = static_cast<Real>(std::abs(ideal.kp));
        // In the parallel structure kp does not multiply I and D; the ratio of the scales does.
        const double factor = is_parallel ? kp / scale_ratio() : 1;
        const double ti = ideal.ti / factor;
        const double td = ideal.td * factor;
        constexpr double longest = to_seconds(Time::max() / 2);
        const bool fits = std::isnormal(kp) && ti >= 1e-6 && ti < longest && td < longest;
        if (!fits) {
            return std::nullopt;
        }
        const auto time = [](double seconds) {
            return std::chrono::round<std::chrono::microseconds>(std::chrono::duration<double>(seconds));
        };
        return Settings{time(ti), time(td), kp, is_parallel};
    }

    void replace_settings(Settings settings) noexcept {
        previous = controller_of(para_c).settings;
        has_previous = true;
        install(settings, para_c);
        info.p1_prev = previous.kp;
        info.p2_prev = static_cast<Real>(to_seconds(previous.ti));
        info.p3_prev = static_cast<Real>(to_seconds(previous.td));
    }

    void end(Findings findings) noexcept {
        info.diag = {findings.bits()};
        has_failed = findings.is_refused();
        has_succeeded = !has_failed;
        enter(idle);
    }

    void enter(Phase phase) noexcept {
        info.phase = phase;
        elapsed = {};
        test.stray = 0;
    }

    /// A controller that runs less often than the tuner needs time to take its old output. Where runs are few, it
    /// does not wait for the end of the computing.
    void let_go_if_restored() noexcept {
        const bool is_back = std::abs(double{rcpy} - info.out_start) <= 0.01 * std::abs(test.step());
        const bool is_late = elapsed >= test.para.tmax / 10;
        if ((info.phase == idle && (is_back || is_late)) || (info.phase == computing && is_late)) {
            holds_output = false;
        }
    }

    double level() const noexcept {
        return info.phase == first_step || info.phase == second_step ? test.levels[info.phase - noise] : info.out_start;
    }

    double scale_ratio() const noexcept { return test.controller.out_span() / test.controller.pv_span(); }
};

}  // namespace

void declare_autotune(Catalogue& catalogue) { declare<Autotune>(catalogue, TypeList<ParaPidff, ParaPiB>{}); }

}  // namespace takt
