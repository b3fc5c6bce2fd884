#include "config/text/text.hpp"

#include <gmock/gmock.h>

#include "tests/support/loading.hpp"

namespace takt::text_test {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

/// The text, and then the report.
std::string read(const std::string& bytes) {
    Diagnostics diagnostics;
    const auto file = decode_source("t", bytes, diagnostics);
    return std::string(file ? diagnostics.text_of(*file) : "") + diagnostics.report();
}

std::string report(const std::string& yaml) { return diagnose("takt: 1\n" + yaml).report(); }

TEST(Text, Utf16NeedsNoMark) {
    EXPECT_EQ(read("a\0:\0 \0\x16\x04\r\0\n\0"s), "a: Ж\n");
    EXPECT_EQ(read("\0a\0:\0 \x04\x16"s), "a: Ж");
}

TEST(Text, BrokenUtf16IsRefused) {
    EXPECT_THAT(read("\xFF\xFE"
                     "1\0"
                     "2"s),
                StartsWith("t:1:2: error: the file's UTF-16 breaks off"));
    EXPECT_THAT(read("\xFF\xFE"
                     "1\0\0\xD8"
                     "2\0"s),
                StartsWith("t:1:2: error: the file's UTF-16 breaks off"));
}

TEST(Text, ACodePageKeepsItsLettersAndIsNamed) {
    EXPECT_THAT(read("# Ж\n# \xCA\xEE\xF2\xB8\xEB \xB9 1\n"),
                StartsWith("# Ж\n# Котёл № 1\nt:2:3: warning: this is not UTF-8, and is read as Windows-1251"));
    EXPECT_THAT(read("# Gr\xF6\xDF"
                     "e \x80\n"),
                AllOf(StartsWith("# Größe €\n"), HasSubstr("Windows-1252")));
    EXPECT_THAT(read("unit: \xB0"
                     "C\n"),
                StartsWith("unit: °C\n"));
}

TEST(Text, AWorkbookIsNamedAsOne) { EXPECT_THAT(read("PK\3\4"), HasSubstr("workbook")); }

TEST(Yaml, AnIndentIsPlainSpaces) {
    EXPECT_THAT(report("variables:\n  A: {type: REAL,\n  \tinit: 1}"),
                AllOf(StartsWith("t.yaml:4:3:"), HasSubstr("a tab indents")));
    EXPECT_THAT(report("name:\n \tx"), HasSubstr("a tab indents"));
    EXPECT_THAT(report("variables:\n\u00A0\u00A0A: REAL"),
                AllOf(StartsWith("t.yaml:3:1:"), HasSubstr("a no-break space indents")));
    EXPECT_THAT(report("variables:\n  A:\u00A0REAL\n\n  B: INT"), HasSubstr("no-break space"));
    EXPECT_THAT(report("variables: {A:\u00A0REAL}"), HasSubstr("no-break space"));
}

TEST(Yaml, TextMayHaveTabsAndNoBreakSpaces) {
    EXPECT_EQ(report("name: |\n  a\n  \tb\n  \u00A0c\nvariables: {A: {type: REAL,\tcomment: 5\u00A0bar}}\t# x\n"), "");
}

TEST(Yaml, AQuoteCannotSwallowTheEntriesBelowIt) {
    EXPECT_THAT(report("variables:\n  A:\n    type: REAL\n    comment: \"Valve\n    init: 5\n    unit: 2\"\n"),
                StartsWith("t.yaml:5:14: error: this quote is never closed"));
    EXPECT_EQ(report("name: \"one\n  two: three\"\n"), "");
}

TEST(Yaml, AKeyIsGivenOnceInALongMappingToo) {
    std::string yaml = "variables:\n";
    for (int i = 0; i < 40; ++i) {
        yaml += "  V" + std::to_string(i) + ": REAL\n";
    }
    EXPECT_EQ(report(yaml), "");
    EXPECT_THAT(report(yaml + "  v3: INT\n  v39: INT"),
                AllOf(HasSubstr("first on line 6"), HasSubstr("first on line 42")));
}

}  // namespace
}  // namespace takt::text_test
