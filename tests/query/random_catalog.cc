#include "tests/query/random_catalog.h"

#include <algorithm>

#include "batch/history.h"
#include "import/load.h"
#include "tests/support/records.h"

namespace marcsift::test {
namespace {

using import::Import;
using import::LoadOptions;

std::string RandomValue(Dice& dice, marc::Tag tag, char code) {
  if (dice.OneIn(10)) return dice.Pick(kWords);
  if (code == '2') return dice.Pick({"rdacontent", "rdacontent/spa", " RDAco.", "mesh", "fast", ""});
  if (code == '0')
    return dice.Pick({"http://id.loc.gov/vocabulary/contentTypes/txt",
                      "http://rdaregistry.info/termList/RDAContentType/1020"});
  if (code == 'w')
    return dice.Pick(
        {"r1", " r2 ", "r5", "(AB)r2", "(AB)r1", "(OCoLC)3", "(OCoLC)ocm0077", "(DLC)85-2", "(X)1", "r99"});
  if (tag == "010") return dice.Pick({"   85000002 ", "85-2", "n 78-890351"});
  if (tag == "020") return dice.Pick({"0-306-40615-2", "9780306406157 (pbk.)", "9781861972712"});
  if (tag == "022") return dice.Pick({"0378-5955", "03785955", "2049-3630"});
  if (tag == "035") return dice.Pick({"(OCoLC)77", "(OCoLC)ocn003", "(X)1", "77"});
  return dice.Pick(kWords);
}

void AddRandomField(Dice& dice, marc::Record& record) {
  const marc::Tag tag = marc::Tag::Parse(dice.Pick({"010", "020", "022", "035", "245", "245", "336", "336",
                                                    "650", "650", "650", "651", "773", "773", "776", "CAT",
                                                    "6AB", "260", "264", "264", "700", "856"}))
                            .value();
  marc::Record one;
  const char ind1 = dice.Pick({" ", "0", "1"}).front();
  one.AddDataField(tag, ind1, dice.Pick({" ", "0", "1", "1", "2", "4", "7", "7"}).front());
  for (std::size_t left = 1 + dice.Below(4); left > 0; --left) {
    char code = dice.Pick({"a", "a", "a", "b", "b", "2", "2", "0"}).front();
    if (tag.Between(773, 856) && dice.OneIn(2)) code = tag == "856" ? 'u' : 'w';
    one.AddSubfield(static_cast<marc::SubfieldCode>(code), RandomValue(dice, tag, code));
  }
  record.AddField(one.fields().front());
  if (dice.OneIn(6)) record.AddField(one.fields().front());
}

bool HasControlNumber(int id) { return id % 7 != 4; }

// All that a match looks at follows from the id.
marc::Record RandomRecord(Dice& dice, int id) {
  marc::Record record;
  record.SetLeader("00000n" + (id % 6 == 0 ? "z " : dice.Pick({"am", "as", "em", "aa"})) + " a2200000" +
                   dice.Pick({" ", " ", "7"}) + dice.Pick({"i", " ", "x"}) + " 4500");
  if (HasControlNumber(id))
    record.AddControlField("001",
                           (id % 3 == 0 ? "ocm0" : "r") + std::to_string(id) + (id % 5 == 0 ? " " : ""));
  if (id % 2 == 0) record.AddControlField("003", "AB");
  if (!dice.OneIn(4))
    record.AddControlField("005",
                           dice.Pick({"20200101093000.0", "20230601120000.0", "20230229000000.0", "2023"}));
  for (std::size_t left = dice.Pick({"", "1", "1", "11"}).size(); left > 0; --left) {
    std::string value = dice.Pick({"200101s", "200101s", "981231s", "000000s"});
    value += dice.Pick({"2019", "19uu", "1850", "    "});
    if (!dice.OneIn(4)) {
      value += "    " + dice.Pick({"a  ", "eng", "   "}) + std::string(17, ' ');
      value += dice.Pick({"eng d", "    d"});
    }
    record.AddControlField("008", value);
  }
  for (std::size_t left = 1 + dice.Below(10); left > 0; --left) AddRandomField(dice, record);
  return record;
}

reference::Entry EntryOf(int id, int batch, const marc::Record& record) {
  reference::Entry entry{id, batch};
  entry.record.AssignConverted(record, reference::Composed);
  return entry;
}

// Findings are the rules' work, so they are taken as the public view gives them.
void ReadFindings(const std::string& path, reference::Entries& entries) {
  const std::unique_ptr<store::Store> store = store::Store::OpenToRead(path);
  SQLite::Statement row(store->db(), "SELECT record_id, field_no, tag, rule, severity FROM findings");
  while (row.executeStep()) {
    const auto entry = std::ranges::find(entries, row.getColumn(0).getInt(), &reference::Entry::id);
    ASSERT_NE(entry, entries.end());
    entry->findings.push_back({row.getColumn(1).getUInt(), row.getColumn(2).getString(),
                               row.getColumn(3).getString(), row.getColumn(4).getString()});
  }
}

// Loads a batch that replaces, deletes and adds records, and takes it back.
void LoadAndUndo(Dice& dice, int last_id, const ScratchFolder& folder, const std::string& path,
                 const store::Patience& patience) {
  std::vector<marc::Record> file;
  for (int id = 1; id <= last_id + 2; id += 1 + static_cast<int>(dice.Below(2))) {
    file.push_back(RandomRecord(dice, id));
    if (dice.OneIn(3)) file.back().SetLeaderAt(5, 'd');
  }
  LoadOptions options;
  options.patience = patience;
  options.name = "undone";
  options.files = {folder.Write("undone.mrc", WriteRecords(file, "mrc"))};
  options.match = {"001"};
  Import(path, options);
  batch::Undo(path, options.name, patience);
}

}  // namespace

reference::Entries LoadRandomly(Dice& dice, int batches, const ScratchFolder& folder, const std::string& path,
                                const store::Patience& patience) {
  reference::Entries entries;
  int last_id = 0;
  for (int batch = 1; batch <= batches; ++batch) {
    std::vector<marc::Record> file;
    reference::Entries kept;
    for (const reference::Entry& entry : entries) {
      if (!HasControlNumber(entry.id) || !dice.OneIn(2)) {
        kept.push_back(entry);
        continue;
      }
      file.push_back(RandomRecord(dice, entry.id));
      if (dice.OneIn(3)) {
        file.back().SetLeaderAt(5, 'd');
      } else {
        kept.push_back(EntryOf(entry.id, batch, file.back()));
      }
    }
    entries = std::move(kept);
    for (int left = batch == 1 ? 8 : 2; left > 0; --left) {
      file.push_back(RandomRecord(dice, ++last_id));
      entries.push_back(EntryOf(last_id, batch, file.back()));
    }
    LoadOptions options;
    options.patience = patience;
    options.name = "batch" + std::to_string(batch);
    options.files = {folder.Write(options.name + ".mrc", WriteRecords(file, "mrc"))};
    if (batch > 1) options.match = {"001"};
    Import(path, options);
  }
  if (dice.OneIn(2)) LoadAndUndo(dice, last_id, folder, path, patience);
  if (dice.OneIn(4)) batch::Compact(path, "batch" + std::to_string(batches), patience);
  return entries;
}

reference::Entries MakeRandomCatalog(Dice& dice, int batches, const ScratchFolder& folder) {
  reference::Entries entries = LoadRandomly(dice, batches, folder, folder.Path("catalog.db"), {});
  ReadFindings(folder.Path("catalog.db"), entries);
  return entries;
}

}  // namespace marcsift::test
