#pragma once

#include "blocks/analysis/design/settings_search.hpp"
#include "blocks/analysis/identification/model_search.hpp"

namespace takt::tuning {

/// From the record of a relay test to a model, and from there to settings. The process's gain must be positive.
///
/// It is plain data, and works in steps. A step is one pass over the record, or looks at up to 800 frequencies.
class RelayDesign {
public:
    enum class Outcome : std::uint8_t { going_on, complete, poor_fit };

    struct Request {
        Lreal ms;
        Bool integral, derivative;

        static constexpr Declaration declaration{
            "Request",
            member("ms", &Request::ms),
            member("integral", &Request::integral),
            member("derivative", &Request::derivative),
        };
    };

    /// `period` is that of the oscillation, and `interval` the time between the controller's runs.
    void start(const Request& request, double period, double interval) noexcept;
    /// Give the same record each time.
    Outcome step(const Record& record) noexcept;

    const Model& model() const noexcept { return fit_.model; }
    /// They suit a derivative with a filter of td/10, and one with none.
    const Pid& settings() const noexcept { return settings_; }

private:
    enum Stage : Usint { fitting, weighing, designing, trimming, raising };

    void begin_fit() noexcept;
    void fit(const Record& record) noexcept;
    bool weigh(const Record& record) noexcept;
    void begin_design() noexcept;
    bool trim() noexcept;
    bool raise() noexcept;
    bool keeps_within(double ms, const Pid& pid) const noexcept;
    std::array<Model, 3> plausible_models() const noexcept;

    Request request_{};
    Lreal period_ = 0, interval_ = 0;
    ModelSearch model_search_;
    Fit fit_;
    /// The standard error of the fit's phase at the oscillation, in radians.
    Lreal phase_error_ = 0;
    SettingsSearch settings_search_;
    Pid settings_;
    Usint stage_ = fitting;
    Usint guess_ = 0;

public:
    static constexpr Declaration declaration{
        "RelayDesign",
        member("request", &RelayDesign::request_),
        member("period", &RelayDesign::period_),
        member("interval", &RelayDesign::interval_),
        member("model_search", &RelayDesign::model_search_),
        member("fit", &RelayDesign::fit_),
        member("phase_error", &RelayDesign::phase_error_),
        member("settings_search", &RelayDesign::settings_search_),
        member("settings", &RelayDesign::settings_),
        member("stage", &RelayDesign::stage_),
        member("guess", &RelayDesign::guess_),
    };
};

}  // namespace takt::tuning
