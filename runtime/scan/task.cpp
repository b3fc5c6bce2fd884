#include "runtime/scan/task.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "runtime/scan/instance_frame.hpp"

namespace takt {
namespace {

Word status_of(const std::byte* instance) noexcept {
    Word status;
    std::memcpy(&status, instance + offsetof(Header, status), sizeof status);
    return status;
}

/// A picture with this number answers every request. It is far from where the count would wrap.
constexpr Ulint last_request = Ulint{1} << 63U;

/// 1 or 0.
Udint errors_in(Word status) noexcept { return (status.bits & Status::error_bits) != 0 ? 1 : 0; }

/// The first scan after `scan` in which a section runs.
Lint next_due(const Section& section, Lint scan) noexcept {
    return scan < section.phase ? section.phase : scan + section.every - (scan - section.phase) % section.every;
}

/// With a single writer, a count needs no locked instruction.
template <class T>
T increase(std::atomic<T>& count, std::type_identity_t<T> by) noexcept {
    const T sum = count.load(std::memory_order_relaxed) + by;
    count.store(sum, std::memory_order_relaxed);
    return sum;
}

}  // namespace

Task::Task(const Plan& plan, TaskStatistics& statistics) : plan_(plan), statistics_(statistics), image_(plan.image) {
    header().points.period = plan.period;
    header().now = release_time(-1);
    for (const Section& section : plan.sections) {
        progress_.push_back({section.phase});
    }
}

void Task::import(Task& source, const Import& value) {
    auto inlet = std::ranges::find(inlets_, &source, &Inlet::source);
    if (inlet == inlets_.end()) {
        inlet = inlets_.insert(inlet, {&source, &source.add_snapshot(), {}});
    }
    const Wire::End published{inlet->snapshot->add(value.from.end(), source.image()), value.from.type};
    inlet->wires.emplace_back(published, Wire::End{value.to, value.from.type})
        .carry(inlet->snapshot->bytes(), image_.data());
}

void Task::import_system_point(const Import& value) {
    (value.from.offset >= offsetof(SystemPoints, cold_start) ? start_wires_ : system_wires_)
        .emplace_back(value.from.end(), Wire::End{value.to, value.from.type});
}

void Task::offer_pictures() { pictures_.copies().fill(image_); }

void Task::succeed(const Task& old) noexcept {
    header().points = image_header(old.image()).points;
    header().now = old.now();
    paused_ = old.paused_;
    was_paused_ = old.was_paused_;
    const Lint last_scan = (now() - plan_.offset) / plan_.period;
    for (std::size_t i = 0; i < progress_.size(); ++i) {
        progress_[i] = {.due = next_due(plan_.sections[i], last_scan), .awaits_start = false};
    }
    recount_errors();
}

void Task::succeed(std::size_t section, const Task& old, std::size_t old_section) noexcept {
    progress_[section].awaits_start = old.progress_[old_section].awaits_start;
    progress_[section].awaits_run = old.progress_[old_section].awaits_run;
}

void Task::retire() noexcept {
    take_mail();
    wanted_picture_ = last_request;
    publish();
}

bool Task::take_mail() noexcept {
    if (!mailbox_.refresh()) {
        return false;
    }
    const Ulint taken = header().last_write;
    for (const PostedWrite& write : mailbox_.front().writes) {
        if (write.number > taken) {
            write.apply(image_.data());
            header().last_write = write.number;
        }
    }
    return true;
}

void Task::take(Inflow& inflow, Time monotonic, bool again) noexcept {
    const bool is_new = inflow.batches.refresh();
    const Inflow::Batch& batch = inflow.batches.front();
    if (is_new || (again && batch.good_until != Time::min())) {
        for (std::size_t i = 0; i < inflow.slots.size(); ++i) {
            if (const std::optional<Value>& value = batch.values[i]) {
                value->store(&image_[inflow.slots[i].offset]);
            }
        }
    }
    if (monotonic > batch.good_until) {
        for (const auto& [offset, when_stale] : inflow.slots) {
            if (when_stale) {
                when_stale->store(&image_[offset]);
            }
        }
    }
}

void Task::latch(const SystemPoints& system, Time monotonic) noexcept {
    system_ = system;
    monotonic_ = monotonic;
    // The mail may have lifted a force from an input, which must not wait for the next poll to be true again.
    const bool had_mail = take_mail();
    for (Inflow& inflow : inflows_) {
        take(inflow, monotonic, had_mail);
    }
    carry(system_wires_, reinterpret_cast<const std::byte*>(&system), image_.data());
    for (Inlet& inlet : inlets_) {
        if (inlet.snapshot->refresh()) {
            carry(inlet.wires, inlet.snapshot->bytes(), image_.data());
        }
    }
    mailbox_.front().force(Force::at_latch, image_.data());
}

void Task::execute(Lint release) noexcept {
    const Lint scan = release - paused_;
    const Time now = header().now = release_time(scan);
    if (std::exchange(was_paused_, false)) [[unlikely]] {
        std::ranges::for_each(progress_, [](Progress& progress) { progress.awaits_run = true; });
        plan_.interruption_flags.raise_all(image_.data());
    }
    const bool is_forced = !mailbox_.front().forces.empty();
    for (std::size_t i = 0; i < progress_.size(); ++i) {
        Progress& progress = progress_[i];
        if (scan < progress.due) {
            continue;
        }
        // A program whose scan was missed runs in the next one, and then keeps to its phase again.
        const Section& section = plan_.sections[i];
        progress.due += section.every;
        if (progress.due <= scan) [[unlikely]] {
            progress.due = next_due(section, scan);
        }
        show_start(progress);
        is_forced ? run<true>(section, now) : run<false>(section, now);
    }
}

void Task::pause(Lint releases) noexcept {
    paused_ += releases;
    was_paused_ = true;
}

void Task::show_start(Progress& progress) noexcept {
    if (!start_wires_.empty()) {
        const SystemPoints seen{.cold_start = progress.awaits_start && system_.cold_start,
                                .warm_start = progress.awaits_start && system_.warm_start,
                                .first_scan = progress.awaits_run};
        carry(start_wires_, reinterpret_cast<const std::byte*>(&seen), image_.data());
    }
    progress.awaits_start = progress.awaits_run = false;
}

template <bool Forced>
void Task::run(const Section& section, Time now) noexcept {
    std::byte* const image = image_.data();
    const Wire* const wires = plan_.wires.data();
    const Step* const first = plan_.steps.data() + section.first_step;
    for (const Step *step = first, *const end = first + section.steps; step != end; ++step) {
        const auto index = [&] { return static_cast<std::uint32_t>(step - plan_.steps.data()); };
        const auto force = [&] {
            if constexpr (Forced) {
                mailbox_.front().force(index(), image);
            }
        };
        std::byte* const instance = image + step->instance;
        const Wire* const inputs = wires + step->first_wire;
        carry({inputs, step->inputs}, image, image);
        force();
        const Word before = status_of(instance);
        const Outcome outcome = step->run(instance, now);
        force();
        carry({inputs + step->inputs, step->outputs[static_cast<std::size_t>(outcome)]}, image, image);
        force();
        if (const Word after = status_of(instance); before != after) [[unlikely]] {
            note_status(index(), before, after);
        }
        if (outcome != Outcome::done && step->run == run_instance) {
            step += skip_inside(index());
        }
    }
}

std::uint32_t Task::skip_inside(std::size_t step) noexcept {
    const std::uint32_t count = plan_.origins[step].inner_steps;
    for (std::size_t inner = step + 1; inner <= step + count; ++inner) {
        header_of(inner).eno = false;
        header_of(inner).was_disabled = true;
    }
    return count;
}

void Task::note_status(std::size_t step, Word before, Word after) noexcept {
    const Origin& origin = plan_.origins[step];
    // An output that touches its limit does not begin a warning anew.
    constexpr Word errors_and_warnings{Status::error_bits | 1U << Status::clipped};
    if (origin.kind != Origin::Kind::expression && ((before ^ after) & errors_and_warnings) != Word{}) {
        Value(monotonic_).store(&image_[origin.status_since]);
    }
    if (errors_in(before ^ after) == 0) {
        return;
    }
    if (origin.kind == Origin::Kind::block) {
        increase(statistics_.blocks_in_error, errors_in(after) - errors_in(before));
        if (errors_in(after) != 0) {
            plan_.interruption_flags.raise(origin.block, image_.data());
        }
    }
    if (origin.kind != Origin::Kind::expression) {
        events_.push({origin.block, after});
    }
    for (auto group = origin.group; group; group = plan_.groups[*group].parent) {
        gather_errors(*group);
    }
}

void Task::gather_errors(std::uint32_t index) noexcept {
    const Group& group = plan_.groups[index];
    unsigned errors = 0;
    for (std::uint32_t step = group.first_step; step < group.first_step + group.steps; ++step) {
        // An expression's errors count only once its block has taken them over.
        const Origin& origin = plan_.origins[step];
        if (group.instance ? origin.kind != Origin::Kind::expression : origin.group == index) {
            errors |= header_of(step).status.bits & Status::error_bits;
        }
    }
    const auto had =
        std::to_integer<std::uint16_t>(std::exchange(image_[group.errors], static_cast<std::byte>(errors)));
    if (group.instance) {
        run_instance(&image_[*group.instance], {});
    } else if (const std::size_t user = group.first_step + group.steps; errors == 0) {
        // The user comes next, but with EN false it would keep the error that it took over.
        Word& status = header_of(user).status;
        if (const Word before = std::exchange(status, status & ~Word{had}); before != status) {
            note_status(user, before, status);
        }
    }
}

void Task::recount_errors() noexcept {
    Udint count = 0;
    for (std::size_t step = 0; step < plan_.steps.size(); ++step) {
        Header& block = header_of(step);
        block.enable_errors = block.input_errors = {};
        count += plan_.origins[step].kind == Origin::Kind::block ? errors_in(block.status) : 0;
    }
    statistics_.blocks_in_error = count;
    for (std::uint32_t group = 0; group < plan_.groups.size(); ++group) {
        gather_errors(group);
    }
}

void Task::record(const ScanTiming& timing) noexcept {
    statistics_.latency.add(timing.latency);
    statistics_.exec.add(timing.exec);
    const Ulint scans = increase(statistics_.scans, 1);

    TaskPoints& points = header().points;
    points.scans = static_cast<Udint>(scans);
    points.overruns = static_cast<Udint>(increase(statistics_.overruns, timing.missed > 0 ? 1 : 0));
    points.missed = static_cast<Udint>(increase(statistics_.missed, timing.missed));
    points.exec_last = timing.exec;
    points.exec_min = scans == 1 ? timing.exec : std::min(points.exec_min, timing.exec);
    points.exec_max = statistics_.exec.max();
    points.latency_last = timing.latency;
    points.latency_max = statistics_.latency.max();
}

void Task::send_outputs() noexcept {
    for (Snapshot& outflow : outflows_) {
        outflow.publish(image_.data());
    }
}

void Task::publish() noexcept {
    // The picture goes first, so that it is never older than a snapshot.
    if (const Ulint wanted = wanted_picture_.load(std::memory_order_relaxed);
        wanted != header().last_picture || plan_.period >= slow_period) {
        publish_picture(wanted);
    }
    for (Snapshot& snapshot : snapshots_) {
        snapshot.publish(image_.data());
    }
}

Ulint Task::ask_for_picture() noexcept { return std::min(++wanted_picture_, last_request); }

void Task::publish_picture(Ulint number) noexcept {
    header().last_picture = number;
    if (std::vector<std::byte>& picture = pictures_.back(); !picture.empty()) {
        std::ranges::copy(image_, picture.begin());
        pictures_.publish();
    }
}

Header& Task::header_of(std::size_t step) noexcept {
    return *std::launder(reinterpret_cast<Header*>(&image_[plan_.steps[step].instance]));
}

ImageHeader& Task::header() noexcept { return *std::launder(reinterpret_cast<ImageHeader*>(image_.data())); }

}  // namespace takt
