#include "marc/identifiers.h"

#include "marc/headings.h"
#include "marc/sources.h"
#include "tests/marc/samples.h"

namespace marcsift::test {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

using marc::Identifier;
using marc::Normalize;

Lines SourcesOf(std::string_view line) {
  Lines sources;
  FindSources(ParseRecord(line).fields().front(), sources);
  return sources;
}

TEST(Identifiers, IsbnsCompareAsThirteenDigits) {
  for (const char* text :
       {"0-306-40615-2", "0306406152 (pbk.)", "978 0 306 40615 7", "ISBN 9780306406157 :", "306406152"})
    EXPECT_EQ(Normalize(Identifier::kIsbn, text), "9780306406157") << text;
  EXPECT_EQ(Normalize(Identifier::kIsbn, "080442957x"), "9780804429573");
  EXPECT_EQ(Normalize(Identifier::kIsbn, "0306406153"), "0306406153");
  EXPECT_EQ(marc::LeadingNumber("9770123456 2 v."), "9770123456");
  EXPECT_EQ(marc::LeadingNumber("978-012-345-6 2 v."), "9780123456");
  EXPECT_EQ(marc::LeadingNumber("978 0 306 406 157"), "9780306406157");
  EXPECT_EQ(Normalize(Identifier::kIsbn, "(pbk.)"), std::nullopt);
}

TEST(Identifiers, NormalizesTheOthers) {
  EXPECT_EQ(Normalize(Identifier::kIssn, "2434-561x (online)"), "2434561X");
  EXPECT_EQ(Normalize(Identifier::kLccn, "n 78-890351 "), "n78890351");
  EXPECT_EQ(Normalize(Identifier::kLccn, "   85-2 //r86"), "85000002");
  EXPECT_EQ(Normalize(Identifier::kOclc, "(OCoLC)ocm00012345"), "12345");
  EXPECT_EQ(marc::OclcIn035("(DLC)12345"), std::nullopt);
  EXPECT_EQ(marc::OclcIn001("on1234567890 "), "1234567890");
  EXPECT_EQ(marc::OclcIn001("12345"), std::nullopt);
}

TEST(Sources, ComeFromTheCodeTheIndicatorOrTheUri) {
  EXPECT_THAT(SourcesOf("336 ## $a texto $2 RDAcontent/spa. $2 rdacontent"), ElementsAre("rdacontent"));
  EXPECT_THAT(SourcesOf("650 #2 $a Dogs $2 fast"), ElementsAre("mesh"));
  EXPECT_THAT(SourcesOf("650 #7 $a Dogs $2 fast"), ElementsAre("fast"));
  EXPECT_THAT(SourcesOf("336 ## $0 (uri)http://rdaregistry.info/termList/RDAContentType/1011"),
              ElementsAre("rdaco"));
  EXPECT_THAT(SourcesOf("338 ## $0 https://id.loc.gov/vocabulary/carriers/nc $2 local"),
              ElementsAre("local"));
  EXPECT_THAT(SourcesOf("336 ## $a text"), IsEmpty());
}

TEST(Headings, IdentifyARecord) {
  EXPECT_EQ(Title(Book(1)), "Café société");
  EXPECT_EQ(Title(ParseRecord("100 1# $a Smith, Jane, $d 1900- $0 n1")), "Smith, Jane, 1900-");
  EXPECT_EQ(ControlNumber(ParseRecord("001 {space}a1{space}\n001 a2")), "a1");
  EXPECT_EQ(ControlNumber(ParseRecord("245 00 $a Title")), std::nullopt);
}

TEST(Headings, SkipNonfilingCharacters) {
  const auto filed = [](std::string_view line) {
    const marc::Record record = ParseRecord(line);
    const marc::Field& field = record.fields().front();
    return FilingForm(marc::Kind::kBibliographic, field, field.Text());
  };
  EXPECT_EQ(filed("245 14 $a The end"), "end");
  EXPECT_EQ(filed("245 14 $a Hē agora"), "agora");
  EXPECT_EQ(filed("730 2# $a A song"), "song");
  EXPECT_EQ(filed("245 10 $a {U+0098}The {U+009C}end"), "end");
  EXPECT_EQ(filed("650 #4 $a The end"), "The end");
}

}  // namespace
}  // namespace marcsift::test
