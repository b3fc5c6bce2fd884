/// The operator commands that are one request and little more.

#include <fmt/format.h>

#include <filesystem>

#include "config/text/text.hpp"
#include "tools/takt/operate/remote.hpp"

namespace takt {
namespace {

ExitStatus assign(const RemoteCommand& command, const char* verb, const std::vector<std::string>& assignments) {
    Json values = Json::array();
    for (const std::string_view assignment : assignments) {
        const std::size_t equals = assignment.find('=');
        values.push_back(
            {{"point", trimmed(assignment.substr(0, equals))}, {"value", trimmed(assignment.substr(equals + 1))}});
    }
    ask(command, {{"command", verb}, {"values", values}});
    return exit_success;
}

ExitStatus change_state(const RemoteCommand& command, const char* verb) {
    fmt::print("{}\n", ask(command, {{"command", verb}}).get<std::string>());
    return exit_success;
}

}  // namespace

ExitStatus GetCommand::operator()() const {
    for (const Json& reading : read_points(*this, points)) {
        fmt::print("{}\n", reading.at("decimal").get<std::string>());
    }
    return exit_success;
}

ExitStatus SetCommand::operator()() const { return assign(*this, "set", assignments); }

ExitStatus ForceCommand::operator()() const { return assign(*this, "force", assignments); }

ExitStatus UnforceCommand::operator()() const {
    if (points.empty() && !all) {
        fmt::print(stderr, "POINT or --all is required\nRun with --help for more information.\n");
        return exit_usage;
    }
    ask(*this, {{"command", "unforce"}, {"points", points}, {"all", all}});
    return exit_success;
}

ExitStatus StopCommand::operator()() const { return change_state(*this, "stop"); }

ExitStatus StartCommand::operator()() const { return change_state(*this, "start"); }

ExitStatus ParamsCommand::operator()() const {
    fmt::print("{}", ask(*this, {{"command", "params"}}).get<std::string>());
    return exit_success;
}

ExitStatus ReloadCommand::operator()() const {
    Json request{{"command", "reload"}, {"dry_run", dry_run}};
    if (file) {
        request["file"] = std::filesystem::absolute(*file).string();
    }
    const Json reloaded = ask(*this, request, std::chrono::minutes(10));
    fmt::print(stderr, "{}", reloaded.at("errors").get<std::string>());
    fmt::print("{}", reloaded.at("output").get<std::string>());
    return reloaded.at("ok") ? exit_success : exit_failure;
}

}  // namespace takt
