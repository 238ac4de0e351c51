// The only file that includes CLI11, which is slow to compile.
#include "cli/arguments.h"

#include <CLI/CLI.hpp>
#include <fmt/core.h>

#include "cli/help.h"
#include "marc/error.h"
#include "marc/overloaded.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"
#include "marc/text/wording.h"

namespace marcsift::cli {
void Assign(const Option& option, const std::vector<std::string>& values) {
  for (const std::string& value : values) {
    if (!option.choices.empty() && std::ranges::count(option.choices, value) == 0) {
      throw Error(fmt::format("{} takes {}, not {}", option.LongName(), Alternatives(option.choices),
                              marc::Quoted(value)));
    }
    if (value.empty()) throw Error(fmt::format("{} is empty", option.LongName()));
  }
  std::visit(Overloaded{[](bool* flag) { *flag = true; }, [&](std::string* text) { *text = values.back(); },
                        [&](std::vector<std::string>* list) { *list = values; },
                        [&](std::optional<std::int64_t>* number) {
                          *number = ParseDigits(values.back());
                          if (!*number)
                            throw Error(fmt::format("{} takes a whole number, not {}", option.LongName(),
                                                    marc::Quoted(values.back())));
                        }},
             option.target);
}

namespace {

CLI::Option* Declare(CLI::App& app, const Option& option) {
  const std::string names(option.names);
  if (std::holds_alternative<bool*>(option.target)) return app.add_flag(names)->disable_flag_override();
  CLI::Option* declared = app.add_option(names, CLI::callback_t(), "");
  if (!std::holds_alternative<std::vector<std::string>*>(option.target)) return declared;
  // An option that repeats takes one value each time, so that it cannot swallow the arguments after it.
  return option.IsArgument() ? declared->expected(1, -1)->allow_extra_args() : declared->take_all();
}

std::string WhyUnexpected(const std::string& word, const std::vector<Option>& options) {
  if (!word.starts_with('-')) {
    return fmt::format(
        "{} is one argument too many; a question goes in single quotes, as in 'all 773 without $t'",
        marc::Quoted(word));
  }
  std::vector<std::string> names;
  names.reserve(options.size());
  for (const Option& option : options) names.emplace_back(option.LongName());
  const std::optional<std::string> nearest = NearestWord(word.substr(0, word.find('=')), names);
  return fmt::format("there is no option {}{}", marc::Quoted(word),
                     nearest ? "; did you mean " + *nearest + '?' : "");
}

}  // namespace

void ParseArguments(const CommandInfo& info, Command& command, std::vector<std::string> words) {
  const std::vector<Option> options = AllOptions(command);
  const auto fail = [&](const std::string& cause) {
    return Error(fmt::format("{} (usage: {})", cause, Usage(info, options)));
  };
  CLI::App app;
  app.allow_extras();
  std::vector<const CLI::Option*> declared;
  declared.reserve(options.size());
  for (const Option& option : options) declared.push_back(Declare(app, option));
  try {
    // What --explain prints starts with an SQL comment, which is no option.
    for (std::string& word : words) {
      if (word.starts_with("-- ")) word.insert(0, " ");
    }
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::ParseError& failure) {
    throw fail(marc::Printable(failure.what()));
  }
  for (const std::string& word : app.remaining()) {
    if (word != "--") throw fail(WhyUnexpected(word, options));
  }
  for (std::size_t i = 0; i < options.size(); ++i) {
    if (declared[i]->count() > 0) {
      Assign(options[i], declared[i]->results());
    } else if (options[i].IsArgument() && !options[i].is_optional) {
      throw fail(fmt::format("{} is missing", options[i].names));
    }
  }
}

}  // namespace marcsift::cli
