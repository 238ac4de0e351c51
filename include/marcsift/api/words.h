#pragma once

#include <map>
#include <string>
#include <vector>

#include "marcsift/context.h"

namespace marcsift::api {

struct WordsRequest {
  std::string store = {};
};

struct WordsResult {
  std::vector<std::string> words = {};
  // What its tags, their subfields such as 650$a, and the rules stand for.
  std::map<std::string, std::string> labels = {};
};

// Gives the words with which to complete a question on this store: keywords, rules, and its tags.
WordsResult Words(const WordsRequest& request, const Context& context = {});

}  // namespace marcsift::api
