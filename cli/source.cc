#include "cli/source.h"

#include <fmt/core.h>

#include <filesystem>

#include "cli/console.h"
#include "cli/progress_line.h"
#include "cli/row_output.h"
#include "import/recheck.h"
#include "marc/error.h"
#include "marc/text/strings.h"
#include "marc/text/utf8.h"
#include "marc/text/wording.h"
#include "query/remarks.h"

namespace marcsift::cli {
namespace {

using import::Progress;
using import::Recheck;
using import::TemporaryLoad;

constexpr std::int64_t kSetAsideShown = 20;

void RefuseMisplacedArguments(const std::string& path, const std::vector<query::NamedQuestion>& questions) {
  const auto is_question = [](const std::string& text) {
    return text.starts_with("all ") || text.starts_with("records ") || text == "records";
  };
  if (is_question(path) && !std::filesystem::exists(path))
    throw Error("the arguments are swapped: the store or MARC file comes first, and then the question");
  for (const query::NamedQuestion& named : questions) {
    const std::string& text = named.question;
    if (named.origin.empty() && !Contains(text, " ") && std::filesystem::path(text).has_extension()) {
      throw Error(
          fmt::format("{0} is not a question; to write to it, use -o {0}, and to read several files, "
                      "import them or name their folder",
                      marc::Printable(ShellQuoted(text))));
    }
  }
}

// Starts the message of a mistake with where the question stands, if that is in a file.
template <typename Resolve>
query::ResolvedQuestion At(const std::string& origin, Resolve resolve) {
  try {
    return resolve();
  } catch (const query::Mistake& mistake) {
    if (origin.empty()) throw;
    throw Error(origin + ": " + mistake.what());
  }
}

}  // namespace

std::vector<Option> ProfileOptions(import::ProfileChoice& choice) {
  return {{"--profile", &choice.profile, "FILE",
           "Check by marc21, slim-full, slim-minimal or your own FILE.toml"},
          {"--edition", &choice.edition, "YEAR",
           "Check against MARC 21 as it was in that year (default: newest)"},
          {"--schema", &choice.schema, "FILE", "Take field definitions from an Avram schema"}};
}

Option SourceArgument(std::string& path) {
  return {"SOURCE", &path, "FILE", "A store, or a MARC file in any format; - is standard input"};
}

std::vector<Option> ReadOptions::Options() {
  std::vector<std::string> names;
  for (const marc::Format& format : marc::Formats()) names.emplace_back(format.name);
  return std::vector<Option>{
             {"--from", &from, "FORMAT", "Read MARC files as this, not as their content shows", names},
             {"--encoding", &encoding, "NAME", "Read them as utf8, marc8, latin1 or another code page"},
             {"--rejects", &rejects, "FILE",
              "Write the records that are set aside to this file, unchanged"}} +
         ProfileOptions(profile);
}

LoadOptions ReadOptions::ForFiles(const std::vector<std::string>& files) const {
  RefuseToOverwrite(rejects, files);
  RefuseToOverwrite(rejects, {profile.profile, profile.schema});
  return {.files = files,
          .format = marc::FindFormat(from),
          .encoding = encoding,
          .profile = profile,
          .threads = Threads(),
          .rejects_path = rejects};
}

SetAsideReporter::SetAsideReporter(LoadOptions& options) {
  options.on_set_aside = [this](const import::Outcome& outcome) {
    if (++count_ > kSetAsideShown) return;
    Complain(
        fmt::format("{}: record {} at byte {}{} was set aside: {}", outcome.origin.file,
                    outcome.origin.record_no, outcome.origin.byte_offset,
                    outcome.control_number.empty() ? "" : fmt::format(" (001 {})", outcome.control_number),
                    outcome.cause));
  };
}

void SetAsideReporter::Finish(const std::string& how_to_list) const {
  if (count_ > kSetAsideShown)
    Complain(fmt::format("{} more were set aside; {}", WithCommas(count_ - kSetAsideShown), how_to_list));
}

Source::Source(const std::string& path, const ReadOptions& options,
               const std::vector<query::NamedQuestion>& questions, import::Needs more)
    : inputs_{path, options.profile.profile, options.profile.schema, options.rejects} {
  RefuseMisplacedArguments(path, questions);
  if (!store::IsDatabaseFile(path)) {
    LoadFile(path, options, questions, std::move(more));
  } else if (!options.from.empty() || !options.encoding.empty() || !options.rejects.empty()) {
    throw Error(path + ": this is a store, and --from, --encoding and --rejects are for reading MARC files");
  } else {
    store_ = store::Store::OpenToRead(path);
    if (!options.profile.empty()) {
      const import::Checks checks(import::ChooseProfile(store_.get(), options.profile));
      store_ = store_->CopyTemporarily();
      Recheck(*store_, checks);
      store_->Commit();
    }
  }
  engine_.emplace(*store_, Threads());
}

void Source::LoadFile(const std::string& path, const ReadOptions& options,
                      const std::vector<query::NamedQuestion>& questions, import::Needs needs) {
  LoadOptions load = options.ForFiles({path});
  const std::uint64_t size = marc::InputSize(load.files);
  const std::vector<std::string> house_rules =
      options.profile.empty() ? std::vector<std::string>()
                              : import::Checks(import::ChooseProfile(nullptr, options.profile)).house_rules;
  for (const query::NamedQuestion& named : questions) {
    const query::ResolvedQuestion resolved =
        At(named.origin, [&] { return query::Resolve(named.question, house_rules); });
    needs.tags.Add(resolved.tags);
    needs.findings = needs.findings || resolved.reads_findings;
    needs.texts = needs.texts || resolved.reads_records;
  }

  Progress progress;
  load.progress = &progress;
  const SetAsideReporter reporter(load);
  TemporaryLoad loaded = [&] {
    const ProgressLine line(progress, size);
    return import::LoadTemporarily(load, needs);
  }();
  reporter.Finish("--rejects FILE writes them all");
  for (const std::string& notice : loaded.summary.notices) Note(notice);
  has_set_aside_ = loaded.summary.fates[store::Fate::kSetAside] > 0;
  repaired_ = loaded.summary.repaired;
  store_ = std::move(loaded.store);
}

query::ResolvedQuestion Source::Ask(const std::string& question, const std::string& origin) {
  query::ResolvedQuestion resolved = At(origin, [&] { return engine_->Prepare(question); });
  const query::Remarks remarks = query::RemarksOn(resolved, *engine_);
  for (const std::string& note : remarks.notes)
    Note(origin.empty() ? note : fmt::format("{}: {}", origin, note));
  inputs_.insert(inputs_.end(), remarks.list_files.begin(), remarks.list_files.end());
  unmatched_ = remarks.unmatched;
  return resolved;
}

}  // namespace marcsift::cli
