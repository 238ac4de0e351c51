#include <gmock/gmock.h>
#include <rapidjson/document.h>
#include <rapidjson/stringbuffer.h>
#include <rapidjson/writer.h>

#include <map>

#include "tests/support/files.h"
#include "tests/validate/findings.h"

namespace marcsift::test {
namespace {

using rapidjson::Value;

const Value& At(const Value& object, const char* key) { return object.FindMember(key)->value; }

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

std::string SchemaText(const Value& schema, Tags& tags) {
  rapidjson::StringBuffer buffer;
  rapidjson::Writer writer(buffer);
  writer.StartObject();
  if (schema.HasMember("codelists")) {
    writer.Key("codelists");
    At(schema, "codelists").Accept(writer);
  }
  writer.Key("fields");
  writer.StartObject();
  for (const auto& field : At(schema, "fields").GetObject()) {
    writer.Key(tags.Of(field.name.GetString()).c_str());
    field.value.Accept(writer);
  }
  writer.EndObject();
  writer.EndObject();
  return buffer.GetString();
}

// None for what MARC cannot hold: record types of the test's own, or a field with one indicator.
std::optional<marc::Record> RecordOf(const Value& test, Tags& tags) {
  if (!test.HasMember("record") || !At(test, "record").IsArray()) return std::nullopt;
  marc::Record record;
  for (const Value& field : At(test, "record").GetArray()) {
    if (field.HasMember("indicator1") != field.HasMember("indicator2")) return std::nullopt;
    const marc::Tag tag = *marc::Tag::Parse(tags.Of(At(field, "tag").GetString()));
    if (field.HasMember("value")) {
      record.AddControlField(tag, At(field, "value").GetString());
      continue;
    }
    const auto indicator = [&field](const char* key) {
      return field.HasMember(key) ? *At(field, key).GetString() : ' ';
    };
    record.AddDataField(tag, indicator("indicator1"), indicator("indicator2"));
    for (rapidjson::SizeType i = 0; field.HasMember("subfields") && i < At(field, "subfields").Size();
         i += 2) {
      record.AddSubfield(static_cast<unsigned char>(*At(field, "subfields")[i].GetString()),
                         At(field, "subfields")[i + 1].GetString());
    }
  }
  return record;
}

// A rule that the test turns off is left out, as a waiver would leave it out.
bool IsTurnedOff(const Value& test, const std::string& rule) {
  if (!test.HasMember("options")) return false;
  const auto& options = At(test, "options").GetObject();
  return std::any_of(options.begin(), options.end(), [&rule](const auto& option) {
    const std::string name = option.name.GetString();
    return option.value.IsFalse() &&
           (name == "invalidRecord" || (RuleNames().contains(name) && RuleNames().at(name) == rule));
  });
}

void RunTest(const Value& test, const marc::Record& record, const validate::Profile& profile) {
  std::vector<std::string> expected;
  for (rapidjson::SizeType i = 0; test.HasMember("errors") && i < At(test, "errors").Size(); ++i) {
    const std::string name = At(At(test, "errors")[i], "error").GetString();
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
    document.Parse(ReadFile(entry.path().string()).c_str());
    for (const Value& group : document.GetArray()) {
      Tags tags;
      const validate::Profile profile = SchemaProfile(SchemaText(At(group, "schema"), tags));
      for (const Value& test : At(group, "tests").GetArray()) {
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
