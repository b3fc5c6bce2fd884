#include "runtime/points/point_access.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <thread>
#include <utility>

#include "runtime/clock/realtime.hpp"
#include "runtime/memory/scan_memory.hpp"
#include "runtime/plc.hpp"

namespace takt {
namespace {

bool overlap(const Point& a, const Point& b) {
    return a.cells.front() == b.cells.front() && (!a.bit || !b.bit || a.bit == b.bit);
}

/// A scan makes no system call, so it cannot wake a thread that waits for it. `is_over` is told when time is up.
void poll_until(auto is_over) {
    const Time give_up = monotonic_now() + PointAccess::longest_wait;
    while (!is_over(monotonic_now() > give_up)) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
}

}  // namespace

/// The outside's end of one task's snapshot and mailbox.
struct PointAccess::Port {
    explicit Port(Task& owner)
        : task(&owner),
          snapshot(&owner.add_snapshot()),
          last_write_offset(snapshot->add({offsetof(ImageHeader, last_write), Type::ULINT}, owner.image())) {}

    /// Takes the newest scan, and forgets the writes that it had.
    void refresh() {
        if (snapshot->refresh()) {
            ++changes;
            std::erase_if(posted, [last = last_write()](const PostedWrite& write) { return write.number <= last; });
        }
    }

    Ulint last_write() const { return Value::load(Type::ULINT, snapshot->bytes() + last_write_offset).bits(); }

    Value read(const Watched& point, Pending pending) const {
        Value value = Value::load(point.cell.type, snapshot->bytes() + point.offset);
        for (const PostedWrite& write : posted) {
            if (write.cell.offset == point.cell.offset &&
                (pending == Pending::all || (pending == Pending::promised && write.number <= promised))) {
                value = write.applied_to(value);
            }
        }
        return value;
    }

    /// Keeps the mailbox of a slow or stuck task from growing: a promised write replaces earlier ones to its place.
    void drop_replaced_writes() {
        std::set<std::pair<std::uint32_t, Ulint>> places;
        const auto replaced = [&](const PostedWrite& write) {
            return write.number <= promised && !places.emplace(write.cell.offset, write.mask).second;
        };
        std::ranges::reverse(posted);
        std::erase_if(posted, replaced);
        std::ranges::reverse(posted);
    }

    /// A slow task's last picture is of its last scan, and one that has not yet begun has nothing new to show.
    bool has_picture(Ulint request) const {
        task->pictures().refresh();
        return image_header(task->pictures().front().data()).last_picture >= request ||
               task->plan().period >= Task::slow_period ||
               (task->statistics().scans == 0 && task->plan().offset > Time{});
    }

    /// The cell can change in the steps of the block that it lies in, and in those with a wire to it.
    void add_force(const Patch& patch) {
        const Plan& plan = task->plan();
        forces.push_back({patch, Force::at_latch});
        for (std::uint32_t index = 0; index < plan.steps.size(); ++index) {
            const Step& step = plan.steps[index];
            if (patch.cell.offset - step.instance < plan.origins[index].size ||
                std::ranges::count(plan.wires_of(step), patch.cell.offset, &Wire::to) > 0) {
                forces.push_back({patch, index});
            }
        }
    }

