#include "tools/takt/operate/remote.hpp"

#include "io/operator/control/client.hpp"

namespace takt {

Json ask(const RemoteCommand& command, const Json& request, std::chrono::seconds patience) {
    Json reply = Json::parse(control::exchange(command.state, text_of(request), patience));
    if (reply.contains("error")) {
        throw std::runtime_error(reply["error"].get<std::string>());
    }
    return std::move(reply.at("result"));
}

Json read_points(const RemoteCommand& command, const std::vector<std::string>& points) {
    Json readings = ask(command, {{"command", "get"}, {"points", points}});
    std::string problems;
    for (const Json& reading : readings) {
        if (reading.contains("problem")) {
            problems += (problems.empty() ? "" : "\n") + reading["problem"].get<std::string>();
        }
    }
    if (!problems.empty()) {
        throw std::runtime_error(problems);
    }
    return readings;
}

}  // namespace takt
