#include "config/csv/stimulus.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "config/text/text.hpp"
#include "tests/support/loading.hpp"

namespace takt::stimulus_test {
namespace {

using testing::HasSubstr;

/// The changes as "time point=value; ", or the report.
std::string read(const std::string& csv) {
    const Project project = load(R"(
variables: {SP: {type: REAL, max: 100}, N: INT, GO: BOOL, T: TIME, PV: REAL}
programs: {p: {blocks: {m: {type: MOVE, IN: SP, OUT: PV}}}})");
    Diagnostics diagnostics;
    const auto stimulus =
        read_stimulus(decode_source("in.csv", csv, diagnostics).value(), project.application, diagnostics);
    std::string text = diagnostics.report();
    for (const auto& [time, index, value] : stimulus.value_or(Stimulus{}).changes) {
        text += fmt::format("{} {}={}; ", to_decimal(Value(time)), stimulus->points[index].name, to_decimal(value));
    }
    return text;
}

TEST(Stimulus, HasTheShapeOfATrace) {
    EXPECT_EQ(read("time,SP,N,GO,T\n0,1.5,-3,1,0.25\n0.1,,5.0,FALSE,100ms\n2s,nan\n3,-inf,,,\n"),
              "0 SP=1.5; 0 N=-3; 0 GO=1; 0 T=0.25; 0.1 N=5; 0.1 GO=0; 0.1 T=0.1; 2 SP=nan; 3 SP=-inf; ");
}

TEST(Stimulus, ReadsWhatSpreadsheetsSave) {
    for (const char* csv : {"\xEF\xBB\xBFTime;sp\r\n\r\n0,5;1,25\r\n;\r\n", "\"time\", \"SP\"\n \"0.5\" , 1.25",
                            "time\tSP\n0.5\t1.25\t\n"}) {
        EXPECT_EQ(read(csv), "0.5 SP=1.25; ") << csv;
    }
}

TEST(Stimulus, RefusesWhatItCouldMisread) {
    const std::vector<std::pair<std::string, std::string>> cases{
        {"", "in.csv: error: there is no header with a column named time"},
        {"SP\n1", "in.csv:1:1: error: there is no header with a column named time"},
        {"time,SPP", "in.csv:1:6: error: there is no variable SPP"},
        {"time,PV", "in.csv:1:6: error: PV cannot be written: p.m.OUT writes it"},
        {"time,SP,sp", "in.csv:1:9: error: SP has two columns"},
        {"time,SP\n0,1,5", "in.csv:2:5: error: this row has more cells"},
        {"time,SP\n0,\"1,234\"", "in.csv:2:3: error: the comma in 1,234 could mark decimals or thousands"},
        {"time,SP\n0,101", "in.csv:2:3: error: 101 is outside the limits of SP"},
        {"time,N\n0,1.5", "in.csv:2:3: error: N is of type INT, and cannot take 1.5"},
        {"time,N\n0,nan", "in.csv:2:3: error: nan is not a valid literal"},
        {"time,N\n2,1\n1,1", "in.csv:3:1: error: time goes back"},
        {"time,N\n,1", "in.csv:2:1: error: this row has no time"},
        {"time,N\n0,\"1\n1,2", "in.csv:2:3: error: this quote is never closed"},
    };
    for (const auto& [csv, error] : cases) {
        EXPECT_THAT(read(csv), HasSubstr(error));
    }
}

TEST(Stimulus, HasItsTimeInAnyColumnAndUnit) {
    EXPECT_EQ(read("SP,Time (min),T [ms]\n1,0.5,250\n"), "30 SP=1; 30 T=0.25; ");
    EXPECT_EQ(read("SP,Timestamp\n1,2024-01-31 08:00:00\n2,2024-01-31 08:01:00\n"), "0 SP=1; 60 SP=2; ");
}

}  // namespace
}  // namespace takt::stimulus_test
