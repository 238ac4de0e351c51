#include "cli/windows_command_line.h"

#include <gmock/gmock.h>

#include "base/error.h"

namespace marcsift::test {
namespace {

std::vector<std::string> ArgumentsIn(const std::string& rest) {
  return cli::SplitWindowsCommandLine(R"("C:\My tools\marcsift.exe" )" + rest);
}

TEST(CommandLineOfWindows, IsSplitByMicrosoftsRules) {
  using testing::ElementsAre;
  EXPECT_THAT(ArgumentsIn(R"("a b c"  d	e)"), ElementsAre("a b c", "d", "e"));
  EXPECT_THAT(ArgumentsIn(R"("ab\"c" "\\" d "")"), ElementsAre("ab\"c", "\\", "d", ""));
  EXPECT_THAT(ArgumentsIn(R"(a\\\b a\\\"b a\\\\"b c" \\server\share)"),
              ElementsAre(R"(a\\\b)", R"(a\"b)", R"(a\\b c)", R"(\\server\share)"));
  EXPECT_THAT(ArgumentsIn(R"("$c = ""2019""" "$c = '2019'")"), ElementsAre("$c = \"2019\"", "$c = '2019'"));
  EXPECT_THAT(ArgumentsIn(R"("C:\My files"\a.mrc --name="May load" O'Brien's "a b ")"),
              ElementsAre(R"(C:\My files\a.mrc)", "--name=May load", "O'Brien's", "a b "));
}

TEST(CommandLineOfWindows, IsRefusedWhereQuotesOfTheQuestionWouldBeLost) {
  for (const char* line : {R"("all 264 where $c = "2019"")", R"("all 264 where $c="2019"")",
                           R"("245$a contains "deep water"" --count)", R"q("$a in ("1", "2")")q",
                           R"("records then add "950 ##$aGift"")", R"("all 500 then suffix $a with " x"")",
                           R"("all 856 then prefix $u with "/x"")", R"("245$a contains"sea"")",
                           "'all 773 without $t'", "'records'"})
    EXPECT_THROW(ArgumentsIn(line), Error) << line;
}

TEST(CommandLineOfWindows, HasWildcardsThatIgnoreCase) {
  EXPECT_TRUE(cli::MatchesWildcards("Łódź 1.MRC", "łód? *.mrc"));
  EXPECT_FALSE(cli::MatchesWildcards("a.mrc8", "*.mrc"));
  EXPECT_FALSE(cli::MatchesWildcards("a.mrc", "a?.mrc"));
}

}  // namespace
}  // namespace marcsift::test
