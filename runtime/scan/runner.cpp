#include "runtime/scan/runner.hpp"

#include <algorithm>
#include <new>
#include <utility>

#include "runtime/scan/instance_frame.hpp"

namespace takt {
namespace {

/// 1 or 0.
Udint errors_in(Word status) noexcept { return (status.bits & Status::error_bits) != 0 ? 1 : 0; }

/// Returns the wire after the last.
[[gnu::always_inline]] inline const Wire* carry_sorted(const Wire* wire, Batch::Wires counts,
                                                       std::byte* image) noexcept {
    for (const Wire* const end = wire + counts.fours; wire != end; ++wire) {
        wire->copy<4>(image);
    }
    for (const Wire* const end = wire + counts.ones; wire != end; ++wire) {
        wire->copy<1>(image);
    }
    carry({wire, counts.others}, image, image);
    return wire + counts.others;
}

}  // namespace

Runner::Runner(const Plan& plan, std::byte* image, std::atomic<Udint>& blocks_in_error)
    : plan_(plan), image_(image), marks_(plan.steps.size()), blocks_in_error_(blocks_in_error) {}

void Runner::take_forces(std::span<const Force> forces) noexcept {
    if (!std::exchange(forces_, forces).empty()) {
        std::ranges::fill(marks_, Marks{});
    }
    for (const Force& each : forces) {
        if (each.step != Force::at_latch) {
            marks_[each.step].is_forced = true;
        }
    }
}

void Runner::force(std::uint32_t step) noexcept {
    for (const Force& each : std::ranges::equal_range(forces_, step, {}, &Force::step)) {
        each.apply(image_);
    }
}

void Runner::run(const Section& section) noexcept {
    for (std::uint32_t step = section.first_step; step < section.first_step + section.steps; ++step) {
        run_step(step);
    }
}

void Runner::run_step(std::uint32_t index) noexcept {
    Marks& marks = marks_[index];
    if (marks.is_skipped) {
        marks.is_skipped = false;
        --skipped_;
        return;
    }
    const auto hold_forces = [&, is_forced = bool{marks.is_forced}] {
        if (is_forced) {
            force(index);
        }
    };
    const Step& step = plan_.steps[index];
    carry(plan_.inputs_of(step), image_, image_);
    hold_forces();
    Calls calls(image_, {&step.instance, 1}, now_);
    step.call(calls);
    hold_forces();
    conclude(index, calls, 0);
    hold_forces();
}

void Runner::run(const Tile& tile) noexcept {
    for (const Batch& batch : std::span(plan_.schedule.batches).subspan(tile.first_batch, tile.batches)) {
        run(batch);
    }
}

[[gnu::always_inline]] inline void Runner::run(const Batch& batch) noexcept {
    const Schedule& schedule = plan_.schedule;
    const auto steps = [&] { return std::span(schedule.steps).subspan(batch.first_lane, batch.lanes); };
    if ((skipped_ > 0 || !forces_.empty()) && std::ranges::any_of(steps(), [&](std::uint32_t step) {
            return marks_[step].is_skipped || marks_[step].is_forced;
        })) {
        std::ranges::for_each(steps(), [&](std::uint32_t step) { run_step(step); });
        return;
    }
    const Wire* const outputs = carry_sorted(schedule.wires.data() + batch.first_wire, batch.inputs, image_);
    Calls calls(image_, {schedule.instances.data() + batch.first_lane, batch.lanes}, now_);
    batch.call(calls);
    if ((calls.disabled | calls.held | calls.changed) == 0) [[likely]] {
        carry_sorted(outputs, batch.outputs, image_);
        return;
    }
    for (std::size_t lane = 0; const std::uint32_t step : steps()) {
        conclude(step, calls, lane++);
    }
}

void Runner::conclude(std::uint32_t step, const Calls& calls, std::size_t lane) noexcept {
    const Outcome outcome = calls.outcome(lane);
    carry(plan_.outputs_of(plan_.steps[step], outcome), image_, image_);
    if ((calls.changed >> lane & 1U) != 0) [[unlikely]] {
        note_status(step, calls.before[lane], header_of(step).status);
    }
    if (outcome != Outcome::done && plan_.steps[step].call == run_instances) {
        skip_inside(step);
    }
}

void Runner::skip_inside(std::uint32_t step) noexcept {
    const std::uint32_t count = plan_.origins[step].inner_steps;
    for (std::uint32_t inner = step + 1; inner <= step + count; ++inner) {
        header_of(inner).eno = false;
        header_of(inner).was_disabled = true;
        marks_[inner].is_skipped = true;
    }
    skipped_ += count;
}

void Runner::note_status(std::uint32_t step, Word before, Word after) noexcept {
    const Origin& origin = plan_.origins[step];
    if (origin.kind != Origin::Kind::expression) {
        Value(monotonic_).store(image_ + origin.status_since);
    }
    if (errors_in(before ^ after) == 0) {
        return;
    }
    if (origin.kind == Origin::Kind::block) {
        blocks_in_error_ += errors_in(after) - errors_in(before);
        if (errors_in(after) != 0) {
            plan_.interruption_flags.raise(origin.block, image_);
        }
    }
    if (origin.kind != Origin::Kind::expression) {
        events_.push({origin.block, after});
    }
    for (auto group = origin.group; group; group = plan_.groups[*group].parent) {
        gather_errors(*group);
    }
}

void Runner::gather_errors(std::uint32_t index) noexcept {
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
        run_instance(image_ + *group.instance);
    } else if (const std::uint32_t user = group.first_step + group.steps; errors == 0) {
        // The user comes next, but with EN false it would keep the error that it took over.
        Word& status = header_of(user).status;
        if (const Word before = std::exchange(status, status & ~Word{had}); before != status) {
            note_status(user, before, status);
        }
    }
}

void Runner::recount_errors() noexcept {
    Udint count = 0;
    for (std::uint32_t step = 0; step < plan_.steps.size(); ++step) {
        Header& block = header_of(step);
        block.enable_errors = block.input_errors = {};
        count += plan_.origins[step].kind == Origin::Kind::block ? errors_in(block.status) : 0;
    }
    blocks_in_error_ = count;
    for (std::uint32_t group = 0; group < plan_.groups.size(); ++group) {
        gather_errors(group);
    }
}

Header& Runner::header_of(std::uint32_t step) noexcept {
    return *std::launder(reinterpret_cast<Header*>(image_ + plan_.steps[step].instance));
}

}  // namespace takt
