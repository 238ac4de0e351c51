#include "validate/fixes.h"

#include <gmock/gmock.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <set>

#include "base/text/strings.h"
#include "marc/text/unicode.h"
#include "tests/support/files.h"
#include "tests/support/records.h"
#include "tests/validate/findings.h"
#include "validate/describe.h"
#include "validate/optional_rules.h"

namespace marcsift::test {
namespace {

validate::Judge JudgeBy(const validate::Profile& profile) {
  return [&profile](const marc::Decoded& decoded) {
    marc::Record scratch;
    marc::Findings findings = decoded.findings;
    validate::Validate(profile, marc::InNfc(decoded.record, scratch), findings);
    return findings;
  };
}

validate::Fixed FixOf(const marc::Record& record, const validate::FixScope& scope = {},
                      const validate::Profile& profile = DefaultProfile()) {
  return validate::Fix(profile, {record}, scope, JudgeBy(profile));
}

Lines AllFixableRules() {
  Lines names;
  for (const validate::FixableRule& rule : validate::FixableRules()) names.emplace_back(rule.name);
  return names;
}

std::string FixedText(const marc::Record& record, const validate::FixScope& scope = {}) {
  const validate::Fixed fixed = FixOf(record, scope);
  return WriteRecords({fixed.record ? fixed.record->record : record}, "text");
}

using FixCases = std::vector<std::pair<std::string_view, std::string_view>>;

void ExpectSafeFixes(const FixCases& cases) {
  for (const auto& [before, after] : cases)
    EXPECT_EQ(FixedText(Book(before)), WriteRecords({Book(after)}, "text"));
}

void ExpectNamedFixes(const std::string& rule, const FixCases& cases) {
  for (const auto& [before, after] : cases) {
    EXPECT_FALSE(FixOf(Book(before)).record) << before;
    EXPECT_EQ(FixedText(Book(before), {{&rule, 1}}), WriteRecords({Book(after)}, "text"));
  }
}

void ExpectLeftAlone(const std::vector<std::string_view>& cases) {
  const Lines rules = AllFixableRules();
  for (const std::string_view changes : cases) {
    const validate::Fixed fixed = FixOf(Book(changes), {rules});
    EXPECT_FALSE(fixed.record) << changes;
    EXPECT_TRUE(fixed.has_left_some) << changes;
  }
}

TEST(Fixes, Characters) {
  ExpectSafeFixes({{"500 ## $aCafÃ© â€” open.", "500 ## $aCafé — open."},
                   {"500 ## $aCafÃƒÂ©.", "500 ## $aCafé."},
                   {"500 ## $aCh©Øteau.", "500 ## $aChâteau."},
                   {"500 ## $a\tOne \r two.\r", "500 ## $aOne two."},
                   {"010 ## $a   85012345 \r", "010 ## $a   85012345 "},
                   {"856 40 $uhttps://example.org/a\r", "856 40 $uhttps://example.org/a"}});
  ExpectLeftAlone({"500 ## $aCafÃ© and café.", "500 ## $aØ±0.1 mm.", "500 ## $aCo-\roperation.",
                   "856 40 $uhttps://example.org/a\rb", "500 ## $a東\r京"});
}

TEST(Fixes, Subfields) {
  ExpectSafeFixes({{"650 #0 $aTides$x$y $zMaine.", "650 #0 $aTides$zMaine."},
                   {"500 ## $a\n504 ## $a\r\n520 ## $aKept.$b", "520 ## $aKept."},
                   {"500 ## $aMaiak.$6880-01\n880 ## $aМаяк.$6500-01",
                    "500 ## $6880-01$aMaiak.\n880 ## $6500-01$aМаяк."}});
  ExpectLeftAlone({"245 00 $a", "650 #7 $aTides.$2", "500 ## $6880-01$a\n880 ## $6500-01$aМаяк."});
}

TEST(Fixes, Indicators) {
  ExpectSafeFixes(
      {{"500 1# $aNote.", "500 ## $aNote."}, {"700 2# $aMarsh-Lee, Ada.", "700 1# $aMarsh-Lee, Ada."}});
  ExpectNamedFixes("bad-indicator", {{"035 9# $a(X)1", "035 ## $a(X)1"}});
  ExpectNamedFixes("obsolete-indicator", {{"100 11 $aMarsh, Ada.", "100 1# $aMarsh, Ada."}});
  ExpectLeftAlone({"100 #1 $aMarsh, Ada.", "520 #3 $aAbstract.", "650 ## $aTides."});
}

TEST(Fixes, NonfilingCounts) {
  ExpectSafeFixes({{"245 00 $aThe Harbour.", "245 04 $aThe Harbour."},
                   {"245 02 $aAn island.", "245 03 $aAn island."},
                   {"245 04 $aHarbours.", "245 00 $aHarbours."},
                   {"008/35=ara\n245 00 $aal-Baḥr.", "008/35=ara\n245 03 $aal-Baḥr."}});
  ExpectNamedFixes("nonfiling-mismatch",
                   {{"008/35=fre\n245 00 $aLe Havre.", "008/35=fre\n245 03 $aLe Havre."},
                    {"830 #0 $aThe coast.", "830 #4 $aThe coast."},
                    {"245 04 $aOur harbour.", "245 00 $aOur harbour."}});
  ExpectLeftAlone({"245 02 $aDie casting.", "245 08 $a(U) The coast.", "245 04 $aA to Z of tides."});
}

TEST(Fixes, CodesAndNumbers) {
  ExpectSafeFixes({{"LDR/10=##\nLDR/20=45e0", ""},
                   {"008/15=us#", "008/15=xxu"},
                   {"008/35=scc\n041 0# $asccfre$hENG", "008/35=srp\n041 0# $asrp$afre$heng"},
                   {"043 ## $aa-iq$ae-ur-un", "043 ## $aa-iq---$ae-un---"},
                   {"007 cr-|||||||||||", "007 cr#|||||||||||"},
                   {"700 1# $aMarsh, Ada.$4voc.", "700 1# $aMarsh, Ada.$4sng."}});
  ExpectNamedFixes("obsolete-code", {{"008/35=scr", "008/35=hrv"}});
  ExpectNamedFixes("bad-identifier", {{"020 ## $a0306406153$qpbk.", "020 ## $z0306406153$qpbk."}});
  ExpectLeftAlone(
      {"008/15=yu#", "008/15=AU#", "008/35=esp", "008/30=x", "020 ## $apbk.", "022 ## $a0378-5956"});
}

TEST(Fixes, Types) {
  constexpr std::string_view kText = "336 ## $atext$btxt$2rdacontent";
  ExpectSafeFixes({{"336 ## $atext$b$2rdacontent", kText},
                   {"336 ## $a$btxt$2rdacontent", kText},
                   {"336 ## $atext$btext$2rdacontent", kText},
                   {"336 ## $atextt$btxt$2rdacontent", kText},
                   {"336 ## $atext$btxt$2rdamedia", kText}});
  ExpectNamedFixes("bad-code", {{"336 ## $atext$btx$2rdacontent", kText}});
  ExpectNamedFixes("unknown-term", {{"336 ## $aprinted words$btxt$2rdacontent", kText}});
  ExpectNamedFixes("term-code-mismatch", {{"336 ## $atext$bprm$2rdacontent", kText},
                                          {"336 ## $aperformed music$btxt$2rdacontent", kText}});
  ExpectLeftAlone({"336 ## $avolume$btxt$2rdacontent", "336 ## $aaudio$bs$2rdamedia",
                   "040 ## $aX$bfre$cX\n336 ## $amusique exécutée$btxt$2rdacontent"});
}

TEST(Fixes, ApplyTheRestWhenOneWouldMakeAnError) {
  ExpectSafeFixes({{"650 #7 $aTides$x$2\n500 1# $aNote.", "650 #7 $aTides$2\n500 ## $aNote."}});
}

TEST(Fixes, KeepToTheChosenFieldsWhenOneIsRemoved) {
  EXPECT_EQ(
      FixedText(Book("LDR/20=45e0\n500 ## $a\n500 1# $aOne.\r\n500 1# $aTwo."), {.field_nos = {{3, 4}}}),
      WriteRecords({Book("LDR/20=45e0\n500 ## $aOne.\n500 1# $aTwo.")}, "text"));
}

TEST(Fixes, LeaveWaivedFindings) {
  const validate::Judge waiving = [](const marc::Decoded& decoded) {
    marc::Findings findings = FindingsOf(decoded.record);
    for (marc::Finding& finding : findings) finding.waived = true;
    return findings;
  };
  const validate::Fixed fixed = validate::Fix(DefaultProfile(), {Book("500 1# $aNote.")}, {}, waiving);
  EXPECT_FALSE(fixed.record);
  EXPECT_FALSE(fixed.has_left_some);
}

TEST(Fixes, KeepDecomposedTextAndAskTheJudgeTwice) {
  const auto with_note = [](std::string_view ending) {
    marc::Record record = Book();
    record.AddDataField("500", ' ', ' ');
    record.AddSubfield('a', "Cafe\u0301" + std::string(ending));
    record.AddSubfield('3', "e\u0301");
    return record;
  };
  int calls = 0;
  const validate::Fixed fixed =
      validate::Fix(DefaultProfile(), {with_note("\n")}, {}, [&](const marc::Decoded& decoded) {
        ++calls;
        return JudgeBy(DefaultProfile())(decoded);
      });
  EXPECT_TRUE(fixed.record && fixed.record->record == with_note(""));
  EXPECT_EQ(calls, 2);
}

TEST(Fixes, ReachEveryPlaceOfOneCause) {
  ExpectSafeFixes(
      {{"LDR 00000nam^a2200000^^^4500\n008 240131s2024^^^^nyu^^^^^^^^^^^000^0^eng^d\n010 ## $a^^^85012345^\n"
        "500 ^^ $aA^2.",
        "LDR 00000nam#a2200000###4500\n008 240131s2024####nyu###########000#0#eng#d\n010 ## $a   85012345 \n"
        "500 ## $aA^2."},
       {"LDR/06=g\n008/18=-----------------\n008/33=vl", "LDR/06=g\n008/18=---############vl"},
       {"500 ## $aCafÃ©.\n520 ## $aÃ‰tude.", "500 ## $aCafé.\n520 ## $aÉtude."},
       // The first cannot be fixed.
       {"500 ## $aCafÃ© é.\n520 ## $aCafÃ©.", "500 ## $aCafÃ© é.\n520 ## $aCafé."},
       {"500 1# $6880-01$aNote.\n880 1# $6500-01$a注", "500 ## $6880-01$aNote.\n880 ## $6500-01$a注"}});
  // Another format's definitions would be applied.
  ExpectLeftAlone({"LDR/06=z\n500 1# $aNote."});
}

const validate::Profile& ThoroughProfile() {
  static const validate::Profile profile = HouseProfile("extends = \"thorough\"");
  return profile;
}

std::string ThoroughlyFixed(std::string_view changes, std::span<const std::string> rules) {
  const marc::Record record = ReviewedBook(changes);
  const validate::Fixed fixed = FixOf(record, {rules}, ThoroughProfile());
  return WriteRecords({fixed.record ? fixed.record->record : record}, "text");
}

TEST(Fixes, OfOptionalRulesThatAreSafe) {
  const FixCases cases = {
      {"650 #0 $a Ocean  waves.. ", "650 #0 $aOcean waves."},
      {"650 #0 $aTides \n650 #0 $aWaves\n650 #0 $aWinds",
       "650 #0 $aTides.\n650 #0 $aWaves.\n650 #0 $aWinds."},
      {"700 1# $aLe\u0301e, Ann$d1950-2020$4edt", "700 1# $aLe\u0301e, Ann,$d1950-2020.$4edt"},
      {"520 ## $aFish &amp;amp; chips &#x2014; caf&eacute;.", "520 ## $aFish & chips — café."},
      {"500 ## $aCaf√©.", "500 ## $aCafé."},
      {"010 ## $asn85-2345 //r92", "010 ## $asn 85002345 //r92"},
      {"020 ## $a0-8044-2957-x(pbk.)", "020 ## $a080442957X (pbk.)"},
      {"050 #4 $aGC301.T5$b.R4", "050 #4 $aGC301.T5$bR4"},
      {"655 #7 $aTables.$2lcgft.", "655 #7 $aTables.$2lcgft"},
      {"008/24=#s#s", "008/24=s"},
      {"043 ## $an-us---$ae-no---$an-us---", "043 ## $an-us---$ae-no---"},
      {"050 #4 $aGC301$bR4", "050 #4 $aGC301$b.R4"},
      {"020 ## $aISBN 0 306 40615 2 (pbk.)", "020 ## $a0306406152 (pbk.)"},
      {"650 #0 $aOcean\u00A0 waves\u200B .$0https://example.org/1 ,",
       "650 #0 $aOcean waves.$0https://example.org/1"},
      {"245 10 $aTide tables : :$ba guide.", "245 10 $aTide tables :$ba guide."},
      {"650 #0 $aTides.\n650 #0 $aTides\n650 #0 $aTides.", "650 #0 $aTides."},
      {"-100\n245 10 $6880-01$aChao xi.\n880 10 $6245-01$a潮汐",
       "-100\n245 00 $6880-01$aChao xi.\n880 00 $6245-01$a潮汐"},
      {"490 0# $aSea studies\n830 #0 $aSea studies.", "490 1# $aSea studies\n830 #0 $aSea studies."}};
  for (const auto& [before, after] : cases) {
    EXPECT_EQ(ThoroughlyFixed(before, {}), WriteRecords({ReviewedBook(after)}, "text"));
    EXPECT_FALSE(FixOf(ReviewedBook(before)).record) << before;
  }
}

TEST(Fixes, OfOptionalRulesThatTakeJudgment) {
  const FixCases cases = {
      {"300 ## $a96 pages :$bmaps, illustrations", "008/18=ab\n300 ## $a96 pages :$bmaps, illustrations"},
      {"504 ## $aIncludes bibliographical references and index.",
       "008/24=b\n008/31=1\n504 ## $aIncludes bibliographical references and index."},
      {"650 #0 $aTides$vFiction.", "008/33=1\n650 #0 $aTides$vFiction."},
      {"LDR/18=a", ""},
      {"008/35=und\n041 0# $aeng$hger", "041 1# $aeng$hger"},
      {"337 ## $amicroform\n338 ## $amicrofiche", "008/23=b\n337 ## $amicroform\n338 ## $amicrofiche"},
      {"245 00 $aTide tables.\n700 0# $aLee, Ann.", "245 10 $aTide tables.\n700 1# $aLee, Ann."}};
  for (const auto& [before, after] : cases) {
    EXPECT_EQ(ThoroughlyFixed(before, {}), WriteRecords({ReviewedBook(before)}, "text"));
    EXPECT_EQ(ThoroughlyFixed(before, AllFixableRules()), WriteRecords({ReviewedBook(after)}, "text"));
  }
  for (const char* left :
       {"500 ## $aAnd so on..", "520 ## $a<p>Tables.</p>", "700 1# $aAnn Lee.", "500 ## $aMèuller.",
        "650 #0 $aTides.\n650 #0 $aTides.$0(DLC)sh1", "008/18=a", "008/24=b", "546 ## $aIn French.",
        "600 10 $aLee, Ann$vBiography.", "700 1# $aLee,Ann.", "050 #4 $aGC$b.R4"}) {
    EXPECT_EQ(ThoroughlyFixed(left, AllFixableRules()), WriteRecords({ReviewedBook(left)}, "text"));
  }
}

TEST(Fixes, AddThe007OfAnOnlineResourceInItsPlace) {
  const validate::Fixed fixed =
      FixOf(OnlineBook("-007\n500 ## $aNote. "), {AllFixableRules()}, ThoroughProfile());
  ASSERT_TRUE(fixed.record);
  EXPECT_EQ(WriteRecords({fixed.record->record}, "text"),
            WriteRecords({OnlineBook("500 ## $aNote.")}, "text"));
  EXPECT_FALSE(FixOf(OnlineBook("-007"), {}, ThoroughProfile()).record);
}

TEST(Fixes, AreDescribed) {
  const std::string section = ReadFile(SourcePath("docs/fixes.md"));
  for (const validate::FixableRule& rule : validate::FixableRules()) {
    EXPECT_EQ(rule.is_safe, !rule.safely.empty()) << rule.name;
    EXPECT_EQ(Contains(section, "| `" + std::string(rule.name) + "` | |"), !rule.is_safe) << rule.name;
    EXPECT_TRUE(Contains(section, "| `" + std::string(rule.name) + "` |")) << rule.name;
    const std::string text = validate::Describe(DefaultProfile(), rule.name, std::nullopt);
    EXPECT_TRUE(Contains(text, rule.safely) && Contains(text, rule.if_named)) << text;
  }
}

// The record's text without white space, and without the values that a fix is there to replace: codes, the
// terms of 336-338, and the characters beyond ASCII, which are compared only if `is_garbled` is false.
std::string LastingText(const marc::Record& record, bool is_garbled) {
  std::string text;
  for (const marc::Field& field : record.fields()) {
    if (field.tag.Between(336, 338) || field.tag.Between(41, 44) || field.tag == "377") continue;
    if (!field.tag.Between(6, 8)) text += field.value;
    for (const marc::Subfield& subfield : field.subfields) {
      if (subfield.code == '4' || subfield.code == '6' || (field.tag == "040" && subfield.code == 'b'))
        continue;
      text += subfield.value;
    }
  }
  if (is_garbled) text = marc::ToNfc(text);
  std::erase_if(text, [is_garbled](char c) { return IsWhitespace(c) || (is_garbled && IsHigh(c)); });
  return text;
}

bool IsSubsequence(std::string_view part, std::string_view whole) {
  for (const char c : whole) {
    if (part.starts_with(c)) part.remove_prefix(1);
  }
  return part.empty();
}

void ExpectSoundFix(const marc::Decoded& decoded, const validate::FixScope& scope, std::size_t& changed) {
  const validate::Judge judge = JudgeBy(DefaultProfile());
  const validate::Fixed fixed = validate::Fix(DefaultProfile(), decoded, scope, judge);
  if (!fixed.record) return;
  ++changed;
  const std::string_view id = decoded.record.ControlValue("001");
  std::map<std::string, int> errors;
  const auto key = [](const marc::Finding& found) {
    return found.rule + std::string(found.place.tag.text()) + found.place.part;
  };
  bool is_garbled = false;
  for (const marc::Finding& finding : judge(decoded)) {
    ++errors[key(finding)];
    is_garbled |= finding.rule == "double-encoding";
  }
  const validate::Fixed again = validate::Fix(DefaultProfile(), *fixed.record, scope, judge);
  EXPECT_FALSE(again.record) << id;
  for (const marc::Finding& finding : again.findings)
    EXPECT_TRUE(finding.severity != marc::Severity::kError || --errors[key(finding)] >= 0)
        << id << finding.message;
  const std::string before = LastingText(decoded.record, is_garbled);
  // Decoding can give a mark that joins the letter before it, so that letter is looked for in NFD.
  EXPECT_TRUE(is_garbled ? IsSubsequence(before, marc::ToNfd(LastingText(fixed.record->record, false)))
                         : before == LastingText(fixed.record->record, false))
      << id;
}

// The words of all data fields, each once, since a heading that is there twice may go.
std::set<std::string> WordsOf(const marc::Record& record) {
  std::set<std::string> words;
  for (const marc::Field& field : record.fields()) {
    for (const marc::Subfield& subfield : field.subfields) {
      std::string word = marc::Fold(subfield.value);
      std::erase_if(word, [](char c) { return !IsLetter(c) && !IsHigh(c); });
      words.insert(word);
    }
  }
  return words;
}

TEST(SharedFixes, OfOptionalRulesAreSoundInTheWild) {
  REQUIRE_SHARED();
  Lines rules = AllFixableRules();
  // The two that are left out are there to replace letters.
  std::erase_if(rules, [](const std::string& rule) {
    return !validate::IsOptionalRule(rule) || rule == "html-markup" || rule == "garbled-text";
  });
  const auto count_errors = [](const marc::Findings& findings) {
    return std::ranges::count(findings, marc::Severity::kError, &marc::Finding::severity);
  };
  const validate::Judge judge = JudgeBy(ThoroughProfile());
  int changed = 0;
  for (const char* file : {"marc4j/pride-and-prejudice-fixed.mrc", "lc-marcedit/marc_sample_data.mrc",
                           "qa-catalogue/thomas-mann.xml.gz", "Catmandu-MARC/bu_bibs.mrc"}) {
    for (const marc::Decoded& decoded : ReadPath(SharedPath("corpus/wild/") + file).records) {
      const validate::Fixed fixed = validate::Fix(ThoroughProfile(), decoded, {rules}, judge);
      if (!fixed.record) continue;
      ++changed;
      EXPECT_EQ(WordsOf(fixed.record->record), WordsOf(decoded.record));
      EXPECT_LE(count_errors(fixed.findings), count_errors(judge(decoded)));
      EXPECT_FALSE(validate::Fix(ThoroughProfile(), *fixed.record, {rules}, judge).record);
    }
  }
  EXPECT_GT(changed, 100);
}

// No fix makes a new error or loses text, and a second run changes nothing.
void ExpectSoundFixes(const std::string& corpus) {
  Lines paths = {SharedPath("corpus/" + corpus)};
  const bool is_folder = std::filesystem::is_directory(paths[0]);
  if (is_folder) {
    const std::filesystem::recursive_directory_iterator entries(paths[0]);
    paths.clear();
    for (const auto& entry : entries) {
      if (entry.is_regular_file()) paths.push_back(entry.path().string());
    }
  }
  const Lines rules = AllFixableRules();
  std::size_t changed = 0;
  for (const std::string& path : paths) {
    SCOPED_TRACE(path);
    std::vector<marc::Decoded> records;
    // Some of the wild files are not MARC at all.
    const std::string refusal = ErrorOf([&] { records = ReadPath(path).records; });
    EXPECT_TRUE(is_folder || refusal.empty()) << refusal;
    for (const marc::Decoded& decoded : records) {
      const std::size_t before = changed;
      ExpectSoundFix(decoded, {rules}, changed);
      if (changed > before) ExpectSoundFix(decoded, {}, changed);
    }
  }
  EXPECT_GT(changed, 100U);
}

TEST(SharedFixes, AreSoundInGpo) {
  REQUIRE_SHARED();
  ExpectSoundFixes("gpo.mrc.zst");
}

TEST(SharedFixes, AreSoundInArabic) {
  REQUIRE_SHARED();
  ExpectSoundFixes("arabic.mrc.zst");
}

TEST(SharedFixes, AreSoundInAuthorities) {
  REQUIRE_SHARED();
  ExpectSoundFixes("authorities.mrc.zst");
}

TEST(SharedFixes, AreSoundInTheWild) {
  REQUIRE_SHARED();
  ExpectSoundFixes("wild");
}

}  // namespace
}  // namespace marcsift::test
