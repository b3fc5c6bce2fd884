#pragma once

#include <array>

#include "blocks/analysis/online/findings.hpp"
#include "blocks/analysis/online/step_design.hpp"
#include "blocks/analysis/online/step_fit.hpp"
#include "blocks/analysis/online/step_record.hpp"

namespace takt::tuning {

/// Turns a test of two steps into settings, or into the reasons for none. It works while the test goes on, in portions
/// of bounded size, and is plain data.
class StepAnalysis {
public:
    struct Plan {
        /// The two changes of the output.
        std::array<double, 2> steps{};
        /// The least change of the process value that counts as a response.
        double least_response = 0;
        /// The sign that the controller takes the process's gain to have.
        double direction = 1;
        StepDesign::Demands demands;
    };

    void begin(const Plan& plan) noexcept;

    /// Does one portion of the work that the record is ready for, and tells whether the analysis has ended.
    bool advance(const StepRecord& record) noexcept;

    const Findings& findings() const noexcept { return findings_; }
    /// That of the first step. This and the settings stand only if no finding refuses the test.
    const Model& model() const noexcept { return models_.front(); }
    const Pid& settings() const noexcept { return design_.settings(); }

private:
    enum class Stage : std::uint8_t { awaiting_step, fitting, designing, done };

    /// Returns the work that it took, in passes over a record; 0 if there is none to do.
    int work(const StepRecord& record) noexcept;
    Record window(const StepRecord& record) const noexcept;
    void begin_fit(const StepRecord& record) noexcept;
    void end_fit(const StepRecord& record) noexcept;
    void screen(const StepRecord& record) noexcept;
    void judge_size(const StepRecord& record, double change) noexcept;
    void judge_shape(const StepRecord& record) noexcept;
    void judge_length(const StepRecord& record) noexcept;
    void compare_steps(const StepRecord& record) noexcept;

    Plan plan_;
    Findings findings_;
    Stage stage_ = Stage::done;
    bool is_steady_ = false;
    /// The step in hand, and the input of its window.
    std::size_t step_ = 0;
    std::array<double, 2> input_time_{};
    std::array<double, 2> input_{};
    StepFit fit_;
    /// For each step the likeliest model, and the one with the longest delay.
    StepDesign::Models models_;
    StepDesign design_;
};

}  // namespace takt::tuning
