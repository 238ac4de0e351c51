#include "marcsift/api/describe.h"

#include "base/text/strings.h"
#include "cli/console.h"
#include "cli/context.h"
#include "cli/options.h"

namespace marcsift::cli {
namespace {

using api::kRecordKindNames;

class DescribeCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{
               {"SUBJECT",
                &words_,
                "",
                "A tag, subfield, position, rule or profile; without one, the rules are listed",
                {},
                true},
               {"--kind", &kind_, "KIND", "In this format of MARC 21", Choices(kRecordKindNames)},
               {"--format",
                &format_,
                "FORMAT",
                "Write it as text, or all definitions as a schema",
                {"text", "avram"}}} +
           ProfileOptions(request_.profile);
  }

  ExitStatus Run() override {
    request_.subject = Join(words_, " ");
    request_.kind = EnumNamed<api::RecordKind>(kRecordKindNames, kind_);
    request_.as_avram = format_ == "avram";
    return Print(api::Describe(request_, MakeContext()).text);
  }

 private:
  api::DescribeRequest request_;
  std::vector<std::string> words_;
  std::string kind_;
  std::string format_;
};

}  // namespace

const CommandInfo kDescribeCommand{"describe", "Explain a tag, a position, a rule or a profile",
                                   "marcsift describe 773\nmarcsift describe 008/23\nmarcsift describe "
                                   "term-code-mismatch\nmarcsift describe profiles",
                                   Make<DescribeCommand>};

}  // namespace marcsift::cli
