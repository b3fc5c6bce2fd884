#include "tests/support/changing_plc.hpp"

#include <future>

#include "runtime/state/forces.hpp"

namespace takt {
namespace {

/// For a call that waits for a picture.
auto publish_during(Plc& plc, auto call) {
    plc.publish();
    auto result = std::async(std::launch::async, call);
    while (result.wait_for(100us) != std::future_status::ready) {
        plc.publish();
    }
    return result.get();
}

}  // namespace

ChangingPlc::ChangingPlc(const std::string& yaml, Mode mode)
    : generation_(std::make_shared<Generation>(load(yaml, mode).application)), releases_(plc().task_count()) {
    plc().vitals()->start();
}

ChangingPlc& ChangingPlc::run(Time duration) {
    const auto due = [this](std::size_t task) {
        return std::pair(plc().task(task).release_time(releases_[task]), -plc().task(task).plan().priority);
    };
    for (const Time end = now_ + duration;;) {
        std::size_t next = 0;
        for (std::size_t task = 1; task < releases_.size(); ++task) {
            next = due(task) < due(next) ? task : next;
        }
        now_ = std::min(due(next).first, end);
        if (now_ == end) {
            return *this;
        }
        releases_[next] = plc().cycle(next, releases_[next], *this);
    }
}

Changes ChangingPlc::reload(const std::string& yaml) {
    auto next = std::make_shared<Generation>(load(yaml, application().mode).application, plc().vitals());
    const Handover handover(application(), next->application(), picture());
    if (handover.changes().obstacles.empty()) {
        next->points.adopt(carry_forces(points().forces(), application(), next->application()));
        handover.carry(plc(), next->plc);
        generation_ = next;
    }
    return handover.changes();
}

ChangingPlc& ChangingPlc::set(const std::string& name, Number number) {
    const Point target = point(application(), name);
    const PointAccess::Write write{&target, Value::nearest(target.type, number).value()};
    points().write({&write, 1});
    return *this;
}

ChangingPlc& ChangingPlc::force(const std::string& name, Number number) {
    const Point target = point(application(), name);
    const PointAccess::Write write{&target, Value::nearest(target.type, number).value()};
    publish_during(plc(), [&] { return points().force({&write, 1}); });
    return *this;
}

ChangingPlc& ChangingPlc::unforce(const std::string& name) {
    const Point target = point(application(), name);
    points().unforce({&target, 1});
    return *this;
}

Picture ChangingPlc::picture() {
    return publish_during(plc(), [this] { return points().picture(); });
}

double ChangingPlc::operator[](const std::string& name) {
    const Value value = picture()[point(application(), name)];
    return value.type() == Type::TIME ? to_seconds(value.as<Time>()) : static_cast<double>(value.number());
}

}  // namespace takt
