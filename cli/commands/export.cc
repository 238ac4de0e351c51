#include <filesystem>

#include "cli/answer.h"
#include "cli/console.h"
#include "cli/platform.h"
#include "cli/source.h"
#include "marc/error.h"
#include "marc/io/file_source.h"
#include "marc/text/strings.h"
#include "marc/text/wording.h"

namespace marcsift::cli {
namespace {

class ExportCommand : public Command {
 public:
  std::vector<Option> Options() override {
    std::vector<std::string> formats;
    for (const marc::Format& format : marc::Formats()) formats.emplace_back(format.name);
    return std::vector<Option>{
               SourceArgument(subject_),
               {"QUESTION", &question_, "", "Write only the records that it selects", {}, true},
               {"-o,--output", &path_, "FILE", "Write to this file, in the format of its extension"},
               {"--format", &format_, "FORMAT", "Write the records as", formats},
               {"--output-encoding", &encoding_, "NAME", "utf8 (the default) or, for mrc, marc8"},
               {"--keep", &keep_, "TAGS", "Write only these fields"},
               {"--drop", &drop_, "TAGS", "Leave these fields out"},
               {"--split", &split_, "N", "Write numbered files of this many records"}} +
           read_.Options();
  }

  ExitStatus Run() override {
    if (path_ == marc::kStandardStream) path_.clear();
    const query::ExportOptions options = ExportOptions();
    RefuseToOverwrite(path_, {subject_});
    Source source(subject_, read_, {{.question = question_.empty() ? "records" : question_}});
    if (source.repaired() > 0) {
      Note(Counted(source.repaired(), "record of the file was", "records of the file were") +
           " repaired in reading; `marcsift check --list` on the file says how");
    }
    std::optional<query::ResolvedQuestion> question;
    if (!question_.empty()) question = source.Ask(question_);
    return source.Status(
        WriteRecords(source.engine(), question ? &*question : nullptr, options, source.inputs()));
  }

 private:
  query::ExportOptions ExportOptions() const {
    query::ExportOptions options{
        .drop = ParseTags("--drop", drop_), .path = path_, .split = split_.value_or(0)};
    options.is_for_terminal = path_.empty() && IsTerminal(stdout);
    options.format = &ChooseFormat(options.is_for_terminal);
    const marc::Encoding encoding =
        encoding_.empty() ? marc::Encoding::kUtf8 : marc::ParseEncoding(encoding_);
    options.is_marc8 = encoding == marc::Encoding::kMarc8;
    if (encoding == marc::Encoding::kCodePage) throw Error("--output-encoding takes utf8 or marc8");
    if (options.is_marc8 && options.format != &marc::Iso2709Format())
      throw Error("only mrc can be written in MARC-8; the other formats are UTF-8");
    if (!keep_.empty()) options.keep = ParseTags("--keep", keep_);
    if (split_ && (*split_ == 0 || path_.empty()))
      throw Error("--split takes a number of records above 0, and needs -o FILE to name the files by");
    return options;
  }

  const marc::Format& ChooseFormat(bool is_for_terminal) const {
    if (!format_.empty()) return *marc::FindFormat(format_);
    const std::string extension = ToLower(std::filesystem::path(path_).extension().string());
    if (const marc::Format* format = marc::FormatForExtension(extension)) return *format;
    if (std::ranges::count(Split(".csv .tsv .xlsx .xls", ' '), extension) > 0) {
      throw Error(path_ + ": export writes whole records; for rows, use `marcsift query` with `show`");
    }
    if (std::ranges::count(Split(".gz .zst .bz2 .xz .zip", ' '), extension) > 0) {
      throw Error(path_ + ": export does not compress; leave out -o and pipe the records to the compressor");
    }
    return is_for_terminal ? *marc::FindFormat("text") : marc::Iso2709Format();
  }

  std::string question_;
  std::string path_;
  std::string format_;
  std::string encoding_;
  std::vector<std::string> keep_;
  std::vector<std::string> drop_;
  std::optional<std::int64_t> split_;
  ReadOptions read_;
};

}  // namespace

const CommandInfo kExportCommand{
    "export", "Write whole records to a file, in load order",
    "marcsift export catalog.db -o all.mrc\n"
    "marcsift export catalog.db 'records flagged error' -o to-fix.mrk\n"
    "marcsift export catalog.db 'records with 856' --drop 9XX --split 5 -o online.xml",
    Make<ExportCommand>};

}  // namespace marcsift::cli
