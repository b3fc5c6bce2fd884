#include "config/scenario.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <map>

#include "config/project.hpp"
#include "config/text/literals.hpp"
#include "config/text/text.hpp"
#include "config/yaml/reader.hpp"
#include "io/operator/written_value.hpp"

namespace takt {
namespace {

using yaml::Node;
using yaml::Reader;

constexpr Lint scenario_format = 1;
constexpr Time latest = std::chrono::years(100);

/// The number as it is written, and not yet rounded to the point's type, if it suits that type.
std::optional<Number> read_number(std::string_view text, const Reader& entry, const Point& point) {
    const auto literal = parse_literal(trimmed(text), entry.at(), entry.diagnostics());
    const bool suits = literal && fit(*literal, point.type, point.name, entry.at(), entry.diagnostics());
    return suits ? std::optional(literal->number) : std::nullopt;
}

std::optional<Condition> between(Number low, Number high, std::string text, const Reader& entry, const Point& point) {
    Condition condition{point, Value::saturated(point.type, low), Value::saturated(point.type, high), std::move(text),
                        entry.key().at};
    if (low > high) {
        return entry.error(fmt::format("no value is {}", condition.text),
                           "min is no greater than max, and a tolerance is not negative");
    }
    if (condition.holds(lowest(point.type)) && condition.holds(highest(point.type))) {
        return entry.error(fmt::format("every {} is {}, so this checks nothing", name_of(point.type), condition.text),
                           "narrow it");
    }
    return condition;
}

/// `{min: 1, max: 2}`, or one of the two.
std::optional<Condition> read_bounds(const Reader& entry, const Point& point) {
    entry.allow({"min", "max"});
    std::vector<std::string> words;
    const auto read_bound = [&](const Reader& bound, std::string_view word, Value otherwise) {
        if (const auto text = bound.name()) {
            words.push_back(fmt::format("{} {}", word, text->value));
            return read_number(text->value, bound, point);
        }
        return bound ? std::nullopt : std::optional(otherwise.number());
    };
    const auto low = read_bound(entry["min"], "at least", lowest(point.type));
    const auto high = read_bound(entry["max"], "at most", highest(point.type));
    if (!low || !high) {
        return std::nullopt;
    }
    return words.empty() ? entry.error(fmt::format("{} has no bounds", point.name), "give min, max or both")
                         : between(*low, *high, fmt::to_string(fmt::join(words, " and ")), entry, point);
}

/// `60`, or `60 +- 0.1`.
std::optional<Condition> read_target(const std::string& text, const Reader& entry, const Point& point) {
    for (const std::string_view sign : {"+-", "+/-", "±"}) {
        if (const std::size_t place = text.find(sign); place != std::string::npos) {
            const auto middle = read_number(text.substr(0, place), entry, point);
            const auto tolerance = read_number(text.substr(place + sign.size()), entry, point);
            return middle && tolerance ? between(*middle - *tolerance, *middle + *tolerance, text, entry, point)
                                       : std::nullopt;
        }
    }
    const auto number = read_number(text, entry, point);
    return number ? between(*number, *number, text, entry, point) : std::nullopt;
}

std::optional<Condition> read_condition(const Reader& entry, const Point& point) {
    if (entry.is(Node::Kind::mapping)) {
        return read_bounds(entry, point);
    }
    if (!entry.is(Node::Kind::scalar) || !looks_like_literal(trimmed(entry.text()))) {
        return entry.error(fmt::format("this is no condition for {}", point.name),
                           "write a value such as 60, a tolerance as 60 +- 0.5, or bounds as {min: 55, max: 65}");
    }
    return read_target(entry.text(), entry, point);
}

std::optional<Value> read_written_value(const Reader& entry, const Point& point) {
    const auto text = entry.name();
    if (const auto fault = text ? non_finite_value(text->value, point.type) : std::nullopt) {
        return fault;
    }
    const auto literal = entry.literal();
    const auto value =
        literal ? fit(literal->value, point.type, point.name, entry.at(), entry.diagnostics()) : std::nullopt;
    return value && check_limits(point, *value, *text, entry.diagnostics()) ? value : std::nullopt;
}

/// The entries of `set`, `expect`, `always` or `eventually`.
std::vector<Reader> points_under(const Reader& action) {
    std::vector<Reader> entries = action.is(Node::Kind::mapping) ? action.entries() : std::vector<Reader>{};
    if (action && entries.empty()) {
        action.error(fmt::format("{} names no point", action.key().value),
                     fmt::format("write it as {}: {{POINT: 60}}", action.key().value));
    }
    return entries;
}

class ScenarioReader {
public:
    ScenarioReader(const Application& application, Diagnostics& diagnostics)
        : application_(application), diagnostics_(diagnostics) {}

    Scenario read(const Reader& steps) && {
        const std::size_t earlier_errors = diagnostics_.error_count();
        scenario_.name = steps.key().value;
        if (steps.is(Node::Kind::list)) {
            std::ranges::for_each(steps.items(), [&](const Reader& step) { add_step(step); });
        } else {
            steps.error("a scenario is a list of steps", "begin each with a dash, as in - {at: 1m, expect: {PV: 60}}");
        }
        std::ranges::stable_sort(scenario_.stimulus.changes, {}, &Stimulus::Change::time);
        std::ranges::stable_sort(scenario_.expectations, {}, &Expectation::to);
        if (diagnostics_.error_count() == earlier_errors) {
            check_that_it_checks(steps.key());
        }
        return std::move(scenario_);
    }

private:
    void add_step(const Reader& step) {
        const bool is_instant = step["set"] || step["expect"];
        const bool is_interval = step["always"] || step["eventually"];
        if (is_instant == is_interval) {
            step.error("a step has either set or expect, or else always or eventually",
                       "write {at: 1m, set: {SP: 60}} or {from: 1m, to: 2m, always: {PV: 60 +- 1}}");
        } else if (is_instant) {
            add_instant(step);
        } else {
            add_interval(step);
        }
    }

