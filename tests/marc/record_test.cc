#include "marc/kind.h"
#include "marc/tag_set.h"
#include "tests/marc/samples.h"

namespace marcsift::test {
namespace {

using testing::IsEmpty;
using testing::SizeIs;

using marc::TagSet;

marc::Record WithType(std::string_view type_and_level) {
  marc::Record record;
  record.SetLeader("00000n" + std::string(type_and_level));
  return record;
}

TEST(Record, ViewsSurviveGrowthAndCopies) {
  marc::Record record;
  record.AddControlField("001", "");
  for (int i = 0; i < 500; ++i) {
    record.AddDataField("500", '1', ' ');
    record.AddSubfield('a', "note " + std::to_string(i));
    record.AddSubfield('5', "DLC");
  }
  const marc::Record copy = record;
  EXPECT_EQ(copy, record);
  record.Clear();
  EXPECT_THAT(record.fields(), IsEmpty());
  EXPECT_EQ(copy.First("500")->Text(), "note 0 DLC");
  EXPECT_EQ(copy.fields().back().First('a'), "note 499");
  EXPECT_EQ(copy.subfield_count(), 1000);
}

TEST(Kind, FollowsTheLeader) {
  const std::pair<std::string_view, std::string_view> kinds[] = {
      {"am", "bibliographic"},  {"z ", "authority"}, {"y ", "holdings"},
      {"w ", "classification"}, {"q ", "community"}, {"? ", "bibliographic"}};
  for (const auto& [type, name] : kinds) EXPECT_EQ(Name(KindOf(WithType(type))), name);
  const std::pair<std::string_view, std::string_view> materials[] = {
      {"am", "book"},  {"tm", "book"},   {"ai", "serial"},   {"es", "map"},
      {"jm", "music"}, {"gm", "visual"}, {"mm", "computer"}, {"pc", "mixed"}};
  for (const auto& [type, name] : materials) EXPECT_EQ(Name(MaterialOf(WithType(type)).value()), name);
  EXPECT_EQ(MaterialOf(WithType("z ")), std::nullopt);
}

TEST(Kind, TellsUnimarcFromSparseMarc21) {
  EXPECT_TRUE(IsUnimarc(ParseRecord("101 0# $a fre\n200 1# $a Titre")));
  EXPECT_FALSE(IsUnimarc(ParseRecord("100 1# $a Smith, Jane, author of many books")));
  EXPECT_FALSE(IsUnimarc(Book(1)));
}

TEST(TagSet, ReadsTagsAsCatalogersWriteThem) {
  const TagSet set = TagSet::Parse("100, 6xx,76X-78X,CAT").value();
  EXPECT_EQ(set.ToString(), "100,6XX,760-789,CAT");
  for (const marc::Tag tag : {marc::Tag("100"), marc::Tag("650"), marc::Tag("789"), marc::Tag("CAT")})
    EXPECT_TRUE(set.Contains(tag));
  EXPECT_FALSE(set.Contains("790"));
  EXPECT_EQ(TagSet::Parse("773")->Single(), marc::Tag("773"));
  EXPECT_THAT(TagSet::Parse("33X")->NumericTags(), SizeIs(10));
  for (const char* text : {"", "24", "2450", "787-760", "100,", "CAT-FMT"})
    EXPECT_EQ(TagSet::Parse(text), std::nullopt) << text;
}

TEST(TagSet, CoversItsParts) {
  const auto covers = [](const char* whole, const char* part) {
    return TagSet::Parse(whole)->Covers(*TagSet::Parse(part));
  };
  EXPECT_TRUE(covers("7XX", "760-787"));
  EXPECT_TRUE(covers("XXX", "CAT"));
  EXPECT_TRUE(covers("600-699", "65X"));
  EXPECT_FALSE(covers("650", "6XX"));
  EXPECT_FALSE(covers("000-999", "XXX"));
}

}  // namespace
}  // namespace marcsift::test
