#include "tests/blocks/analysis/autotune_loop.hpp"

#include <fmt/core.h>

namespace takt {

std::string AutotuneFile::text() const {
    constexpr std::string_view pattern = R"(
tasks: {{MAST: {{period: {period}}}}}
variables:
  PV: REAL
  SP: REAL
  OUT: {{type: REAL, init: 50}}
  VALVE: {{type: REAL, init: 50}}
  AUTO: {{type: BOOL, init: true}}
  START: BOOL
  PREV: BOOL
  C: {{type: Para_{controller}, init: {{{settings}}}}}
programs:
  p:
    blocks:
      {before}
      at: {{type: AUTOTUNE, PV: PV, SP: SP, START: START, PREV: PREV, PARA: {{tmax: {tmax}}}, PARA_C: C, {tuner_pins}}}
      pid: {{type: {controller}, PV: at.PV_O, SP: at.SP_O, MAN_AUTO: AUTO, PARA: C, TR_S: at.TRS, {controller_pins}}}
      {after}
)";
    return fmt::format(pattern, fmt::arg("period", to_literal(period)), fmt::arg("tmax", to_literal(tmax)),
                       fmt::arg("controller", controller), fmt::arg("settings", settings),
                       fmt::arg("tuner_pins", tuner_pins), fmt::arg("controller_pins", controller_pins),
                       fmt::arg("before", before), fmt::arg("after", after));
}

Plant plant_of(const batch::Process& process, Time period, double noise, std::uint32_t seed, double pv, double input) {
    return [=, plant = batch::SampledProcess(process, to_seconds(period)),
            error = batch::Noise(noise, seed)](double u) mutable { return pv + plant.step(u - input) + error(); };
}

AutotuneLoop::AutotuneLoop(const AutotuneFile& file, Plant plant_to_control, double pv)
    : plc(file.text()), plant(std::move(plant_to_control)), file_(file), pv_(pv) {
    set("SP", pv);
}

AutotuneLoop& AutotuneLoop::set(const std::string& name, Number number) {
    plc.set(name, number);
    return *this;
}

AutotuneLoop& AutotuneLoop::run(Time duration) {
    for (Time passed{}; passed < duration; passed += file_.period) {
        plc.set("PV", pv_).run(file_.period);
        pv_ = plant((*this)["VALVE"]);
    }
    return *this;
}

AutotuneLoop& AutotuneLoop::tune() { return set("START", 1).run(file_.tmax / 10).finish(); }

AutotuneLoop& AutotuneLoop::finish() {
    for (Time passed{}; ((diag() & 1U) != 0 || (*this)["p.at.TRS"] != 0) && passed < 10 * file_.tmax;
         passed += file_.period) {
        run(file_.period);
    }
    return *this;
}

double AutotuneLoop::operator[](const std::string& name) {
    const Cell cell = point(plc.application(), name).cells.front();
    const Value value = Value::load(cell.type, plc.plc().task(cell.task).image() + cell.offset);
    return value.type() == Type::TIME ? to_seconds(value.as<Time>()) : static_cast<double>(value.number());
}

batch::Controller AutotuneLoop::controller() {
    AutotuneLoop& loop = *this;
    const bool is_pidff = file_.controller == "PIDFF";
    const double kp = loop["C.kp"];
    const double alpha = (loop["C.out_sup"] - loop["C.out_inf"]) / (loop["C.pv_sup"] - loop["C.pv_inf"]);
    const double k = is_pidff && loop["C.mix_par"] != 0 ? alpha : kp;
    const double td = is_pidff ? loop["C.td"] : 0;
    return {.kp = loop["C.rev_dir"] != 0 ? -kp : kp,
            .ti = loop["C.ti"] * kp / k,
            .td = td * k / kp,
            .filter = is_pidff ? td / loop["C.kd"] : 0,
            .interval = to_seconds(file_.period)};
}

}  // namespace takt