    void add_instant(const Reader& step) {
        step.allow({"at", "set", "expect"});
        const Time time = step.required("at", "1m").time({}, latest).value_or(Time{});
        for (const Reader& entry : points_under(step["set"])) {
            add_change(time, entry);
        }
        add_expectation({Expectation::Kind::at, time, time}, step["expect"]);
    }

    void add_interval(const Reader& step) {
        step.allow({"from", "to", "always", "eventually"});
        const Time from = step.required("from", "0s").time({}, latest).value_or(Time{});
        const Time to = step.required("to", "1m").time(from, latest).value_or(from);
        add_expectation({Expectation::Kind::always, from, to}, step["always"]);
        add_expectation({Expectation::Kind::eventually, from, to}, step["eventually"]);
    }

    void add_expectation(Expectation expectation, const Reader& action) {
        for (const Reader& entry : points_under(action)) {
            const auto point = find_point(application_, entry.key(), diagnostics_);
            if (auto condition = point ? read_condition(entry, *point) : std::nullopt) {
                expectation.conditions.push_back(std::move(*condition));
            }
        }
        if (!expectation.conditions.empty()) {
            scenario_.expectations.push_back(std::move(expectation));
        }
    }

    void add_change(Time time, const Reader& entry) {
        const auto point = find_point(application_, entry.key(), diagnostics_);
        if (!point || !check_writable(*point, entry.key().at, diagnostics_)) {
            return;
        }
        if (!writes_.try_emplace({time, point->name}, entry.key().at).second) {
            diagnostics_.error(entry.key().at, fmt::format("{} is set twice at {}", point->name, to_literal(time)),
                               "remove one, or give it a later time");
        }
        if (const auto value = read_written_value(entry, *point)) {
            Stimulus& stimulus = scenario_.stimulus;
            stimulus.changes.push_back({time, stimulus.points.size(), *value});
            stimulus.points.push_back(*point);
        }
    }

    void check_that_it_checks(const Name& name) const {
        if (scenario_.expectations.empty()) {
            diagnostics_.error(name.at, "this scenario expects nothing",
                               "add a step with expect, always or eventually");
        } else if (const auto last = writes_.rbegin();
                   last != writes_.rend() && last->first.first > scenario_.expectations.back().to) {
            diagnostics_.error(last->second, "this is set after the last expectation, so nothing checks it",
                               "every time counts from the start of the scenario");
        }
    }

    const Application& application_;
    Diagnostics& diagnostics_;
    Scenario scenario_;
    /// Where the file sets each point, by the time and the point's name.
    std::map<std::pair<Time, std::string>, Position> writes_;
};

bool check_format(const Reader& root) {
    if (!root["takt_test"]) {
        root.error("this is not a scenario file",
                   "a scenario file begins with takt_test: 1, and names its loop file under loop");
        return false;
    }
    const auto version = root["takt_test"].integer(1, std::numeric_limits<Dint>::max());
    if (version && version->value > scenario_format) {
        root["takt_test"].error(fmt::format("this file has format version {}, and needs a newer Takt", version->value),
                                fmt::format("this Takt reads version {}", scenario_format));
        return false;
    }
    root.allow({"takt_test", "loop", "scenarios"});
    return true;
}

std::optional<Project> load_loop(const Reader& entry, const std::filesystem::path& folder, const Catalogue& catalogue) {
    const auto name = entry.name();
    if (!name) {
        return std::nullopt;
    }
    const std::filesystem::path path = folder / name->value;
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
        return entry.error(fmt::format("there is no file {}", path.string()),
                           "the path begins at the folder of the scenario file");
    }
    const auto file = read_source(path, entry.diagnostics());
    return file ? load_project(*file, catalogue, Mode::simulation, entry.diagnostics()) : std::nullopt;
}

}  // namespace

std::optional<ScenarioFile> load_scenarios(const std::filesystem::path& path, const Catalogue& catalogue,
                                           Diagnostics& diagnostics) {
    const auto source = read_source(path, diagnostics);
    const auto tree = source ? yaml::parse(*source, diagnostics) : std::nullopt;
    if (!tree) {
        return std::nullopt;
    }
    const Reader root(tree->root, {"the scenario file", tree->root->at}, diagnostics);
    auto project = check_format(root) ? load_loop(root.required("loop", "heater.yaml"), path.parent_path(), catalogue)
                                      : std::nullopt;
    if (!project) {
        return std::nullopt;
    }
    ScenarioFile file{std::move(project->application)};
    for (const Reader& steps : root["scenarios"].entries()) {
        file.scenarios.push_back(ScenarioReader(file.application, diagnostics).read(steps));
    }
    if (file.scenarios.empty() && !diagnostics.failed()) {
        root["scenarios"].error("this file has no scenario", "under scenarios, give each a name and a list of steps");
    }
    return diagnostics.failed() ? std::nullopt : std::optional(std::move(file));
}

}  // namespace takt
