#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.h"
#include "import/load.h"
#include "query/audit.h"
#include "query/engine.h"

namespace marcsift::cli {

using import::LoadOptions;
using import::Needs;
using import::ProfileChoice;

// How MARC files are read and checked.
struct ReadOptions {
  std::string from;
  std::string encoding;
  ProfileChoice profile;
  std::string rejects;

  std::vector<Option> Options();
  LoadOptions ForFiles(const std::vector<std::string>& files) const;
};

std::vector<Option> ProfileOptions(ProfileChoice& choice);
Option SourceArgument(std::string& path);

// Tells of the first few records that a load sets aside, on standard error.
class SetAsideReporter {
 public:
  explicit SetAsideReporter(LoadOptions& options);
  // `how_to_list` ends the line about those not shown.
  void Finish(const std::string& how_to_list) const;

 private:
  std::int64_t count_ = 0;
};

// A command's SOURCE: a store, or a MARC file loaded into a temporary one.
class Source {
 public:
  // Of a file, only what `questions` read is loaded, and what `more` asks for. Mistakes in the questions are
  // found first. With a profile in `options`, a store is checked by it for this run alone. Throws Error.
  Source(const std::string& path, const ReadOptions& options,
         const std::vector<query::NamedQuestion>& questions,
         Needs more = {.tags = {}, .findings = false, .arrivals = false});

  query::Engine& engine() { return *engine_; }
  // Resolves the question and prints the remarks on it.
  query::ResolvedQuestion Ask(const std::string& question, const std::string& origin = {});
  // The files that the command reads: this one, the options' and the questions' lists.
  const std::vector<std::string>& inputs() const { return inputs_; }
  const std::vector<std::string>& unmatched() const { return unmatched_; }
  // How many records of a file were repaired as they were read.
  std::int64_t repaired() const { return repaired_; }
  // `status`, or kLook if records of the file were set aside.
  ExitStatus Status(ExitStatus status = ExitStatus::kDone) const {
    return has_set_aside_ ? ExitStatus::kLook : status;
  }

 private:
  void LoadFile(const std::string& path, const ReadOptions& options,
                const std::vector<query::NamedQuestion>& questions, Needs needs);

  std::unique_ptr<store::Store> store_;
  std::optional<query::Engine> engine_;
  std::vector<std::string> inputs_;
  std::vector<std::string> unmatched_;
  std::int64_t repaired_ = 0;
  bool has_set_aside_ = false;
};

}  // namespace marcsift::cli
