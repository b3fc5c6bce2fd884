#pragma once

#include <span>
#include <string>
#include <vector>

namespace takt {

struct TestCase {
    /// A failure is a violated expectation, and an error a file that does not load.
    enum class Result : std::uint8_t { pass, failure, error };

    std::string name;
    Result result = Result::pass;
    std::string message;
    std::string details;
};

/// The results of one scenario file.
struct TestSuite {
    std::string file;
    std::vector<TestCase> cases;
};

std::size_t count_results(std::span<const TestSuite> suites, TestCase::Result result);

/// The report that CI servers read. It has no times, so two runs give the same bytes.
std::string junit_xml(std::span<const TestSuite> suites);

}  // namespace takt
