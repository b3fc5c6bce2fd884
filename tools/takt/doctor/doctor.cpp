#include <fmt/format.h>

#include <algorithm>

#include "tools/takt/commands.hpp"
#include "tools/takt/doctor/findings.hpp"
#include "tools/takt/print/escaping.hpp"
#include "tools/takt/print/wording.hpp"

namespace takt {
namespace {

void print_finding(const Finding& finding) {
    const std::string head = fmt::format("{:8}{:14}", finding.advice.empty() ? "ok" : "change", finding.subject);
    fmt::print("{}{}\n", head, wrapped(plain_line(finding.fact), head.size()));
    if (!finding.advice.empty()) {
        fmt::print("{:{}}{}\n", "", head.size(), wrapped(finding.advice, head.size()));
    }
}

}  // namespace

ExitStatus DoctorCommand::operator()() const {
    std::vector<Finding> findings = examine_settings(root);
    std::ranges::for_each(findings, print_finding);
    if (const Time time = duration.value_or(std::chrono::seconds(5)); time > Time(0)) {
        std::fflush(stdout);
        print_finding(findings.emplace_back(measure_latency(time)));
    }
    const auto changes = std::ranges::count_if(findings, [](const Finding& one) { return !one.advice.empty(); });
    fmt::print("\n{} to change\n", changes == 0 ? "Nothing" : counted(changes, "thing"));
    return exit_success;
}

}  // namespace takt
