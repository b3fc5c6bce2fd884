#include "io/web/api/subscription.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "io/web/api/documents.hpp"
#include "io/web/api/json.hpp"

namespace takt::web {

Subscription::Subscription(Site& site, Request request)
    : site_(site), request_(std::move(request)), had_user_(site.admit_viewer(request_).user.has_value()) {}

std::vector<std::string> Subscription::next(const std::optional<std::string>& asked) {
    std::vector<std::string> messages;
    const Visitor visitor = site_.access().admit(request_);
    if (std::exchange(had_user_, visitor.user.has_value()) && !visitor.user) {
        messages.push_back(session_json(visitor, site_.access().why_no_login()));
    }
    has_ended_ = !visitor.may_view();
    if (has_ended_) {
        return messages;
    }

    const std::shared_ptr<const Frame> frame = site_.sampler().recent();
    bool starts_anew = std::exchange(epoch_, frame->plant->epoch()) != frame->plant->epoch();
    if (starts_anew) {
        messages.push_back(
            text_of({{"type", "hello"}, {"epoch", epoch_}, {"interval", to_seconds(Sampler::interval)}}));
    }
    try {
        if (asked) {
            subscribe(*asked);
            starts_anew = true;
        }
    } catch (const Failure& failure) {
        messages.push_back(error_json(failure.what()));
    }
    if (starts_anew) {
        look_up(*frame->plant);
        bulletin_time_.reset();
    }
    messages.push_back(values_in(*frame, starts_anew));

    const auto bulletin = wants_status_ || wants_loops_ ? site_.bulletin_for(frame) : nullptr;
    if (bulletin && std::exchange(bulletin_time_, bulletin->time) != bulletin->time) {
        if (wants_status_) {
            messages.push_back(bulletin->status);
        }
        if (wants_loops_) {
            messages.push_back(bulletin->loops);
        }
    }
    return messages;
}

void Subscription::subscribe(const std::string& text) {
    Json json = parse_object(text);
    const Json& points = json["points"];
    if (!(points.is_null() || points.is_array()) || points.size() > most_points ||
        !std::ranges::all_of(points, &Json::is_string)) {
        throw Failure(400, fmt::format("points is a list of up to {} names", most_points));
    }
    entries_.clear();
    for (const Json& name : points) {
        entries_.push_back({name.get<std::string>()});
    }
    wants_status_ = json["status"] == true;
    wants_loops_ = json["loops"] == true;
}

void Subscription::look_up(const Plant& plant) {
    Diagnostics ignored;
    for (Entry& entry : entries_) {
        const auto point = find_point(plant.application(), {entry.name}, ignored);
        entry.spot = point ? Spot::of(*point) : std::nullopt;
    }
}

std::string Subscription::values_in(const Frame& frame, bool all) {
    Json values = Json::object();
    for (Entry& entry : entries_) {
        const auto value = entry.spot ? entry.spot->in(frame.picture) : std::nullopt;
        if (std::exchange(entry.told, value) != value || all) {
            values[entry.name] = json_of(value);
        }
    }
    return text_of(
        {{"type", "values"}, {"time", milliseconds_of(frame.time + calendar_offset())}, {"values", std::move(values)}});
}

}  // namespace takt::web
