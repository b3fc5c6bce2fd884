#include "tools/takt/author/scenario_run.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tools/takt/author/virtual_run.hpp"

namespace takt {
namespace {

using Kind = Expectation::Kind;

/// As a scenario writes it: `1m30s`.
std::string time_text(Time time) { return to_literal(time).substr(std::string_view("T#").size()); }

/// An expectation, and what the run has shown of it so far.
struct Check {
    const Expectation& expectation;
    /// One for each condition.
    std::vector<PointAccess::Watched> points;
    bool has_seen_scan = false;
    bool has_held = false;
};

struct Mismatch {
    const Condition* condition;
    Value found;
};

class ScenarioRun {
public:
    ScenarioRun(const Application& application, const Scenario& scenario) : run_(application, scenario.stimulus) {
        for (const Point& point : scenario.stimulus.points) {
            show(point);
        }
        for (const Expectation& expectation : scenario.expectations) {
            Check& check = checks_.emplace_back(Check{expectation});
            for (const Condition& condition : expectation.conditions) {
                check.points.push_back(run_.watch(condition.point));
                show(condition.point);
            }
        }
    }

    std::optional<Violation> first_violation() {
        for (std::span open(checks_); !open.empty();) {
            std::optional<Violation> violation;
            if (open.front().expectation.to < run_.next_instant()) {
                violation = close(open.front());
                open = open.subspan(1);
            } else {
                violation = step(open);
            }
            if (violation) {
                return violation;
            }
        }
        return std::nullopt;
    }

private:
    void show(const Point& point) {
        constexpr std::size_t most_shown = 12;
        if (shown_.size() < most_shown && std::ranges::count(shown_names_, point.name) == 0) {
            shown_.push_back(run_.watch(point));
            shown_names_.push_back(point.name);
        }
    }

    std::optional<Violation> step(std::span<Check> open) {
        const Time now = run_.step();
        for (Check& check : open) {
            const Expectation& expectation = check.expectation;
            if (expectation.kind == Kind::at) {
                check.has_seen_scan = true;
            } else if (expectation.from <= now) {
                check.has_seen_scan = true;
                const auto mismatch = first_mismatch(check);
                if (mismatch && expectation.kind == Kind::always) {
                    return violation(expectation, now, *mismatch);
                }
                check.has_held = check.has_held || !mismatch;
            }
        }
        return std::nullopt;
    }

    /// Judges a check whose last scan has run.
    std::optional<Violation> close(const Check& check) {
        const Expectation& expectation = check.expectation;
        if (!check.has_seen_scan) {
            const Time from = expectation.kind == Kind::at ? Time{} : expectation.from;
            return Violation{expectation.conditions.front().at,
                             fmt::format("no scan runs from {} to {}, so nothing was checked", time_text(from),
                                         time_text(expectation.to)),
                             shown_values()};
        }
        if (expectation.kind == Kind::at && run_.has_write_due(expectation.to)) {
            return Violation{expectation.conditions.front().at,
                             fmt::format("no scan has taken the last set by {}; the next is at {}",
                                         time_text(expectation.to), time_text(run_.next_instant())),
                             shown_values()};
        }
        const auto mismatch = check.has_held ? std::nullopt : first_mismatch(check);
        return mismatch ? std::optional(violation(expectation, expectation.to, *mismatch)) : std::nullopt;
    }

    std::optional<Mismatch> first_mismatch(const Check& check) {
        const std::vector<Value> values = run_.read(check.points);
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (const Condition& condition = check.expectation.conditions[i]; !condition.holds(values[i])) {
                return Mismatch{&condition, values[i]};
            }
        }
        return std::nullopt;
    }

    Violation violation(const Expectation& expectation, Time time, const Mismatch& mismatch) {
        const Condition& condition = *mismatch.condition;
        std::string message = fmt::format("at {}, {} is {}; expected {}", time_text(time), condition.point.name,
                                          to_literal(mismatch.found), condition.text);
        if (expectation.kind != Kind::at) {
            message += fmt::format(" in {} scan from {} to {}", expectation.kind == Kind::always ? "every" : "some",
                                   time_text(expectation.from), time_text(expectation.to));
        }
        if (expectation.kind == Kind::eventually && expectation.conditions.size() > 1) {
            message += ", together with the step's other conditions";
        }
        return {condition.at, message, shown_values()};
    }

    std::string shown_values() {
        std::vector<std::string> pairs;
        for (const Value value : run_.read(shown_)) {
            pairs.push_back(fmt::format("{} = {}", shown_names_[pairs.size()], to_literal(value)));
        }
        return fmt::to_string(fmt::join(pairs, ", "));
    }

    VirtualRun run_;
    /// In order of their ends.
    std::vector<Check> checks_;
    std::vector<PointAccess::Watched> shown_;
    std::vector<std::string> shown_names_;
};

}  // namespace

std::optional<Violation> run_scenario(const Application& application, const Scenario& scenario) {
    return ScenarioRun(application, scenario).first_violation();
}

}  // namespace takt
