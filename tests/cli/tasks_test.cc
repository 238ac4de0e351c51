// Catalogers' everyday tasks other than edits, each as one command. edit_tasks_test.cc has the edits.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <optional>
#include <set>

#include "base/text/strings.h"
#include "tests/support/local_server.h"
#include "tests/support/program.h"

namespace marcsift::test {
namespace {

struct Task {
  const char* name;
  const char* command;  // Null for what marcsift does not do.
  const char* shows;    // A part of what it prints, or of the file `out` that it writes.
};

constexpr Task kTasks[] = {
    {"See which material types a file holds", "query c.mrk 'records count by material'", "book"},
    {"Count the use of each field", "query c.mrk 'all XXX count by tag'", "245"},
    {"Find records with two 245s", "query c.mrk 'records with more than one 245'", "t2"},
    {"Find records with no 245", "query c.mrk 'records without 245'", "t3"},
    {"List invalid ISBNs", "check c.mrk 'all 020' --list", "0306406153"},
    {"Break a binary file into editable text", "export examples/tutorial/export.mrc --format mrk", "=245  "},
    {"Generate cutters where 099 lacks $b", nullptr, nullptr},
    {"Harvest records over OAI-PMH", "harvest new.db $SERVER/oai", " added"},
    {"Give every incoming e-book 942 $c EBOOK",
     "import new.db c.mrk --add '942 ##$cEBOOK' && marcsift export new.db --format text", "$c EBOOK"},
    {"List publisher fields of records with broken diacritics",
     R"(query c.mrk 'records where XXX matches "Ã." show 260,264')", "MÃ©xico"},
    {"Count genre terms that contain a word",
     R"(query c.mrk 'all 655 where $a contains "fiction" count by $a')", "Sea fiction."},
    {"Find wrong nonfiling counts", "check c.mrk --rule nonfiling-mismatch --list", "expected 4"},
    {"Find 008 dates that differ from the imprint", "query c.mrk 'records where 008/07-10 != year(264$c)'",
     "t1"},
    {"List one vendor's links", R"(query c.mrk 'all 856 where $u contains "example.org" show 001, $u')",
     "example.org/1"},
    {"Group duplicates that agree on several fields at once",
     "query c.mrk 'records sharing (245$a, 020$a) loosely'", "2 records"},
    {"Merge each group of duplicates into a chosen master",
     "dedupe c.mrk 'records sharing 001' --prefer fullest --merge -o out --format text", "$a Later"},
    {"Write all titles to a CSV", "query c.mrk 'records show title' --format csv", "The sea"},
    {"List the distinct ISBNs", "query c.mrk 'records count by isbn'", "9780306406157"},
    {"Count the subjects of each record", "query c.mrk 'records show 001, count(6XX)' --format tsv", "t1\t2"},
    {"Keep the records whose value is in a CSV list",
     R"(export c.mrk 'records where 001 in file "urls.csv"' --format text)", "001 t2"},
    {"List ISSNs found anywhere in the record",
     R"q(query c.mrk 'records count by extract(XXX, "\d{4}-\d{3}[\dX]")')q", "0378-5955"},
    {"Make a review spreadsheet for a split LCSH heading",
     R"(query c.mrk 'all 650 where $a like "Illegal aliens" show 001, title, field' --format csv)",
     "Illegal aliens"},
    {"Find records with two different OCLC numbers", "query c.mrk 'records with count(distinct oclc) > 1'",
     "t2"},
    {"Overlay records whose OCLC number was merged (019)", "import c.db merged.mrk --match oclc",
     "1 replaced"},
    {"Add an 856 to each record from a spreadsheet of ids and URLs",
     "import c.db urls.csv --template link.mrk --match 001 --on-match merge", "1 replaced"},
    {R"(Replace "Illegal aliens" headings, keeping the old in a local field)",
     R"(edit c.mrk 'all 650 where $a like "Illegal aliens" then copy to 690 then replace "Illegal aliens" with "Noncitizens" in $a' -o out --format text)",
     "Noncitizens"},
    {"Check headings against an authority file",
     "query c.mrk 'all 650 unauthorized' --authorities authority.mrk", "Illegal aliens"},
    {"Add $0 URIs to headings",
     "edit c.mrk 'all 650 authorized then authorize with $0' --authorities authority.mrk -o out --format "
     "text",
     "$0 "},
    {"Make brief records from a KBART or other table",
     "export examples/kbart.tsv --template kbart --format text", "856 "},
    {"Pull the records whose barcodes are in an Excel sheet",
     R"(export c.mrk 'records where 949$i in file "barcodes.xlsx"' --format text)", "001 t2"},
    {"Write the records of file A that are not in file B",
     "compare c.mrk merged.mrk --only a -o out --format text", "001 t3"},
    {"Compare two versions of records field by field",
     "compare examples/catalog.mrk examples/vendor.mrk --only different", "ex000"},
    {"Of records with the same 001, keep the newest 005",
     "dedupe c.mrk 'records sharing 001' --prefer newest -o out --format text", "$a Later"},
    {"Split a file into one file for each 773 $t", "export c.mrk --split-by '773$t' -o parts/ && ls parts",
     "Tides"},
    {"Check that 856 links resolve", nullptr, nullptr}};

constexpr const char* kRecords = R"(=LDR  00000nam a2200000 i 4500
=001  t1
=005  20200101000000.0
=008  200101s2019    xx            000 0 eng d
=020  \\$a0306406152
=245  00$aThe sea
=264  \1$aMÃ©xico$c2018
=650  \0$aIllegal aliens.
=655  \7$aSea fiction.$2lcgft
=856  40$uhttps://example.org/1

=LDR  00000nam a2200000 i 4500
=001  t2
=020  \\$a0306406153
=035  \\$a(OCoLC)1
=035  \\$a(OCoLC)2
=245  00$aSalt
=245  00$aSalt again
=650  \0$aSalt.
=773  0\$tTides$x0378-5955
=949  \\$i39001

=LDR  00000nam a2200000 i 4500
=001  t3
=500  \\$aUntitled

=LDR  00000nam a2200000 i 4500
=001  t1
=005  20240101000000.0
=020  \\$a0306406152
=245  04$aThe sea.
=500  \\$aLater
)";

TEST(EverydayTasks, TakeOneCommandEach) {
  for (const Task& task : kTasks) {
    if (task.command == nullptr) continue;
    const Workspace folder;
    std::optional<LocalServer> server;
    if (Contains(task.command, "$SERVER")) server.emplace(folder);
    folder.Write("c.mrk", kRecords);
    folder.Write("urls.csv", "id,url\nt2,https://example.org/2\n");
    folder.Write("link.mrk", "=001  {id}\n=856  40$u{url}\n");
    folder.Write("merged.mrk", "=LDR  00000nam a2200000 i 4500\n=001  ocm9\n=019  \\\\$a1\n=245  00$aSalt\n");
    folder.Write("authority.mrk",
                 "=LDR  00000nz  a2200000n  4500\n=001  sh1\n=008  200101i| anannbabn          |a ana      "
                 "\n=010  \\\\$ash 85000001\n=150  \\\\$aSalt\n");
    const RunResult result =
        folder.Run(fmt::format("SERVER={}; {{ marcsift import c.db c.mrk; marcsift query c.db 'all 949 show "
                               "$i' -o barcodes.xlsx; }} >/dev/null 2>&1\n"
                               "marcsift {}; status=$?; cat out 2>/dev/null; exit $status",
                               server ? server->url() : "", task.command));
    EXPECT_LT(result.status, 2) << task.name << '\n' << result.err;
    EXPECT_THAT(result.out + result.err, testing::HasSubstr(task.shows)) << task.name;
  }
}

TEST(SharedEverydayTasks, NoneIsMissing) {
  REQUIRE_SHARED();
  std::set<std::string> listed;
  for (const Lines& row : SharedTable("practice/tasks.tsv")) {
    if (row.at(1) != "edit" && row.at(1) != "rda" && row.at(1) != "pcc") listed.insert(row.at(0));
  }
  std::set<std::string> tested;
  for (const Task& task : kTasks) tested.emplace(task.name);
  EXPECT_EQ(tested, listed);
}

}  // namespace
}  // namespace marcsift::test