    Task* task;
    Snapshot* snapshot;
    std::uint32_t last_write_offset;
    /// From an offset in the image to the offset in the snapshot.
    std::map<std::uint32_t, std::uint32_t> published;
    std::vector<PostedWrite> posted;
    std::vector<Force> forces;
    Ulint promised = 0;
    /// Counts the scans taken and the promises made.
    Ulint changes = 0;
};

PointAccess::PointAccess(Plc& plc) : plc_(plc) {
    for (std::size_t i = 0; i < plc.task_count(); ++i) {
        ports_.emplace_back(plc.task(i));
    }
}

PointAccess::~PointAccess() = default;

PointAccess::Watched PointAccess::watch(const Point& point) {
    const Cell cell = point.cells.front();
    if (cell.task == system_task) {
        return {cell, cell.offset, point.bit};
    }
    Port& port = ports_[cell.task];
    const auto [entry, is_new] = port.published.try_emplace(cell.offset);
    if (is_new) {
        const ScanMemory locked;
        entry->second = port.snapshot->add(cell.end(), port.task->image());
    }
    return {cell, entry->second, point.bit};
}

std::vector<Value> PointAccess::read(std::span<const Watched> points, Pending pending) {
    const std::scoped_lock lock(mutex_);
    std::ranges::for_each(ports_, &Port::refresh);
    const SystemPoints system = plc_.system_points();
    std::vector<Value> values;
    values.reserve(points.size());
    for (const Watched& point : points) {
        const Value value =
            point.cell.task == system_task
                ? Value::load(point.cell.type, reinterpret_cast<const std::byte*>(&system) + point.offset)
                : ports_[point.cell.task].read(point, pending);
        values.push_back(point.bit ? Value::from_bits(Type::BOOL, value.bits() >> *point.bit) : value);
    }
    return values;
}

Ulint PointAccess::edition() {
    const std::scoped_lock lock(mutex_);
    Ulint edition = 1;
    for (Port& port : ports_) {
        port.refresh();
        edition += port.changes;
    }
    return edition;
}

PointAccess::Ticket PointAccess::write(std::span<const Write> writes) {
    const std::scoped_lock lock(mutex_);
    Ticket ticket{.number = ++last_number_};
    for (const auto& [point, value] : writes) {
        post(*point, value, ticket);
        written_.insert(point->cells.front());
    }
    send(ticket);
    return ticket;
}

void PointAccess::post(const Point& point, Value value, Ticket& ticket) {
    for (const Cell& cell : point.cells) {
        ports_[cell.task].posted.push_back({patch_for(point, cell, value), ticket.number});
        ticket.tasks.set(cell.task);
    }
}

void PointAccess::send(const Ticket& ticket) {
    for (std::size_t i = 0; i < ports_.size(); ++i) {
        if (Port& port = ports_[i]; ticket.tasks[i]) {
            port.refresh();
            const ScanMemory locked;
            Mail& mail = port.task->mailbox().back();
            mail.writes = port.posted;
            mail.forces = port.forces;
            port.task->mailbox().publish();
        }
    }
}

bool PointAccess::has_landed(const Ticket& ticket) {
    const std::scoped_lock lock(mutex_);
    for (std::size_t i = 0; i < ports_.size(); ++i) {
        ports_[i].refresh();
        if (ticket.tasks[i] && ports_[i].last_write() < ticket.number) {
            return false;
        }
    }
    return true;
}

void PointAccess::promise(const Ticket& ticket) {
    const std::scoped_lock lock(mutex_);
    for (std::size_t i = 0; i < ports_.size(); ++i) {
        if (Port& port = ports_[i]; ticket.tasks[i]) {
            port.promised = std::max(port.promised, ticket.number);
            port.drop_replaced_writes();
            ++port.changes;
        }
    }
}

void PointAccess::await(const Ticket& ticket) {
    poll_until([&](bool is_late) { return is_late || has_landed(ticket); });
    promise(ticket);
}

void PointAccess::offer_pictures() {
    for (const Port& port : ports_) {
        port.task->offer_pictures();
    }
}

Picture PointAccess::picture() {
    std::vector<Ulint> requests;
    // They are copied now: by the time of the picture, a later scan may have taken them off the list.
    std::vector<PostedWrite> posted;
    Picture picture;
    {
        const std::scoped_lock lock(mutex_);
        for (const Port& port : ports_) {
            requests.push_back(port.task->ask_for_picture());
            posted.insert(posted.end(), port.posted.begin(), port.posted.end());
        }
        picture.forces = forces_;
    }
    poll_until([&](bool is_late) { return take_pictures(requests, picture, is_late); });
    for (const PostedWrite& write : posted) {
        if (std::byte* image = picture.images[write.cell.task].data(); write.number > image_header(image).last_write) {
            write.apply(image);
        }
    }
    picture.system = plc_.system_points();
    return picture;
}

bool PointAccess::take_pictures(std::span<const Ulint> requests, Picture& picture, bool insist) {
    const std::scoped_lock lock(mutex_);
    for (std::size_t i = 0; i < ports_.size(); ++i) {
        picture.stale[i] = !ports_[i].has_picture(requests[i]);
    }
    if (!picture.is_fresh() && !insist) {
        return false;
    }
    for (const Port& port : ports_) {
        picture.images.push_back(port.task->pictures().front());
    }
    return true;
}

PointAccess::Ticket PointAccess::force(std::span<const Write> forces) {
    Picture beneath = picture();
    beneath.lift_forces();
    const std::scoped_lock lock(mutex_);
    Ticket ticket{.number = ++last_number_};
    for (const auto& [point, value] : forces) {
        set_force({*point, value, beneath[*point]}, ticket);
    }
    send_with_forces(ticket);
    return ticket;
}

void PointAccess::adopt(std::vector<ForcedPoint> forces) {
    Ticket ticket;
    {
        const std::scoped_lock lock(mutex_);
        ticket.number = ++last_number_;
        for (ForcedPoint& force : forces) {
            set_force(std::move(force), ticket);
        }
        send_with_forces(ticket);
    }
    promise(ticket);
}

void PointAccess::set_force(ForcedPoint force, Ticket& ticket) {
    post(force.point, force.value, ticket);
    std::erase_if(forces_, [&](const ForcedPoint& old) {
        return overlap(old.point, force.point) && (old.point.bit == force.point.bit || !force.point.bit);
    });
    forces_.push_back(std::move(force));
}

PointAccess::Ticket PointAccess::unforce(std::span<const Point> points) {
    const std::scoped_lock lock(mutex_);
    Ticket ticket{.number = ++last_number_};
    std::erase_if(forces_, [&](const ForcedPoint& force) {
        const bool is_named =
            std::ranges::any_of(points, [&](const Point& point) { return overlap(point, force.point); });
        if (is_named) {
            post(force.point, force.when_lifted(), ticket);
        }
        return is_named;
    });
    send_with_forces(ticket);
    return ticket;
}

void PointAccess::send_with_forces(const Ticket& ticket) {
    for (Port& port : ports_) {
        port.forces.clear();
    }
    for (const ForcedPoint& force : forces_) {
        for (const Cell& cell : force.point.cells) {
            ports_[cell.task].add_force(patch_for(force.point, cell, force.value));
        }
    }
    for (Port& port : ports_) {
        std::ranges::stable_sort(port.forces, {}, &Force::step);
    }
    plc_.vitals()->forces = static_cast<Uint>(std::min<std::size_t>(forces_.size(), std::numeric_limits<Uint>::max()));
    send(ticket);
}

std::vector<ForcedPoint> PointAccess::forces() {
    const std::scoped_lock lock(mutex_);
    return forces_;
}

bool PointAccess::is_forced(const Point& point) {
    const std::scoped_lock lock(mutex_);
    return std::ranges::any_of(forces_, [&](const ForcedPoint& force) { return overlap(force.point, point); });
}

std::set<Cell> PointAccess::take_written() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(written_, {});
}

}  // namespace takt
