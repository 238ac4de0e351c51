// What each action does, by example. tests/edit/plain_record.h explains the notation.
#include <gmock/gmock.h>

#include <algorithm>

#include "base/text/strings.h"
#include "tests/edit/edited_store.h"
#include "tests/edit/plain_record.h"

namespace marcsift::test {
namespace {

struct EditExample {
  const char* changes;  // A file of changes.
  const char* before;
  const char* after;
  int passed_over = 0;
};
constexpr const char* kAsItWas = nullptr;

// Each runs on a store and from file to file. TERMS stands for the path of a file of terms.
void ExpectExamples(std::initializer_list<EditExample> examples) {
  for (const EditExample& example : examples) {
    SCOPED_TRACE(example.changes);
    EditedStore store(BytesOf(ParsePlain(example.before)));
    const ScratchFolder& folder = store.folder();
    const std::string terms =
        folder.Write("terms.csv", "Aliens,Noncitizens\nCars,Autos.\nAutos,Vehicles\nCafe\u0301s,Bars\n");
    const api::ChangeSet changes{
        .file = folder.Write("changes.txt", ReplaceAll(example.changes, "TERMS", terms))};
    const std::string expected = example.after != kAsItWas ? example.after : example.before;
    const std::string refusal = ErrorOf([&] {
      const api::EditResult result = store.Edit(changes);
      EXPECT_EQ(NotationOf(PlainFromBytes(store.Exported())), expected);
      EXPECT_EQ(result.passed_over, example.passed_over);
      EXPECT_EQ(result.batch.has_value(), example.after != kAsItWas);
      const api::EditResult of_file =
          api::Edit({{.source = {folder.Path("in.mrc")}, .path = folder.Path("out.mrc")}, changes});
      EXPECT_EQ(NotationOf(PlainFromBytes(ReadFile(folder.Path("out.mrc")))), expected)
          << "from file to file";
      EXPECT_EQ(CountsOf(of_file), CountsOf(result));
    });
    EXPECT_EQ(refusal, "");
  }
}

TEST(EditExamples, Delete) {
  ExpectExamples({
      {R"(all 650 where $2 = "fast" then delete field)", "650 #7$aA$2fast ¶ 650 #0$aB", "650 #0$aB"},
      {"records with 500 then delete record", "001 a ¶ 500 ##$aN ¶¶ 001 b", "001 b"},
      {"all 245 then delete $h", "245 10$aT$h[map]$cMe$hx", "245 10$aT$cMe"},
      {"records then delete 9XX", "001 a ¶ 900 ##$aA ¶ 999 ##$aB", "001 a"},
      {"records then delete 245$h", "245 10$aT$hx ¶ 246 10$aT$hx", "245 10$aT ¶ 246 10$aT$hx"},
      {R"(all 856 then delete $z where $z contains "proxy")", "856 40$zOpen$zBy Proxy$uu", "856 40$zOpen$uu"},
      {R"(records then delete 650 where $2 = "fast")", "650 #7$aA$2fast ¶ 650 #0$aB", "650 #0$aB"},
      {"all 500 then delete $a", "001 a ¶ 500 ##$aN ¶ 500 ##$6880-00$aN", "001 a"},
      {"all 500 then delete $z", "500 ##$aN", kAsItWas},
  });
}

TEST(EditExamples, Add) {
  ExpectExamples({
      {R"(records then add "655 #7$aMaps.$2lcgft")", "650 #0$aA ¶ 700 1#$aB",
       "650 #0$aA ¶ 655 #7$aMaps.$2lcgft ¶ 700 1#$aB"},
      {R"(records then add "655 #7$aMaps.")", "655 #7$aMaps.", kAsItWas},
      {R"(records then add "655 #7$aMaps.")", "655 #0$aMaps.", "655 #0$aMaps. ¶ 655 #7$aMaps."},
      {R"(all 650 then add "500 ## $a Once.")", "650 #0$aA ¶ 650 #0$aB",
       "500 ##$aOnce. ¶ 650 #0$aA ¶ 650 #0$aB"},
      {R"(records then add "007 cr#|n")", "001 a ¶ 008 x", "001 a ¶ 007 cr#|n ¶ 008 x"},
      {R"(all 856 then add $z "Connect")", "856 40$uu ¶ 856 40$zConnect$uv",
       "856 40$uu$zConnect ¶ 856 40$zConnect$uv"},
      {R"(all 040 then add $e "rda" before $c)", "040 ##$aA$cC$cD", "040 ##$aA$erda$cC$cD"},
      {R"(all 650 then add $x "History" after $a)", "650 #0$aA$zZ", "650 #0$aA$xHistory$zZ"},
      {R"(all 040 then add $e "rda" before $c)", "040 ##$aA", "040 ##$aA$erda"},
      {R"(records then add 040$e "rda")", "001 a", kAsItWas, 1},
  });
}

TEST(EditExamples, Set) {
  ExpectExamples({
      {R"(all 856 then set $z = "C")", "856 40$zA$uu$zB ¶ 856 40$uv", "856 40$zC$uu$zC ¶ 856 40$uv$zC"},
      {R"(all 650 then set ind2 = "0" then set ind1 = "#")", "650 14$aA", "650 #0$aA"},
      {R"(records then set LDR/07 = "s")", "001 a", "LDR 00000nas#a2200000#i#4500 ¶ 001 a"},
      {R"(records then set 008/02-03 = "o#")", "008 abcde ¶¶ 008 abc ¶¶ 001 c",
       "008 abo#e ¶¶ 008 abc ¶¶ 001 c", 2},
      {R"(records then set 003 = "XxHbr")", "001 a ¶ 008 x ¶¶ 003 Old",
       "001 a ¶ 003 XxHbr ¶ 008 x ¶¶ 003 XxHbr"},
      {R"(all 773 then set $7/1 = "1")", "773 0#$7p0am ¶ 773 0#$tT", "773 0#$7p1am ¶ 773 0#$tT", 1},
      {R"(all 500 then set $a = "No. #1")", "500 ##$aA", "500 ##$aNo. #1"},
      {R"(records then set 008/00-01 = "{041$a}")", "008 abc ¶ 041 0#$aeng", kAsItWas, 1},
  });
}

TEST(EditExamples, Replace) {
  ExpectExamples({
      {R"(all 300 then replace "p." with "pages" in $a)", "300 ##$a2 p., 3 p., P., px$bp.",
       "300 ##$a2 pages, 3 pages, P., px$bp."},
      {R"-(all 035 then replace pattern "^ocm0*(\d+)" with "(OCoLC)\1" in $a)-", "035 ##$aocm0012$zocm3",
       "035 ##$a(OCoLC)12$zocm3"},
      {R"(all 500 then replace "a" with "aa")", "500 ##$aa a$ba ¶ 504 ##$aa",
       "500 ##$aaa aa$baa ¶ 504 ##$aa"},
      {R"(all 500 then replace "a b" with "x")", "500 ##$aa$bb", kAsItWas},
      {R"(all 500 then replace "a" with "{001}\1")", "001 n ¶ 500 ##$aa", R"(001 n ¶ 500 ##$a{001}\1)"},
      {R"(all 650 then replace from file "TERMS" in $a)",
       "650 #0$aAliens. ¶ 650 #0$aCars$xCars ¶ 650 #0$aAliens in art ¶ 650 #0$aCafés ;",
       "650 #0$aNoncitizens. ¶ 650 #0$aAutos$xCars ¶ 650 #0$aAliens in art ¶ 650 #0$aBars ;"},
  });
}

TEST(EditExamples, AffixesCaseAndSpaces) {
  ExpectExamples({
      {R"(all 856 then prefix $u with "p?")", "856 40$ua$up?b$zc", "856 40$up?a$up?b$zc"},
      {R"(all 500 then suffix $a with ".")", "500 ##$aA ¶ 500 ##$aB.", "500 ##$aA. ¶ 500 ##$aB."},
      {R"(all 650 then suffix field with "." then prefix field with "*")", "650 #7$3m$aA$xB$2s",
       "650 #7$3m$a*A$xB.$2s"},
      {"all 650 then upper $a then lower $2", "650 #7$aŁódź$xb$2FAST", "650 #7$aŁÓDŹ$xb$2fast"},
      {"all 500 then trim $a", "500 ##$a  a   b $b c ", "500 ##$aa b$b c "},
  });
}

TEST(EditExamples, MoveCopyAndOrder) {
  ExpectExamples({
      {"all 653 then retag 695", "653 ##$aA ¶ 655 #7$aB ¶ 700 1#$aC", "655 #7$aB ¶ 695 ##$aA ¶ 700 1#$aC"},
      {"all 653 then retag 695 then upper $a", "653 ##$aa ¶ 695 ##$ab", "695 ##$ab ¶ 695 ##$aA"},
      {"all 650 then copy to 690 then upper $a", "650 #0$aa", "650 #0$aA ¶ 690 #0$aa"},
      {"all 650 then copy to 690", "650 #0$aa ¶ 690 #0$aa", kAsItWas},
      {"all 650 then recode $1 as $0", "650 #0$aa$1x$1y", "650 #0$aa$0x$0y"},
      {R"(all 245 then split $a at " : " into $b)", "245 10$aTitle : rest : more$cMe",
       "245 10$aTitle :$brest : more$cMe"},
      {"all 245 then join $n$p to $a", "245 10$aT.$n1,$pP$cMe ¶ 245 10$pP", "245 10$aT. 1, P$cMe ¶ 245 10$pP",
       1},
      {"records then sort fields", "650 #0$aZ ¶ 001 a ¶ 650 #0$aA ¶ 500 ##$aN",
       "001 a ¶ 500 ##$aN ¶ 650 #0$aZ ¶ 650 #0$aA"},
      {R"(all 040 then order subfields "abec")", "040 ##$z9$d2$c1$e2$d1$e1$aA",
       "040 ##$aA$e2$e1$c1$z9$d2$d1"},
      {R"(records then order subfields "ab" in 040)", "040 ##$bB$aA ¶ 041 ##$bB$aA",
       "040 ##$aA$bB ¶ 041 ##$bB$aA"},
  });
}

TEST(EditExamples, RowsAndPaths) {
  ExpectExamples({
      {R"(all 6XX where $a = "a" then upper 650$a)", "650 #0$aa ¶ 650 #0$ab ¶ 651 #0$aa",
       "650 #0$aA ¶ 650 #0$ab ¶ 651 #0$aa"},
      {"all 245 then upper 650$a", "245 10$at ¶ 650 #0$aa ¶ 650 #0$ab", "245 10$at ¶ 650 #0$aA ¶ 650 #0$aB"},
      {"all 650 where count(650) > 1 then delete field", "001 a ¶ 650 #0$aa ¶ 650 #0$ab", "001 a"},
      {R"(all 500 then replace "a" with "b" then replace "b" with "c")", "500 ##$aab", "500 ##$acc"},
      {R"(all 500 then delete field then set $a = "x")", "001 a ¶ 500 ##$aa", "001 a"},
  });
}

TEST(EditExamples, Values) {
  ExpectExamples({
      {R"(records without 041 then add "041 0#$a{008/01-03}")", "008 xeng ¶¶ 008 x### ¶¶ 008 x||| ¶¶ 008 xe",
       "008 xeng ¶ 041 0#$aeng ¶¶ 008 x### ¶¶ 008 x||| ¶¶ 008 xe", 3},
      {R"(records then add "776 08$z{020$a}")", "020 ##$a1 ¶ 020 ##$a2", "020 ##$a1 ¶ 020 ##$a2 ¶ 776 08$z1"},
      {R"(records then add "776 08$z{each 020$a}")", "020 ##$a1$a2 ¶¶ 001 b",
       "020 ##$a1$a2 ¶ 776 08$z1 ¶ 776 08$z2 ¶¶ 001 b", 1},
      {R"(all 776 then add $z "{each 020$a}" after $i)", "020 ##$a1$a2 ¶ 776 08$iI$wW",
       "020 ##$a1$a2 ¶ 776 08$iI$z1$z2$wW"},
      {R"(all 650 then upper $a then add $x "{$a}")", "650 #0$aa ¶ 650 #0$ab", "650 #0$aA$xA ¶ 650 #0$aB$xB"},
      {R"(all 650 then set $x = "{$q}" then suffix $a with "{$q}" then upper $a)", "650 #0$aa", "650 #0$aA",
       1},
      {R"(all 020 then add "500 ##$a{$c}")", "020 ##$c{dollar}b5", "020 ##$c{dollar}b5 ¶ 500 ##$a{dollar}b5"},
      {R"(all 020 then set $c = "$b5")", "020 ##$c1", "020 ##$c{dollar}b5"},
      {R"(records then add "500 ##$a{dollar}5 {lcub}x{rcub}")", "001 a", "001 a ¶ 500 ##$a{dollar}5 {x}"},
      {R"(records then add "500 ##$a{count(650 where $a = '}')}")", "650 #0$a} ¶ 650 #0$ab",
       "500 ##$a1 ¶ 650 #0$a} ¶ 650 #0$ab"},
      {R"(all 440 then add "830 #{ind2}$a{$a}")", "440 #4$aThe S", "440 #4$aThe S ¶ 830 #4$aThe S"},
      {R"(records then add "035 ##$a{id}-{001}")", "001 a ¶¶ 001 b",
       "001 a ¶ 035 ##$a1-a ¶¶ 001 b ¶ 035 ##$a2-b"},
  });
}

TEST(EditExamples, TextIsComparedInNfcAndOtherwiseKept) {
  ExpectExamples({
      {R"(all 500 then replace "é" with "è" in $a)", "500 ##$ae\u0301 o\u0301$be\u0301",
       "500 ##$aè ó$be\u0301"},
      {"all 500 then replace \"e\u0301\" with \"x\"", "500 ##$aé", "500 ##$ax"},
      {R"(all 500 then replace "e" with "x")", "500 ##$ae\u0301", kAsItWas},
      {R"(all 500 then set $a = "é" then add $a "é" then suffix $a with "é" then add "500 ##$aé")",
       "500 ##$ae\u0301", kAsItWas},
      {"all 500 then recode $a as $b then copy to 590", "005 1 ¶ 500 ##$ae\u0301",
       "005 1 ¶ 500 ##$be\u0301 ¶ 590 ##$be\u0301"},
  });
}

TEST(EditExamples, An880FollowsItsPartner) {
  const char* pair = "001 a ¶ 245 10$6880-01$at$hm ¶ 880 10$6245-01/(N$aт$hм";
  ExpectExamples({
      {"all 245 then delete field", pair, "001 a"},
      {"records then delete 2XX", pair, "001 a"},
      {"all 245 then delete $a$h", pair, "001 a"},
      {"all 880 then delete field", pair, "001 a ¶ 245 10$at$hm"},
      {"all 880 then delete $a$h", pair, "001 a ¶ 245 10$at$hm"},
      {"all 880 then delete $h", pair, "001 a ¶ 245 10$6880-01$at$hm ¶ 880 10$6245-01/(N$aт"},
      {"all 245 then delete $h", pair, "001 a ¶ 245 10$6880-01$at ¶ 880 10$6245-01/(N$aт"},
      {R"(all 245 then delete $h where $h = "m")", pair, "001 a ¶ 245 10$6880-01$at ¶ 880 10$6245-01/(N$aт"},
      {"all 245 then delete $6", pair, "001 a ¶ 245 10$at$hm ¶ 880 10$6245-00/(N$aт$hм"},
      {"all 245 then retag 246", pair, "001 a ¶ 246 10$6880-01$at$hm ¶ 880 10$6246-01/(N$aт$hм"},
      {"all 245 then retag 246 then delete $6", pair, "001 a ¶ 246 10$at$hm ¶ 880 10$6246-00/(N$aт$hм"},
      {"all 880 then retag 246", pair, "001 a ¶ 245 10$at$hm ¶ 246 10$aт$hм"},
      {"all 245 then recode $h as $k", pair, "001 a ¶ 245 10$6880-01$at$km ¶ 880 10$6245-01/(N$aт$kм"},
      {R"(all 245 then set ind1 = "0" then set ind2 = "4")", pair,
       "001 a ¶ 245 04$6880-01$at$hm ¶ 880 00$6245-01/(N$aт$hм"},
      {R"(all 880 then set ind1 = "0")", pair, "001 a ¶ 245 10$6880-01$at$hm ¶ 880 00$6245-01/(N$aт$hм"},
      {R"(all 245 then upper field then replace "0" with "9" then add $c "c")", pair,
       "001 a ¶ 245 10$6880-01$aT$hM$cc ¶ 880 10$6245-01/(N$aт$hм"},
      {"all 245 then copy to 246", pair,
       "001 a ¶ 245 10$6880-01$at$hm ¶ 246 10$at$hm ¶ 880 10$6245-01/(N$aт$hм"},
      {R"(all 245 then order subfields "ha")", pair,
       "001 a ¶ 245 10$6880-01$hm$at ¶ 880 10$6245-01/(N$aт$hм"},
      {R"(all 245 then add $3 "x" before $6)", pair,
       "001 a ¶ 245 10$6880-01$3x$at$hm ¶ 880 10$6245-01/(N$aт$hм"},
      {R"(all 245 then add $6 "880-01")", "245 10$at ¶ 880 10$6245-01$aт",
       "245 10$6880-01$at ¶ 880 10$6245-01$aт"},
      {"all 440 then retag 490",
       "440 #0$6880-01$aa ¶ 490 0#$6880-01$ab ¶ 880 #0$6440-01$aа ¶ 880 0#$6490-01$aб",
       "490 0#$6880-01$ab ¶ 490 #0$6880-02$aa ¶ 880 #0$6490-02$aа ¶ 880 0#$6490-01$aб"},
      {R"(all 880 where $a = "т" then delete field)",
       "245 10$6880-01$at ¶ 880 10$6245-01$aт ¶ 880 10$6245-01$aτ", "245 10$6880-01$at ¶ 880 10$6245-01$aτ"},
  });
}

TEST(EditExamples, EachChangeOfAFileSeesTheEarlierOnes) {
  ExpectExamples({
      {"# Two steps.\nMove: all 653\n  then retag 650\nall 650 then upper $a", "653 #0$aa", "650 #0$aA"},
      {"all 500 then upper $a\nall 500 then lower $a", "500 ##$aa", kAsItWas},
      {"records then delete 500\nrecords then add \"590 ##$aB\"", "500 ##$aa", "590 ##$aB"},
      {"all 035 then lower $a\nrecords sharing 035$a then add \"590 ##$aTwin\"",
       "035 ##$aX ¶¶ 035 ##$ax ¶¶ 035 ##$ay",
       "035 ##$ax ¶ 590 ##$aTwin ¶¶ 035 ##$ax ¶ 590 ##$aTwin ¶¶ 035 ##$ay"},
      {"records with 500 then delete record\nrecords sharing 035$a then delete record",
       "035 ##$ax ¶ 500 ##$aN ¶¶ 035 ##$ax", "035 ##$ax"},
      {"records then delete 020\nall 035 sharing $a then upper $a",
       "020 ##$a1 ¶ 035 ##$ax ¶ 035 ##$ay ¶¶ 035 ##$ax", "035 ##$aX ¶ 035 ##$ay ¶¶ 035 ##$aX"},
      {"records then delete 035\nall 035 sharing $a then add \"590 ##$aTwin\"", "035 ##$ax ¶¶ 035 ##$ax",
       kAsItWas},
      {"all 650 then set ind2 = \"9\"\nall 650 flagged bad-indicator then upper $a", "650 #0$aa",
       "650 #9$aA"},
      {"records then set 003 = \"{040$a}\"\nrecords with 500 then delete record", "500 ##$aN ¶¶ 001 b",
       "001 b", 2},
  });
}

TEST(EditExamples, EachChangeOfAFileFindsRecordsInTheBatchThatTheyWereIn) {
  EditedStore store(BytesOf(ParsePlain("001 a ¶ 500 ##$an")));
  store.Load(BytesOf(ParsePlain("001 b ¶ 500 ##$an")));
  store.Edit({.changes = {"all 500 then upper $a", "all 500 where batch = 1 then lower $a",
                          R"(records in batch 2 then add "590 ##$a{batch}")"}});
  EXPECT_EQ(NotationOf(PlainFromBytes(store.Exported())),
            "001 a ¶ 500 ##$an ¶¶ 001 b ¶ 500 ##$aN ¶ 590 ##$a2");
}

TEST(EditExamples, StampMarksOnlyChangedRecordsAndMovesNoRow) {
  EditedStore store(
      BytesOf(ParsePlain("020 ##$aa ¶ 035 ##$ax ¶ 035 ##$ay ¶¶ 005 1 ¶ 035 ##$ax ¶¶ 005 1 ¶ 020 ##$aA")));
  store.Edit({.changes = {"all 020 then upper $a", "all 035 sharing $a then upper $a"}, .stamp = true});
  const std::string after = NotationOf(PlainFromBytes(store.Exported()));
  const std::string stamp = Between(after, "005 ", " ");
  EXPECT_THAT(stamp, testing::MatchesRegex("2.............\\.0"));
  EXPECT_TRUE(std::ranges::all_of(stamp.substr(0, 14), IsDigit));
  EXPECT_EQ(ReplaceAll(after, stamp, "now"),
            "005 now ¶ 020 ##$aA ¶ 035 ##$aX ¶ 035 ##$ay ¶¶ 005 now ¶ 035 ##$aX ¶¶ 005 1 ¶ 020 ##$aA");
}

TEST(EditExamples, ARecordThatWouldBeEmptyStaysAndIsNamed) {
  EditedStore store(BytesOf(ParsePlain("001 only ¶¶ 001 b ¶ 500 ##$aN")));
  const api::EditResult result = store.Edit({.changes = {"records then delete 001"}});
  EXPECT_EQ(CountsOf(result), "selected 2, changed 1, deleted 0, unchanged 1, passed over 0, problems 1");
  EXPECT_THAT(store.notes(), testing::HasSubstr("record 1 (001 only) would have no fields left"));
  EXPECT_EQ(NotationOf(PlainFromBytes(store.Exported())), "001 only ¶¶ 500 ##$aN");
}

}  // namespace
}  // namespace marcsift::test
