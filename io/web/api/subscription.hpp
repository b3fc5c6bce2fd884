#pragma once

#include "io/web/api/site.hpp"

namespace takt::web {

/// What one live connection has asked for, and has been told. It queues nothing: a client that is late gets the newest.
class Subscription : public LiveSource {
public:
    static constexpr std::size_t most_points = 5000;

    /// From the request that opens the connection. Throws a Failure if its sender may not view.
    Subscription(Site& site, Request request);

    std::vector<std::string> next(const std::optional<std::string>& asked) override;

    /// The client may no longer view.
    bool has_ended() const override { return has_ended_; }

private:
    struct Entry {
        std::string name;
        std::optional<Spot> spot;
        std::optional<Value> told;
    };

    void subscribe(const std::string& text);
    void look_up(const Plant& plant);
    std::string values_in(const Frame& frame, bool all);

    Site& site_;
    Request request_;
    bool had_user_;
    bool has_ended_ = false;

    std::vector<Entry> entries_;
    bool wants_status_ = false;
    bool wants_loops_ = false;

    std::string epoch_;
    /// That of the last bulletin that was sent.
    std::optional<Time> bulletin_time_;
};

}  // namespace takt::web
