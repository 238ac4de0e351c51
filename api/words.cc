#include "marcsift/api/words.h"

#include "api/session.h"
#include "query/language/change_parser.h"
#include "query/language/token_cursor.h"
#include "query/wording/understand.h"
#include "store/values.h"
#include "validate/lookup.h"

namespace marcsift::api {

namespace {

// By the first format that defines the tag.
void AddLabelsOfTag(const std::string& text, std::map<std::string, std::string>& labels) {
  const std::optional<marc::Tag> tag = marc::Tag::Parse(text);
  for (std::size_t i = 0; tag && i < marc::kKindNames.size() && labels[text].empty(); ++i) {
    labels[text] = validate::FieldName(static_cast<marc::Kind>(i), *tag);
    for (const auto& [code, name] : validate::SubfieldNames(static_cast<marc::Kind>(i), *tag))
      labels[text + std::string(code)] = name;
  }
}

}  // namespace

WordsResult Words(const WordsRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    const std::unique_ptr<store::Store> store = session.OpenStore(request.store);
    std::vector<std::string> words = query::HouseRuleNames(*store);
    words.insert(words.end(), query::Keywords().begin(), query::Keywords().end());
    words.insert(words.end(), query::EverydayWords().begin(), query::EverydayWords().end());
    for (std::string& word : query::ChangeParser::Words()) words.push_back(std::move(word));
    words.insert(words.end(), {"LDR", "error", "warning", "notice"});
    std::map<std::string, std::string> labels;
    for (const validate::RuleSummary& rule : validate::RuleSummaries())
      labels[words.emplace_back(rule.name)] = rule.explanation.substr(0, rule.explanation.find(". "));
    for (std::string& tag : store::TagsIn(store->db()))
      AddLabelsOfTag(words.emplace_back(std::move(tag)), labels);
    return WordsResult{std::move(words), std::move(labels)};
  });
}

}  // namespace marcsift::api
