#include "marc/limits.h"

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

}  // namespace
}  // namespace marcsift::test
