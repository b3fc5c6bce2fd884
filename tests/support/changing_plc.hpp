#pragma once

#include <memory>
#include <string>
#include <vector>

#include "runtime/station.hpp"
#include "tests/support/loading.hpp"

namespace takt {

/// A loop file in virtual time that can be forced, stopped and changed online.
class ChangingPlc : private Clock {
public:
    explicit ChangingPlc(const std::string& yaml, Mode mode = Mode::simulation);

    /// Runs the instants from now to just before this much later.
    ChangingPlc& run(Time duration);
    Changes reload(const std::string& yaml);

    ChangingPlc& set(const std::string& name, Number number);
    ChangingPlc& force(const std::string& name, Number number);
    ChangingPlc& unforce(const std::string& name);

    /// Has the tasks publish first, since none runs by itself.
    Picture picture();
    /// A TIME is in seconds.
    double operator[](const std::string& name);

    Plc& plc() { return generation_->plc; }
    PointAccess& points() { return generation_->points; }
    const Application& application() const { return generation_->application(); }

private:
    Time now() const noexcept override { return now_; }

    std::shared_ptr<Generation> generation_;
    /// By task.
    std::vector<Lint> releases_;
    Time now_{};
};

}  // namespace takt
