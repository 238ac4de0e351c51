#include "marc/limits.h"

#include <ctime>

#include "tests/marc/samples.h"

namespace marcsift::test {
namespace {

using testing::HasSubstr;

TEST(Limits, RefusesARecordThatNeverEnds) {
  const std::string endless(marc::kMaxRecordBytes + (std::size_t{1} << 20U), 'x');
  for (const char* start :
       {"00000nam a2200037 i 4500245000000000\x1E", "<record><leader>", R"({"leader":")", "=LDR  "})
    EXPECT_THAT(RefusalOf(start + endless), HasSubstr("16 MB")) << start;
}

TEST(Limits, RefusesDeepNesting) {
  const Lines files = {Repeated("<a>", 200) + "<record><leader/></record>",
                       "<record><leader/>" + Repeated("<a>", 200) + "</record>",
                       Repeated("[", 200) + R"({"leader":""})",
                       R"({"leader":"","fields":)" + Repeated(R"({"a":)", 200),
                       R"({"leader":"","fields":)" + Repeated("[", 200) + Repeated("]", 200) + "}"};
  for (const std::string& file : files) EXPECT_THAT(RefusalOf(file), HasSubstr("more than 100 deep")) << file;
}

TEST(Limits, RefusesTooManySubfields) {
  EXPECT_THAT(RefusalOf("=500  \\\\" + Repeated("$ax", marc::kMaxFieldsAndSubfields + 1)),
              HasSubstr("250,000"));
}

// Sixteen times the input may take sixteen times as long, and would take 256 times in quadratic time.
TEST(Limits, TimeIsLinearInAwkwardInput) {
  constexpr std::string_view kXml = "<record><leader>x</leader><controlfield tag='001'>";
  constexpr std::string_view kIso = "00038nam a2200037 i 4500001000100000\x1E";
  constexpr std::string_view kJson = R"({"leader":"x","fields":[)";
  constexpr std::pair<std::string_view, std::string_view> kCases[] = {{kIso, "0"},
                                                                      {kIso, "\x1E"},
                                                                      {kIso, "99999x\x1D"},
                                                                      {kIso, kIso},
                                                                      {kXml, "<!--"},
                                                                      {kXml, "<![CDATA["},
                                                                      {kXml, "<!--<![CDATA["},
                                                                      {kXml, "&"},
                                                                      {kXml, "<record>"},
                                                                      {kXml, "<record><a>"},
                                                                      {kJson, R"({"leader")"},
                                                                      {kJson, "\\"},
                                                                      {kJson, R"({"001":"x"},)"},
                                                                      {"=245  10$a", "x\n"},
                                                                      {"=245  10$a", "{"},
                                                                      {"=245  10$a", "é{acute}"},
                                                                      {"=020  10$c", "$1.00"},
                                                                      {"=020  10$c", "\n"},
                                                                      {"245 10 $a ", "$11"},
                                                                      {"245 10 $a ", " "},
                                                                      {"245 10 $a x\n", "x\r"},
                                                                      {"000000001 24510 L $$a", "$"}};
  const auto seconds = [](const std::string& bytes) {
    const std::clock_t start = std::clock();
    RefusalOf(bytes);
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  };
  for (const auto& [start, unit] : kCases) {
    const std::string small = Repeated(unit, 20'000 / unit.size());
    const double allowed = 0.05 + 64 * seconds(std::string(start) + small);
    EXPECT_LT(seconds(std::string(start) + Repeated(small, 16)), allowed) << start << unit;
  }
}

}  // namespace
}  // namespace marcsift::test
