// The language can ask for a rule in a field, but not for a place or a value of one finding. So questions are
// tried, from the plainest on, until one selects what the task has.
#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "output/overview/task.h"
#include "query/language/lexer.h"
#include "query/language/mistake.h"
#include "validate/waiver.h"

namespace marcsift::output {
namespace {

using query::InQuotes;

// A name of one word could be a keyword.
std::string RuleTest(const std::string& rule) {
  return "flagged " + (Contains(rule, "-") ? rule : InQuotes(rule));
}

// That the place has the habit's value. Empty if that cannot be typed. Within a field, the tag is left out.
std::string HabitTest(const FindingGroup& group, bool is_within_field) {
  const Likeness& habit = group.habit.value();
  const bool needs_tag = !is_within_field || group.part.empty() || group.part.starts_with('/');
  const std::string path = needs_tag ? validate::PlaceName(group.tag.text(), group.part) : group.part;
  if (habit.kind == Likeness::Kind::kRule || Printable(habit.text) != habit.text) return "";
  if (habit.kind == Likeness::Kind::kPlace) return group.part.starts_with('$') ? "with " + path : "";
  if (habit.kind == Likeness::Kind::kPattern) return path + " matches " + InQuotes(habit.text);
  return path + " = " +
         InQuotes(validate::IsCodedPart(group.part) ? ReplaceAll(habit.text, " ", "#") : habit.text);
}

// That the place has the task's habit, or none of the habits that it leaves out.
std::string ValueTestOf(const Task& task, bool is_within_field) {
  if (task.first().habit) return HabitTest(task.first(), is_within_field);
  std::vector<std::string> tests;
  for (const FindingGroup* habit : task.habits_beside) {
    const std::string test = HabitTest(*habit, is_within_field);
    if (test.empty()) return "";
    // Any one of several subfields may be the other value, so the comparison itself is turned where it can
    // be.
    const bool is_equality = habit->habit.value().kind == Likeness::Kind::kValue;
    const std::size_t sign = test.find(" = ");
    tests.push_back(is_equality ? test.substr(0, sign) + " !" + test.substr(sign + 1) : "not " + test);
  }
  return Join(tests, " and ");
}

// Most messages name the place before any label, value or number of their own.
std::string MessageStartTest(const FindingGroup& group) {
  const std::string_view message = group.example;
  const std::size_t end = std::min({message.find(" ("), message.find(" \""), message.find(';')});
  return "findings starts with " + InQuotes(group.rule + ": " + std::string(message.substr(0, end)));
}

// Tests on the row of an `all` question, or else on the record.
std::vector<std::string> TestsToTry(const Task& task, const std::string& flagged, bool is_within_field) {
  const FindingGroup& group = task.first();
  const std::string value = ValueTestOf(task, is_within_field);
  const std::string start = MessageStartTest(group);
  std::vector<std::string> tests = {flagged};
  if (!value.empty()) tests.push_back(flagged + " and " + value);
  if (group.part.starts_with('$') && is_within_field && value.empty()) {
    tests.push_back(flagged + " and with " + group.part);
    tests.push_back(flagged + " and without " + group.part);
  }
  tests.push_back(start);
  if (!value.empty()) tests.push_back(start + " and " + value);
  tests.push_back("findings = " + InQuotes(group.rule + ": " + group.example));
  return tests;
}

class QuestionSearch {
 public:
  QuestionSearch(query::Engine& engine, const Task& task, const Subset& subset)
      : engine_(engine),
        task_(task),
        subset_(subset),
        fields_(task.Keys()),
        flagged_(RuleTest(task.first().rule)),
        tag_(task.first().tag.text()) {
    const auto is_elsewhere = [&task](const FindingGroup* group) { return group->tag != task.first().tag; };
    if (task.first().habit == Likeness{Likeness::Kind::kRule} ||
        std::ranges::any_of(task.groups, is_elsewhere))
      tag_ = "XXX";
  }

  TaskQuestion Find() {
    const bool has_fields = std::ranges::none_of(fields_, [](FieldKey key) { return FieldNoOf(key) == 0; });
    std::vector<std::string> questions = has_fields ? FieldQuestions() : std::vector<std::string>();
    const std::size_t of_fields = questions.size();
    std::ranges::move(RecordQuestions(has_fields), std::back_inserter(questions));
    const std::vector<FieldKey> records = RecordKeys(fields_);
    std::optional<TaskQuestion> narrowest;
    for (std::size_t i = 0; i < questions.size(); ++i) {
      const std::vector<FieldKey>& wanted = i < of_fields ? fields_ : records;
      const std::vector<FieldKey> selected = Select(questions[i]);
      TaskQuestion question{questions[i], i < of_fields, std::ssize(selected)};
      if (selected == wanted) return question;
      if (std::ranges::includes(selected, wanted) && (!narrowest || question.count < narrowest->count))
        narrowest = std::move(question);
    }
    if (narrowest) return *narrowest;
    // With no word of the user's in it, this one cannot be a mistake.
    const std::string text = "records " + flagged_;
    return {text, false, engine_.Count(engine_.Prepare(text))};
  }

 private:
  std::vector<std::string> FieldQuestions() const {
    const std::string within =
        subset_.IsEverything() ? "" : " and" + subset_.Question().substr(std::string_view("records").size());
    std::vector<std::string> questions;
    for (const std::string& test : TestsToTry(task_, flagged_, true))
      questions.push_back(
          fmt::format("all {} {}{}{}", tag_, test.starts_with("flagged") ? "" : "where ", test, within));
    return questions;
  }

  std::vector<std::string> RecordQuestions(bool has_fields) const {
    std::vector<std::string> tests = {flagged_};
    std::string here = flagged_;
    if (tag_ == marc::kLeaderTag.text()) {
      here = "LDR " + flagged_;
    } else if (tag_ != "XXX") {
      here = has_fields ? fmt::format("(with {} {})", tag_, flagged_)
                        : fmt::format("{} and without {}", flagged_, tag_);
    }
    for (const std::string& test : TestsToTry(task_, here, false)) {
      if (test != flagged_) tests.push_back(test);
    }
    std::vector<std::string> questions;
    questions.reserve(tests.size());
    for (const std::string& test : tests) {
      const bool needs_where = subset_.IsEverything() && !test.starts_with("flagged");
      questions.push_back(subset_.Question(needs_where ? "where " + test : test));
    }
    return questions;
  }

  // Ascending. Nothing for a question that cannot be asked, as with a tag that is no word.
  std::vector<FieldKey> Select(const std::string& text) {
    std::vector<FieldKey> keys;
    if (Printable(text) != text) return keys;
    try {
      engine_.ForEachSelected(engine_.Prepare(text), [&keys](store::RecordId id, std::size_t field_no) {
        keys.push_back(KeyOf(id, field_no));
      });
    } catch (const query::Mistake&) {
      return {};
    }
    std::ranges::sort(keys);
    return keys;
  }

  query::Engine& engine_;
  const Task& task_;
  const Subset& subset_;
  std::vector<FieldKey> fields_;
  std::string flagged_;
  std::string tag_;
};

}  // namespace

TaskQuestion QuestionFor(query::Engine& engine, const Task& task, const Subset& subset) {
  return QuestionSearch(engine, task, subset).Find();
}

}  // namespace marcsift::output
