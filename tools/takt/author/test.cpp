#include <fmt/format.h>

#include "tools/takt/author/junit.hpp"
#include "tools/takt/author/scenario_run.hpp"
#include "tools/takt/commands.hpp"
#include "tools/takt/loading.hpp"
#include "tools/takt/print/escaping.hpp"
#include "tools/takt/print/output_file.hpp"
#include "tools/takt/print/wording.hpp"

namespace takt {
namespace {

using Result = TestCase::Result;

TestCase test_scenario(const std::string& path, const Application& application, const Scenario& scenario) {
    TestCase test{scenario.name};
    if (const auto violation = run_scenario(application, scenario)) {
        test.result = Result::failure;
        test.message = plain_line(fmt::format("{}:{}: {}", path, violation->at.line, violation->message));
        test.details = fmt::format("{}\n    values: {}\n", test.message, violation->values);
    }
    fmt::print("{} {}: {}\n{}", test.result == Result::pass ? "pass" : "FAIL", plain_line(path), plain_line(test.name),
               test.details);
    // In a CI log, the results keep their place among the errors.
    std::fflush(stdout);
    return test;
}

TestSuite test_file(const std::string& path) {
    Diagnostics diagnostics;
    const auto file = load_scenarios(path, catalogue(), diagnostics);
    print_report(diagnostics);
    if (!file) {
        return {path, {{"load", Result::error, "the file does not load", diagnostics.report()}}};
    }
    TestSuite suite{path};
    for (const Scenario& scenario : file->scenarios) {
        suite.cases.push_back(test_scenario(path, file->application, scenario));
    }
    return suite;
}

}  // namespace

ExitStatus TestCommand::operator()() const {
    if (junit) {
        // A run that is cut short must not leave an earlier run's passes behind.
        write_file(*junit, "");
    }
    std::vector<TestSuite> suites;
    suites.reserve(files.size());
    for (const std::string& path : files) {
        suites.push_back(test_file(path));
    }
    const std::size_t failures = count_results(suites, Result::failure);
    const std::size_t errors = count_results(suites, Result::error);
    fmt::print("{} passed, {} failed{}\n", count_results(suites, Result::pass), failures,
               errors > 0 ? fmt::format(", {} did not load", counted(errors, "file")) : "");
    if (junit) {
        write_file(*junit, junit_xml(suites));
    }
    return failures + errors == 0 ? exit_success : exit_failure;
}

}  // namespace takt
