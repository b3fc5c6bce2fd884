#include "tools/takt/author/junit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "tools/takt/print/escaping.hpp"

namespace takt {
namespace {

using Result = TestCase::Result;

std::string count_attributes(std::span<const TestSuite> suites) {
    const std::size_t failures = count_results(suites, Result::failure);
    const std::size_t errors = count_results(suites, Result::error);
    return fmt::format(R"(tests="{}" failures="{}" errors="{}")",
                       count_results(suites, Result::pass) + failures + errors, failures, errors);
}

std::string case_xml(const TestCase& test, std::string_view file) {
    const std::string start =
        fmt::format(R"(    <testcase classname="{0}" name="{1}" file="{0}")", xml_text(file), xml_text(test.name));
    if (test.result == Result::pass) {
        return start + "/>\n";
    }
    return fmt::format("{0}>\n      <{1} message=\"{2}\">{3}</{1}>\n    </testcase>\n", start,
                       test.result == Result::failure ? "failure" : "error", xml_text(test.message),
                       xml_text(test.details));
}

}  // namespace

std::size_t count_results(std::span<const TestSuite> suites, Result result) {
    std::size_t count = 0;
    for (const TestSuite& suite : suites) {
        count += std::ranges::count(suite.cases, result, &TestCase::result);
    }
    return count;
}

std::string junit_xml(std::span<const TestSuite> suites) {
    std::string xml =
        fmt::format("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites {}>\n", count_attributes(suites));
    for (const TestSuite& suite : suites) {
        xml += fmt::format("  <testsuite name=\"{}\" {}>\n", xml_text(suite.file), count_attributes({&suite, 1}));
        for (const TestCase& test : suite.cases) {
            xml += case_xml(test, suite.file);
        }
        xml += "  </testsuite>\n";
    }
    return xml + "</testsuites>\n";
}

}  // namespace takt
