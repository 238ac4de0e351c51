#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "marcsift/api/query.h"

// Asking a store by steps, as a screen does.
namespace marcsift::api {

struct ReadingRequest {
  std::string store = {};
  std::string text = {};  // A question, or a change.
};

struct ReadingResult {
  std::string outline = {};    // The question in plain words, indented so that every scope shows.
  std::string selection = {};  // Its plain form, without `show`, `count by`, `sort by` and any actions.
};

// Finds a mistake, and gives the notes on the wording, without looking at any record.
ReadingResult ReadText(const ReadingRequest& request, const Context& context = {});

struct PageRequest {
  Source source = {};
  std::string question = {};
  std::int64_t offset = 0;
  std::int64_t limit = 50;
};

struct PageColumn {
  std::string name = {};
  std::string value = {};  // How `show` and `sort by` name it; empty if they cannot.
};

struct PageRow {
  std::vector<std::optional<std::string>> cells = {};
  std::int64_t record = 0;  // Its record's id; 0 in a survey.
};

struct PageResult {
  RowUnit unit = RowUnit::kRecord;
  bool is_survey = false;
  std::vector<PageColumn> columns = {};
  std::vector<PageRow> rows = {};
  bool has_more = false;
  // The plain form in three parts, which spaces join. The last two may be empty.
  std::string selection = {};
  std::string output = {};  // `show …` or `count by …`.
  std::string order = {};   // `sort by …`.
};

// Some rows of an answer.
PageResult Page(const PageRequest& request, const Context& context = {});

struct DrillDownRequest {
  Source source = {};
  std::string question = {};                           // It has `count by`.
  std::vector<std::optional<std::string>> cells = {};  // Of one of its rows, with the count.
};

// The question that lists the records or fields which the row counts. It is run to make sure of that.
std::string DrillDown(const DrillDownRequest& request, const Context& context = {});

struct ReadyQuestion {
  std::string topic = {};
  std::string name = {};
  std::string question = {};
};
// Questions to start from, by topic.
std::vector<ReadyQuestion> ReadyQuestions();

}  // namespace marcsift::api
