// The only file that includes CLI11, which is slow to compile.
#include "cli/arguments.h"

#include <CLI/CLI.hpp>
#include <fmt/format.h>

#include <filesystem>

#include "base/error.h"
#include "base/io/platform.h"
#include "base/overloaded.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "cli/help.h"
#include "cli/platform.h"
#include "cli/shell_damage.h"

namespace marcsift::cli {
void Assign(const Option& option, std::vector<std::string> values) {
  for (std::string& value : values) {
    if (std::ranges::count(option.choices, ToLower(value)) > 0) {
      value = ToLower(value);
    } else if (!option.choices.empty()) {
      throw BadRequest(
          fmt::format("{} takes {}, not {}", option.LongName(), Alternatives(option.choices), Quoted(value)));
    }
    if (value.empty()) throw BadRequest(fmt::format("{} is empty", option.LongName()));
  }
  std::visit(Overloaded{[](bool* flag) { *flag = true; }, [&](std::string* text) { *text = values.back(); },
                        [&](std::vector<std::string>* list) { *list = values; },
                        [&](std::optional<std::int64_t>* number) {
                          *number = ParseDigits(values.back());
                          if (!*number)
                            throw BadRequest(fmt::format("{} takes a whole number, not {}", option.LongName(),
                                                         Quoted(values.back())));
                        }},
             option.target);
}

namespace {

// Goes before a word that CLI11 must take as it is. No argument can contain it.
constexpr char kShield = '\0';

std::string Unshielded(const std::string& word) { return word.starts_with(kShield) ? word.substr(1) : word; }

const Option* FindOption(std::string_view name, const std::vector<Option>& options) {
  const auto found = std::ranges::find_if(options, [name](const Option& option) {
    return !option.IsArgument() && std::ranges::count(Split(option.names, ','), name) > 0;
  });
  return found != options.end() ? &*found : nullptr;
}

// CLI11 would take the next word for the value of `--name=`, an option for the value of the one before it,
// and the = of `-o=x` for part of a name. Returns what is wrong, if one of these would happen.
std::optional<std::string> MisplacedValue(const std::vector<std::string>& words,
                                          const std::vector<Option>& options) {
  const auto name_in = [](const std::string& word) { return word.substr(0, word.find('=')); };
  for (std::size_t i = 0; i < words.size() && words[i] != "--"; ++i) {
    const std::string name = name_in(words[i]);
    const Option* option = FindOption(name, options);
    if (option == nullptr || std::holds_alternative<bool*>(option->target)) continue;
    if (words[i] == name + '=') return fmt::format("{} is empty", option->LongName());
    if (words[i] != name && !name.starts_with("--"))
      return fmt::format("write a space after {}, not =", name);
    if (words[i] == name && ++i < words.size() && FindOption(name_in(words[i]), options) != nullptr)
      return fmt::format("{} needs a value before {}", name, Printable(words[i]));
  }
  return std::nullopt;
}

CLI::Option* Declare(CLI::App& app, const Option& option) {
  const std::string names(option.names);
  if (std::holds_alternative<bool*>(option.target)) return app.add_flag(names)->disable_flag_override();
  CLI::Option* declared = app.add_option(names, CLI::callback_t(), "");
  if (!std::holds_alternative<std::vector<std::string>*>(option.target)) return declared;
  // An option that repeats takes one value each time, so that it cannot swallow the arguments after it.
  return option.IsArgument() ? declared->expected(1, -1)->allow_extra_args() : declared->take_all();
}

// Only arguments can have wildcards: an option's file may be one that is to be written.
std::vector<std::string> AsPaths(const Option& option, const std::vector<std::string>& words) {
  std::vector<std::string> paths;
  for (const std::string& word : words) {
    const bool is_address = Contains(word, "://");
    for (const std::string& path :
         option.IsArgument() && !is_address ? FilesMeantBy(word) : std::vector{word})
      paths.push_back(is_address ? path : UsablePath(path));
  }
  if (paths.size() > words.size() && !std::holds_alternative<std::vector<std::string>*>(option.target))
    throw BadRequest(
        fmt::format("{} matches {} files, and {} is one", Quoted(words.back()), paths.size(), option.names));
  return paths;
}

std::string WhyUnexpected(const std::string& word, const std::vector<Option>& options) {
  if (!word.starts_with('-')) return Quoted(word) + " is one argument too many";
  std::vector<std::string> names;
  names.reserve(options.size());
  for (const Option& option : options) names.emplace_back(option.LongName());
  const std::optional<std::string> nearest = NearestWord(word.substr(0, word.find('=')), names);
  return fmt::format("there is no option {}{}", Quoted(word),
                     nearest ? "; did you mean " + *nearest + '?' : "");
}

}  // namespace

void ParseArguments(const CommandInfo& info, Command& command, std::vector<std::string> words) {
  const std::vector<Option> options = AllOptions(command);
  const auto fail = [&](const std::string& cause) {
    return BadRequest(fmt::format("{} (usage: {})", cause, Usage(info, options)));
  };
  if (const std::optional<std::string> cause = MisplacedValue(words, options)) throw fail(*cause);
  CLI::App app;
  app.allow_extras();
  app.allow_windows_style_options(false);  // They would take a path that starts with a slash.
  std::vector<const CLI::Option*> declared;
  declared.reserve(options.size());
  for (const Option& option : options) declared.push_back(Declare(app, option));
  try {
    // What --explain prints starts with an SQL comment, which is no option. A word in brackets is no list.
    for (std::string& word : words) {
      if (word.starts_with("-- ") || word.starts_with('[')) word.insert(0, 1, kShield);
    }
    std::ranges::reverse(words);
    app.parse(words);
  } catch (const CLI::ParseError& failure) {
    throw fail(Printable(failure.what()));
  }
  std::vector<std::string> pieces;  // Of a question that had no quotes around it.
  for (std::size_t i = 0; i < options.size(); ++i) {
    if (options[i].IsQuestion() && options[i].IsArgument()) pieces = declared[i]->results();
  }
  const std::vector<std::string> extra = app.remaining();
  if (!pieces.empty() && !extra.empty() &&
      std::ranges::none_of(extra, [](const std::string& word) { return word.starts_with('-'); })) {
    pieces.insert(pieces.end(), extra.begin(), extra.end());
    std::ranges::transform(pieces, pieces.begin(), Unshielded);
    if (!std::filesystem::exists(extra.front())) throw InSeveralArguments(pieces);
  }
  for (const std::string& word : extra) {
    if (word != "--") throw fail(WhyUnexpected(Unshielded(word), options));
  }
  for (std::size_t i = 0; i < options.size(); ++i) {
    if (declared[i]->count() > 0) {
      std::vector<std::string> values = declared[i]->results();
      std::ranges::transform(values, values.begin(), Unshielded);
      if (options[i].value_name == "FILE") values = AsPaths(options[i], values);
      Assign(options[i], std::move(values));
    } else if (options[i].IsArgument() && !options[i].is_optional) {
      throw fail(fmt::format("{} is missing", options[i].names));
    }
  }
}

}  // namespace marcsift::cli
