#include "runtime/store/retainer.hpp"

#include <spdlog/spdlog.h>

#include <algorithm>
#include <utility>

namespace takt {
namespace {

using namespace std::chrono_literals;

constexpr Time poll_period = 50ms;
/// Spares flash, and leaves the other half of a second for a write to reach the disk.
constexpr Time least_time_between_saves = 450ms;

Save::Date date_now() { return std::chrono::floor<std::chrono::milliseconds>(std::chrono::system_clock::now()); }

std::string when(Save::Date date) {
    const auto age = std::chrono::floor<std::chrono::seconds>(date_now() - date);
    return age < 0s || age > std::chrono::years(100) ? "at a time that does not fit the clock"
                                                     : to_literal(Time(age)).substr(2) + " ago";
}

void log_notes(std::string_view heading, const std::vector<std::string>& notes) {
    // Well within the log's queue.
    constexpr std::size_t most = 100;
    for (std::size_t i = 0; i < std::min(notes.size(), most); ++i) {
        spdlog::warn("{}: {}", heading, notes[i]);
    }
    if (notes.size() > most) {
        spdlog::warn("{}: {} more", heading, notes.size() - most);
    }
}

}  // namespace

Retainer::Retainer(Station& station, StateFolder& folder, Settings settings)
    : station_(station), settings_(settings), store_(folder) {
    follow_online_change();
    restore(folder);
    show_fault();
}

void Retainer::start() {
    thread_ = std::thread([this] {
        do {
            poll(monotonic_now());
        } while (alarm_.sleep_until(monotonic_now() + poll_period));
    });
    set_name(thread_, "retain");
}

bool Retainer::stop(State from) {
    end_thread();
    follow_online_change();
    const bool saved = save(take_picture(), left_in(from));
    if (!saved) {
        spdlog::error("the state at exit was not saved");
    }
    return saved;
}

Retainer::Report Retainer::report() const {
    const std::scoped_lock lock(mutex_);
    return report_;
}

void Retainer::restore(const StateFolder& folder) {
    const std::string path = folder.path().string();
    std::optional<Save> last = store_.load();
    LastRun last_run{.is_doubtful = !store_.fault().empty()};
    if (last) {
        constexpr std::chrono::milliseconds longest = std::chrono::years(100);
        last_run.left = last->state.left;
        last_run.outage = std::clamp(date_now() - last->date, -longest, longest);
    }
    hold_ = hold_for(settings_.startup, last_run);
    if (!last) {
        spdlog::info("cold start: no saved state in {}", path);
        return;
    }
    if (settings_.cold) {
        spdlog::info("cold start, as asked; the state saved {} is kept as {}", when(last->date), Store::previous_file);
        store_.keep_as_previous(std::move(*last));
        return;
    }
    if (last->state.simulated != retention_->is_simulated()) {
        throw std::runtime_error(fmt::format(
            "the state in {} was saved {}; give --state another folder, or replace that state with --cold", path,
            last->state.simulated ? "by a simulation, and this is the plant"
                                  : "on the plant, and this is a simulation"));
    }
    const Restoration restoration = retention_->restore(last->state, generation_->plc);
    spdlog::info("warm start from {}, saved {}", path, when(last->date));
    log_notes("the file wins", restoration.file_won);
    log_notes("dropped", restoration.dropped);
    if (!restoration.dropped.empty()) {
        spdlog::info("the state as it was saved is kept as {}", Store::previous_file);
        store_.keep_as_previous(std::move(*last));
    }
}

void Retainer::end_thread() {
    if (thread_.joinable()) {
        alarm_.cancel();
        thread_.join();
    }
}

void Retainer::poll(Time now) {
    follow_online_change();
    if (now < std::min(due_, quiet_until_)) {
        return;
    }
    // They are taken before the picture, which therefore has them all.
    std::ranges::copy_if(generation_->points.take_written(), std::inserter(written_, written_.end()),
                         [&](const Cell& cell) { return retention_->keeps(cell); });
    const Left left = left_in(station_.vitals().state());
    const bool is_owed = now >= due_ || !saved_ || left != saved_left_;
    if (!is_owed && written_.empty() && retention_->tuned().empty()) {
        return;
    }
    quiet_until_ = now + least_time_between_saves;
    Picture picture = take_picture();
    const bool is_fresh = picture.is_fresh();
    if (is_owed || has_new_setting(picture)) {
        save(std::move(picture), left);
        due_ = now + settings_.save_every;
    }
    if (is_fresh) {
        written_.clear();
    }
}

void Retainer::follow_online_change() {
    if (std::shared_ptr<Generation> current = station_.current(); current != generation_) {
        retention_.emplace(current->application());
        generation_ = std::move(current);
        saved_.reset();
        written_.clear();
    }
}

Picture Retainer::take_picture() {
    Picture picture = generation_->points.picture();
    picture.lift_forces();
    return picture;
}

/// Many a SCADA writes the same values over and over, which must not wear the disk out.
bool Retainer::has_new_setting(const Picture& picture) const {
    const auto differs = [&](const Cell& cell) { return picture[cell] != (*saved_)[cell]; };
    return std::ranges::any_of(written_, differs) || std::ranges::any_of(retention_->tuned(), differs);
}

Left Retainer::left_in(State state) const {
    if (state == State::STOP) {
        return hold_ && station_.vitals().is_held() ? hold_->saved_as : Left::stopped;
    }
    return state == State::HALT ? Left::halted : Left::running;
}

bool Retainer::save(Picture picture, Left left) {
    const Save::Date date = date_now();
    saved_.reset();
    SavedState state = retention_->capture(picture);
    state.left = left;
    if (store_.save({std::move(state), date})) {
        saved_left_ = left;
        saved_ = std::move(picture);
        const std::scoped_lock lock(mutex_);
        report_.last_save = date;
    }
    show_fault();
    return saved_.has_value();
}

void Retainer::show_fault() {
    const std::string fault = store_.fault();
    const std::scoped_lock lock(mutex_);
    if (std::exchange(report_.fault, fault) == fault) {
        return;
    }
    station_.vitals().retain_fault = !fault.empty();
    if (fault.empty()) {
        spdlog::info("retained state: the fault has cleared");
    } else {
        spdlog::error("retained state: {}", fault);
    }
}

}  // namespace takt
