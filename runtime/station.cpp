#include "runtime/station.hpp"

#include <utility>

#include "runtime/memory/scan_memory.hpp"
#include "runtime/state/forces.hpp"

namespace takt {
namespace {

std::shared_ptr<Plc> plc_of(const std::shared_ptr<Generation>& generation) { return {generation, &generation->plc}; }

std::shared_ptr<Generation> locked_generation(Application application, std::shared_ptr<Vitals> vitals) {
    const ScanMemory locked;
    // Scans read the plans, which the copy brings into locked memory. They read neither symbols nor initial images.
    for (Plan& plan : application.tasks) {
        std::vector<std::byte> image = std::exchange(plan.image, {});
        plan = Plan(std::as_const(plan));
        plan.image = std::move(image);
    }
    application.tasks =
        std::vector(std::move_iterator(application.tasks.begin()), std::move_iterator(application.tasks.end()));
    return std::make_shared<Generation>(std::move(application), std::move(vitals));
}

}  // namespace

Generation::Generation(Application application, std::shared_ptr<Vitals> vitals)
    : plc(std::move(application), std::move(vitals)) {
    points.offer_pictures();
}

Station::Station(Application application)
    : current_(locked_generation(std::move(application), nullptr)), vitals_(current_->plc.vitals()) {}

void Station::run() { scheduler_.emplace(plc_of(current_)); }

bool Station::start() {
    vitals_->start();
    return vitals_->state() != State::HALT || scheduler_->restart();
}

std::shared_ptr<Generation> Station::prepare(Application application) const {
    return locked_generation(std::move(application), vitals_);
}

std::optional<Time> Station::swap(const std::shared_ptr<Generation>& next, const Handover& handover) {
    const std::unique_lock lock(changing_);
    const Uint forces_before = vitals_->forces;
    next->points.adopt(carry_forces(current_->points.forces(), current_->application(), next->application()));
    const auto held = scheduler_->swap(plc_of(next), [&] { handover.carry(current_->plc, next->plc); });
    if (held) {
        current_ = next;
        ++vitals_->reloads;
    } else {
        vitals_->forces = forces_before;
    }
    return held;
}

bool Station::shut_down() {
    const bool finished = scheduler_->stop();
    if (finished) {
        current_->plc.retire();
    }
    return finished;
}

}  // namespace takt
