#include <gmock/gmock.h>
#include <rapidjson/document.h>
#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <map>

#include "tests/support/files.h"
#include "tests/validate/audit.h"

namespace marcsift::test {
namespace {

using rapidjson::Value;

// Avram's rules by our names. Counting and undefinedCodelist are options that we do not offer.
const std::map<std::string, std::string>& RuleNames() {
  static const std::map<std::string, std::string> names = {{"undefinedField", "undefined-field"},
                                                           {"deprecatedField", "obsolete-field"},
                                                           {"nonrepeatableField", "repeated-field"},
                                                           {"missingField", "missing-field"},
                                                           {"invalidIndicator", "bad-indicator"},
                                                           {"undefinedSubfield", "undefined-subfield"},
                                                           {"deprecatedSubfield", "obsolete-subfield"},
                                                           {"nonrepeatableSubfield", "repeated-subfield"},
                                                           {"missingSubfield", "missing-subfield"},
                                                           {"patternMismatch", "pattern-mismatch"},
                                                           {"invalidPosition", "bad-length"},
                                                           {"invalidFlag", "bad-code"},
                                                           {"undefinedCode", "bad-code"}};
  return names;
}

// The suite's tags are words. Each gets a number without a 9, so that it is not local.
class Tags {
 public:
  std::string Of(const std::string& word) {
    return numbers_.emplace(word, std::to_string(100 + numbers_.size())).first->second;
  }

 private:
  std::map<std::string, std::string> numbers_;
};

std::string SchemaText(Value& schema, Tags& tags, rapidjson::Document& document) {
  for (auto& field : schema["fields"].GetObject()) {
    field.name.SetString(tags.Of(field.name.GetString()).c_str(), document.GetAllocator());
  }
  rapidjson::StringBuffer buffer;
  rapidjson::Writer writer(buffer);
  schema.Accept(writer);
  return buffer.GetString();
}

// None for what MARC cannot hold: record types of the test's own, or a field with one indicator.
std::optional<marc::Record> RecordOf(const Value& test, Tags& tags) {
  if (!test.HasMember("record") || !test["record"].IsArray()) return std::nullopt;
  marc::Record record;
  for (const Value& field : test["record"].GetArray()) {
    if (field.HasMember("indicator1") != field.HasMember("indicator2")) return std::nullopt;
    const marc::Tag tag = *marc::Tag::Parse(tags.Of(field["tag"].GetString()));
    if (field.HasMember("value")) {
      record.AddControlField(tag, field["value"].GetString());
      continue;
    }
    const auto indicator = [&field](const char* key) {
      return field.HasMember(key) ? *field[key].GetString() : ' ';
    };
    record.AddDataField(tag, indicator("indicator1"), indicator("indicator2"));
    for (rapidjson::SizeType i = 0; field.HasMember("subfields") && i < field["subfields"].Size(); i += 2) {
      record.AddSubfield(static_cast<unsigned char>(*field["subfields"][i].GetString()),
                         field["subfields"][i + 1].GetString());
    }
  }
  return record;
}

// A rule that the test turns off is left out, as a waiver would leave it out.
bool IsTurnedOff(const Value& test, const std::string& rule) {
  if (!test.HasMember("options")) return false;
  const auto& options = test["options"].GetObject();
  return std::any_of(options.begin(), options.end(), [&rule](const auto& option) {
    const std::string name = option.name.GetString();
    return option.value.IsFalse() &&
           (name == "invalidRecord" || (RuleNames().contains(name) && RuleNames().at(name) == rule));
  });
}

void RunTest(const Value& test, const marc::Record& record, const validate::Profile& profile) {
  std::vector<std::string> expected;
  for (rapidjson::SizeType i = 0; test.HasMember("errors") && i < test["errors"].Size(); ++i) {
    const std::string name = test["errors"][i]["error"].GetString();
    if (name != "undefinedCodelist") expected.push_back(RuleNames().at(name));
  }
  std::vector<std::string> found;
  for (const marc::Finding& finding : FindingsOf(record, profile)) {
    if (!IsTurnedOff(test, finding.rule)) found.push_back(finding.rule);
  }
  EXPECT_THAT(found, testing::UnorderedElementsAreArray(expected));
}

TEST(SharedAvram, PassesTheSuiteWhereItAppliesToMarc) {
  REQUIRE_SHARED();
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(SharedPath("standard/avram/suite"))) {
    if (entry.path().extension() != ".json") continue;
    rapidjson::Document document;
    document.Parse(ReadFile(entry.path()).c_str());
    for (Value& group : document.GetArray()) {
      Tags tags;
      const validate::Profile profile = SchemaProfile(SchemaText(group["schema"], tags, document));
      for (const Value& test : group["tests"].GetArray()) {
        const std::optional<marc::Record> record = RecordOf(test, tags);
        if (!record) continue;
        SCOPED_TRACE(entry.path().filename().string() + ", test " + std::to_string(++count));
        RunTest(test, *record, profile);
      }
    }
  }
  EXPECT_EQ(count, 31);
}

}  // namespace
}  // namespace marcsift::test
