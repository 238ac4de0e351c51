#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

// The one definition of the command line. Parsing, help, recipes, the man page and completions all derive
// from it.
namespace marcsift::cli {

enum class ExitStatus : std::uint8_t {
  kDone = 0,
  kLook = 1,     // Done, but there are errors in the records, or records were set aside or left out.
  kNotDone = 2,  // And nothing changed.
};

// An option such as "-o,--output", or an argument such as "DB".
struct Option {
  using Target = std::variant<bool*, std::string*, std::vector<std::string>*, std::optional<std::int64_t>*>;

  std::string_view names;
  Target target;
  std::string_view value_name;  // FILE is completed as a path.
  std::string_view help;
  std::vector<std::string> choices = {};
  bool is_optional = false;  // Of an argument; an option always is.

  bool IsArgument() const { return !names.starts_with('-'); }
  std::string_view LongName() const { return names.substr(names.rfind(',') + 1); }
  // Whether its value is in the language of questions, as a change is too.
  bool IsQuestion() const {
    const std::string_view what = IsArgument() ? names : value_name;
    return what == "QUESTION" || what == "CHANGE";
  }
  bool IsSet() const;
};

class Command {
 public:
  Command() = default;
  Command(const Command&) = delete;
  Command& operator=(const Command&) = delete;
  virtual ~Command() = default;

  // Their targets are members of this object.
  virtual std::vector<Option> Options() = 0;
  // Throws Error.
  virtual ExitStatus Run() = 0;
};

struct CommandInfo {
  std::string_view name;
  std::string_view summary;
  std::string_view examples;  // One on each line.
  std::unique_ptr<Command> (*make)();
};

template <typename Concrete>
std::unique_ptr<Command> Make() {
  return std::make_unique<Concrete>();
}

// Each is defined in the file of its name.
extern const CommandInfo kImportCommand;
extern const CommandInfo kHarvestCommand;
extern const CommandInfo kQueryCommand;
extern const CommandInfo kExportCommand;
extern const CommandInfo kCheckCommand;
extern const CommandInfo kEditCommand;
extern const CommandInfo kFixCommand;
extern const CommandInfo kDedupeCommand;
extern const CommandInfo kCompareCommand;
extern const CommandInfo kStatsCommand;
extern const CommandInfo kReportCommand;
extern const CommandInfo kBatchesCommand;
extern const CommandInfo kDiffCommand;
extern const CommandInfo kUndoCommand;
extern const CommandInfo kCompactCommand;
extern const CommandInfo kVerifyCommand;
extern const CommandInfo kDescribeCommand;
extern const CommandInfo kSqlCommand;
extern const CommandInfo kShellCommand;
extern const CommandInfo kServeCommand;

struct CommandGroup {
  std::string_view job;
  std::vector<const CommandInfo*> commands;
};
const std::vector<CommandGroup>& CommandGroups();
// Those of all groups.
std::vector<const CommandInfo*> Commands();

// The command's own options, then those that every command has.
std::vector<Option> AllOptions(Command& command);

template <typename Names>
std::vector<std::string> Choices(const Names& names) {
  return {std::begin(names), std::end(names)};
}

// For joining groups of options.
std::vector<Option> operator+(std::vector<Option> first, const std::vector<Option>& second);

}  // namespace marcsift::cli
