#include "base/text/strings.h"

#include <gmock/gmock.h>

#include "base/io/platform.h"
#include "base/text/utf8.h"
#include "base/text/width.h"
#include "base/text/wording.h"
#include "marc/text/unicode.h"

namespace marcsift::test {
namespace {

using testing::ElementsAre;

TEST(Strings, SplitsLinesAtAnyLineEnd) {
  const std::string text = "a\r\nb\r" + std::string(600, 'c') + "\n\nd";
  std::vector<std::size_t> sizes;
  for (std::string_view rest = text; !rest.empty();) sizes.push_back(ConsumeLine(rest).size());
  EXPECT_THAT(sizes, ElementsAre(1, 1, 600, 0, 1));
}

TEST(Strings, ParsesOnlyDigits) {
  EXPECT_EQ(ParseDigits("00042"), 42);
  EXPECT_EQ(ParseDigits("fF", 16), 255);
  for (const char* text : {"", "-1", "+1", " 1", "1x", "99999999999999999999"})
    EXPECT_EQ(ParseDigits(text), std::nullopt);
}

TEST(Strings, WordsMessages) {
  EXPECT_EQ(WithCommas(-123456), "-123,456");
  EXPECT_EQ(Counted(1, "record"), "1 record");
  EXPECT_EQ(Counted(2000, "batch", "batches"), "2,000 batches");
  EXPECT_EQ(Alternatives({"a", "b", "c"}), "a, b or c");
  EXPECT_EQ(NearestWord("Wihtout", {"with", "without"}), "without");
  EXPECT_EQ(NearestWord("sort", {"with", "without"}), std::nullopt);
  EXPECT_EQ(ShellQuoted("a.mrc"), "a.mrc");
  EXPECT_EQ(ShellQuoted("it's $t"), kIsWindows ? "'it''s $t'" : "'it'\\''s $t'");
}

TEST(Utf8, FindsABadByteAtAnyPosition) {
  for (std::size_t size = 0; size < 140; ++size) {
    const std::string start(size, 'a');
    EXPECT_TRUE(IsValidUtf8(start + "é燈😀"));
    for (const char* bad : {"\xC3", "\x80", "\xC0\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80"})
      EXPECT_FALSE(IsValidUtf8(start + bad));
  }
}

TEST(Utf8, CountsCharactersNotBytes) {
  EXPECT_EQ(CountCharacters("é燈😀"), 3);
  EXPECT_EQ(CharacterRange("aé燈b", 1, 2), "é燈");
  EXPECT_EQ(CharacterRange("aé", 1, 2), std::nullopt);
}

TEST(Utf8, ShowsControlCharactersAndBadBytes) {
  EXPECT_EQ(Printable("é\x1B[2J\xFF\u009B"), "é<1B>[2J<FF><9B>");
  EXPECT_EQ(Quoted(std::string(61, 'a')), '"' + std::string(60, 'a') + "…\"");
}

TEST(Unicode, Folds) {
  EXPECT_EQ(marc::Fold("Qurʼān"), "quran");
  EXPECT_EQ(marc::Fold("QUR'AN"), "quran");
  EXPECT_EQ(marc::Fold("Łódź, Tromsø, Cæsar, Þór, Straße"), "lodz, tromso, caesar, thor, strasse");
  EXPECT_EQ(marc::Fold("Istorii\u0361a İ"), "istoriia i");
  EXPECT_EQ(marc::Fold("МАЯК 등대"), "маяк 등대");
}

TEST(Unicode, FoldsAtEveryOffsetOfLongText) {
  for (std::size_t size = 0; size < 70; ++size) {
    const std::string before(size, 'Z');
    const std::string after = "@[`{&(" + std::string(70 - size, 'A');
    for (const char* middle : {"E", "É", "E\u0301", "'e", "\377e"})
      EXPECT_EQ(marc::Fold(std::string(before).append(middle) + after),
                ToLower(before) + 'e' + ToLower(after));
  }
  EXPECT_EQ(marc::Fold("\u1103\u1173\u11bc"), "등");
}

TEST(Strings, FindsAPartAtEveryOffsetOfLongText) {
  for (std::size_t size = 0; size < 200; ++size) {
    const std::string text = std::string(size, 'w') + "word" + std::string(200 - size, 'd');
    EXPECT_TRUE(ContainsInLongText(text, "word")) << size;
    EXPECT_FALSE(ContainsInLongText(text, "ward")) << size;
  }
}

TEST(Unicode, TrimsPunctuationButNotSymbols) {
  EXPECT_EQ(marc::TrimPunctuation(" [Harbour lights] / "), "Harbour lights");
  EXPECT_EQ(marc::TrimPunctuation("C++ ="), "C++");
  EXPECT_EQ(marc::TrimPunctuation("..."), "");
}

TEST(Unicode, SortsAccentsAndNumbersAsPeopleDo) {
  EXPECT_LT(marc::SortKey("école"), marc::SortKey("Fable"));
  EXPECT_LT(marc::SortKey("v. 9"), marc::SortKey("v. 10"));
}

TEST(Unicode, MeasuresTerminalColumns) {
  EXPECT_EQ(DisplayWidth("e\u0301燈塔"), 5);
  EXPECT_EQ(FitWidth("燈塔", 3), "燈");
  EXPECT_EQ(FitWidth("e\u0301x", 1), "e\u0301");
}

}  // namespace
}  // namespace marcsift::test
