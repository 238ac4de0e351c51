#include "validate/describe.h"

#include "cli/console.h"
#include "cli/source.h"
#include "marc/error.h"
#include "marc/text/strings.h"
#include "validate/avram/writer.h"

namespace marcsift::cli {
namespace {

class DescribeCommand : public Command {
 public:
  std::vector<Option> Options() override {
    return std::vector<Option>{
               {"SUBJECT",
                &words_,
                "",
                "A tag, subfield, position or rule; without one, the rules are listed",
                {},
                true},
               {"--kind", &kind_, "KIND", "In this format of MARC 21", Choices(marc::kKindNames)},
               {"--format",
                &format_,
                "FORMAT",
                "Write it as text, or all definitions as a schema",
                {"text", "avram"}}} +
           ProfileOptions(profile_);
  }

  ExitStatus Run() override {
    const validate::Profile profile(import::ChooseProfile(nullptr, profile_));
    const std::optional<marc::Kind> kind = marc::ParseKind(kind_);
    if (format_ != "avram") return Print(validate::Describe(profile, Join(words_, " "), kind));
    if (!words_.empty())
      throw Error(
          "--format avram writes all fields of one format; leave out the subject, and choose with --kind");
    return Print(validate::DescribeAsAvram(profile, kind.value_or(marc::Kind::kBibliographic)));
  }

 private:
  std::vector<std::string> words_;
  std::string kind_;
  std::string format_;
  ProfileChoice profile_;
};

}  // namespace

const CommandInfo kDescribeCommand{
    "describe", "Explain a tag, a position or a rule",
    "marcsift describe 773\nmarcsift describe 008/23\nmarcsift describe term-code-mismatch",
    Make<DescribeCommand>};

}  // namespace marcsift::cli
