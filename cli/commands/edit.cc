#include <fmt/format.h>

#include "base/error.h"
#include "base/io/platform.h"
#include "base/text/strings.h"
#include "cli/console.h"
#include "cli/editing.h"
#include "cli/options.h"

namespace marcsift::cli {
namespace {

class EditCommand : public Command {
 public:
  std::vector<Option> Options() override {
    Option source = SourceArgument(editing_.target().source.path);
    source.is_optional = true;
    return std::vector<Option>{
               source,
               {"CHANGE",
                &change_,
                "",
                kIsWindows ? "A question and its actions, in quotes"
                           : "A question and its actions, in single quotes",
                {},
                true},
               {"--file", &changes_.file, "FILE", "Apply the changes of a file, in order, as one batch"},
               {"--ready", &changes_.ready, "NAME",
                "Apply a ready change, or with no SOURCE print it; `list` names them"},
               StampOption(changes_.stamp)} +
           editing_.Options();
  }

  ExitStatus Run() override {
    const std::string& source = editing_.target().source.path;
    if (changes_.ready.size() == 1 && ToLower(changes_.ready.front()) == "list") return ListReady();
    if (source.empty() && changes_.ready.size() == 1)
      return Print(api::FindReadyChange(changes_.ready.front()).text);
    RefuseMisplacedArguments(source, change_);
    if (source.empty() || (change_.empty() && changes_.file.empty() && changes_.ready.empty())) {
      throw BadRequest("give a store or a MARC file, and then a change, --file or --ready",
                       {"for example: marcsift edit catalog.db 'records then delete 9XX' --dry-run"});
    }
    if (!change_.empty()) changes_.changes = {change_};
    return editing_.Run([this](const api::EditTarget& target, const Context& context) {
      return api::Edit({target, changes_}, context);
    });
  }

 private:
  static ExitStatus ListReady() {
    std::string text;
    for (const api::ReadyChange& ready : api::ReadyChanges())
      text += fmt::format("{:<18}{}\n", ready.name, ready.summary);
    return Print(text);
  }

  Editing editing_;
  std::string change_;
  api::ChangeSet changes_;
};

}  // namespace

const CommandInfo kEditCommand{
    "edit", "Change the records or fields that a question selects",
    "marcsift edit catalog.db 'all 856 then replace \"http:\" with \"https:\" in $u' --dry-run\n"
    "marcsift edit examples/vendor.mrk 'records then delete 9XX' -o clean.mrc\n"
    "marcsift edit --ready list",
    Make<EditCommand>};

}  // namespace marcsift::cli
