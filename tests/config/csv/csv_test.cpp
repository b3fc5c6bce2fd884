#include <fmt/format.h>
#include <gmock/gmock.h>

#include "config/csv/reader.hpp"
#include "config/csv/time_column.hpp"
#include "config/text/text.hpp"

namespace takt::csv_test {
namespace {

using testing::HasSubstr;
using Cases = std::vector<std::pair<std::string, std::string>>;

/// The report, and then the first two columns as "time=number ".
std::string read(const std::string& text, const std::vector<std::string_view>& names = {"PV"}) {
    Diagnostics diagnostics;
    csv::Reader reader(decode_source("t", text, diagnostics).value(), names, diagnostics);
    csv::TimeColumn times(0, reader, diagnostics);
    std::string rows;
    while (const csv::Row* row = reader.next()) {
        const Time time = times.read(*row).value_or(Time{});
        rows += fmt::format("{}={} ", to_decimal(Value(time)), reader.number(row->at(1)).value_or(0));
    }
    return diagnostics.report() + rows;
}

std::string read_times(std::string_view first, std::string_view second) {
    return read(fmt::format("t;PV\n{};1\n{};2\n", first, second));
}

TEST(Csv, ReadsTheSameTableHoweverItIsSaved) {
    for (const char* text : {
             "t,PV\n0,1.5\n2,-3\n",
             "0,1.5\n2,-3",
             "0;1,5\n2;-3",
             "t;PV;\n\n0;1,5;\n;;\n2;\u22123;\n",
             "t\tPV\n0\t1,5\n2\t-3\n",
             "t,PV\n0,\"1,5\"\n2,-3\n",
             "t,\tPV\n0,\t1.5\n2,\t-3\n",
             "  t (s)    PV\n      0   1.5\n      2    -3  \n",
             "sep=|\nt|PV\n0|1.5\n2|-3\n",
             "Trend; 2\" pipe, north\n\"Unit 2\n\nt,PV\n0,1.5\n2,-3\n",
             "t,PV\nms,m3/h\n0,1.5\n2000,-3\n",
             "t,PV\n[-],[%]\n0,1.5\n2,-3\n",
             "t [ms],PV (bar)\n0,1.5\n2000,-3\n",
             "# t PV\n0 1.5\n2 -3\n",
             "t  PV\n31.01.2024 08:00:00  1.5\n31.01.2024 08:00:02  -3\n",
         }) {
        EXPECT_EQ(read(text), "0=1.5 2=-3 ") << text;
        EXPECT_EQ(read(text, {}), "0=1.5 2=-3 ") << text;
    }
}

TEST(Csv, TellsOfLinesThatItLeavesOutAndThatMightBeValues) {
    const std::string historian =
        "DATA\tLIC1\n8\t10\t2024-08-23 21:55:00\ntag\tPV\ndesc\tLevel\nmax=2\tmin=0\n"
        "2024-08-23 21:55:00\t1\n2024-08-23 21:55:01\t2\n2024-08-23 21:55:02\t3\n";
    for (const std::string& text : {read(historian), read(historian, {})}) {
        EXPECT_THAT(text, testing::AllOf(HasSubstr("t:2:1: warning"), HasSubstr("t:5:1: warning"),
                                         testing::EndsWith("\n0=1 1=2 2=3 ")));
    }
    EXPECT_THAT(read("t,PV\nO,6O\n1,2"), HasSubstr("t:2:1: warning"));
}

TEST(Csv, OtherNumbersTellDecimalsFromThousands) {
    EXPECT_EQ(read("t;PV\n0;1.234\n1;1.5"), "0=1.234 1=1.5 ");
    EXPECT_EQ(read("t\tPV\n0\t1,234\n1\t0,125"), "0=1.234 1=0.125 ");
    EXPECT_EQ(read("t;PV\n0;1,234"), "0=1.234 ");
    EXPECT_EQ(read("t,PV\n0,1.234"), "0=1.234 ");
}

TEST(Csv, RefusesWhatItCouldMisread) {
    for (const auto& [text, error] : Cases{
             {"t;PV\n0;1.234", "t:2:3: error: the point in 1.234 could mark decimals or thousands"},
             {"t;PV\n0;1,234\n1;1.5", "t:2:3: error: the comma in 1,234 could"},
             {"t\tPV\n0\t1,234", "t:2:3: error: the comma in 1,234 could"},
             {"t\tPV\n0\t1.234\n1\t1,5", "t:2:3: error: the point in 1.234 could"},
             {"t;PV\n0;1.234,5", "thousands separator"},
             {"t;PV\n0;1 234", "thousands separator"},
             {"t  PV  OUT\n0  1  2\n1      3", "t:3:8: error: this row has fewer cells"},
             {"t (weeks),PV\n1,1", "no unit of time"},
             {"t,PV\n0,1\n1,Bad", "t:3:3: error: Bad is not a number"},
         }) {
        EXPECT_THAT(read(text), HasSubstr(error));
    }
}

TEST(Csv, TimestampsCountFromTheFirstRow) {
    EXPECT_EQ(read_times("2024-02-28T23:59:59", "2024-03-01 00:00:00.25"), "0=1 86401.25=2 ");
    EXPECT_EQ(read_times("2024-10-27T02:30:00+02:00", "2024-10-27T02:30:00+0100"), "0=1 3600=2 ");
    EXPECT_EQ(read_times("2024-01-01T12:00:00Z", "2024-01-01T07:00:01-05:00"), "0=1 1=2 ");
    EXPECT_EQ(read_times("01.02.2024 8:00", "02.02.2024 8:00:00,5"), "0=1 86400.5=2 ");
    EXPECT_EQ(read_times("1/31/2024 11:59 PM", "2/1/2024 12:00 AM"), "0=1 60=2 ");
    EXPECT_EQ(read_times("31/01/2024", "01/02/2024"), "0=1 86400=2 ");
    EXPECT_EQ(read_times("23:59:58", "00:00:01"), "0=1 3=2 ");
}

TEST(Csv, RefusesTimesThatItCouldMisread) {
    EXPECT_THAT(read_times("01/02/2024", "02/02/2024"),
                HasSubstr("t:2:1: error: 01/02/2024 could have the day or the month"));
    EXPECT_THAT(read_times("01.02.24 08:00", "01.02.24 08:01"), HasSubstr("four digits"));
    EXPECT_THAT(read_times("08:30", "08:31"), HasSubstr("hours and minutes, or minutes and seconds"));
    EXPECT_THAT(read_times("2023-02-28", "2023-02-29"), HasSubstr("t:3:1: error: 2023-02-29 is not a date"));
    EXPECT_THAT(read_times("08:00:00", "5"), HasSubstr("not written like the first"));
    EXPECT_THAT(read_times("2024-01-01 08:00Z", "2024-01-01 09:00"), HasSubstr("not written like the first"));
    EXPECT_THAT(read_times("45304,25", "45304,5"), HasSubstr("t:2:1: warning: 45304,25 is read as seconds"));
    EXPECT_THAT(read_times("08:00:00", "07:59:59"), HasSubstr("time goes back"));
}

TEST(Csv, TextStaysText) {
    for (const auto& [text, cell] : Cases{{"degC", "degC"},
                                          {"", ""},
                                          {"a, \"b\"", R"("a, ""b""")"},
                                          {"=1+1", "'=1+1"},
                                          {" -1", "' -1"},
                                          {"\n+1", "\"'\n+1\""},
                                          {"@x;y", "\"'@x;y\""},
                                          {"a;=1", "\"a;'=1\""}}) {
        EXPECT_EQ(csv_text(text), cell);
    }
}

}  // namespace
}  // namespace takt::csv_test
