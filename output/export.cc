#include "output/export.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

#include "base/io/output.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "marc/bad_record.h"
#include "marc/formats/aleph.h"
#include "marc/headings.h"
#include "marc/linkage.h"
#include "store/remote.h"

namespace marcsift::output {
namespace {

constexpr store::RecordId kRecordsAtOnce = 3072;

// One window's records, written out.
struct Written {
  std::string bytes;
  std::vector<std::pair<store::RecordId, std::size_t>> ends;
  std::vector<std::string> reports;
  std::int64_t left_out = 0;
};

class WindowWriter {
 public:
  WindowWriter(query::Connection& connection, const ExportOptions& options)
      : connection_(connection), options_(options) {
    if (options.make_revise) revise_ = options.make_revise(connection.db());
  }

  Written Run(query::Window window, const query::RecordSet* selected) {
    store::ExpectRecords(connection_.db(), selected, window.first, window.last);
    for (const auto& [id, where] : connection_.fetcher().LocateAll(window.first, window.last)) {
      if (selected == nullptr || selected->at(static_cast<std::size_t>(id))) Write(id, where);
    }
    return std::move(written_);
  }

 private:
  void Write(store::RecordId id, store::PackSlot where) {
    const marc::Decoded& stored = connection_.fetcher().Fetch(where);
    Revision revision = revise_ ? revise_(id, stored) : Revision{&stored};
    if (!revision.report.empty()) written_.reports.push_back(std::move(revision.report));
    if (revision.record == nullptr) return;
    const marc::Record& record = Trimmed(revision.record->record);
    const bool is_iso = options_.format == &marc::Iso2709Format() && !options_.is_marc8;
    const bool stays_marc8 = is_iso && options_.keeps_encoding && CameAsMarc8(stored, where);
    context_.is_marc8 = options_.is_marc8 || stays_marc8;
    const bool is_as_it_came = is_iso && &record == &stored.record &&
                               (stored.is_verbatim || (stays_marc8 && stored.findings.empty()));
    const std::string_view arrival =
        is_as_it_came ? connection_.fetcher().Arrival(where) : std::string_view();
    const auto report = [&](std::string_view what) {
      const std::optional<std::string_view> number = marc::ControlNumber(stored.record);
      written_.reports.push_back(fmt::format(
          "record {}{} {}", id, number ? fmt::format(" (001 {})", Printable(*number)) : "", what));
    };
    context_.number = id;
    if (options_.format->name == "aleph")
      context_.number =
          marc::aleph::SystemNumberOf(record, connection_.fetcher().Arrival(where)).value_or(id);
    context_.mends_layout = !is_as_it_came;
    context_.approximates = options_.approximates;
    context_.has_references = false;
    context_.has_replaced_characters = false;
    try {
      arrival.empty() ? options_.format->write(record, context_, written_.bytes)
                      : void(written_.bytes += arrival);
    } catch (const BadRecord& cause) {
      ++written_.left_out;
      return report(fmt::format("was left out: {}", cause.what()));
    }
    written_.ends.emplace_back(id, written_.bytes.size());
    if (context_.has_references)
      report("has a character that is near none of MARC-8; it was written as &#x…;");
    if (context_.has_replaced_characters)
      report(fmt::format("has a control character that {} cannot hold; it was written as U+FFFD",
                         options_.format->title));
  }

  bool CameAsMarc8(const marc::Decoded& stored, store::PackSlot where) {
    const std::string_view arrival = connection_.fetcher().Arrival(where);
    const bool is_mislabelled =
        std::ranges::count(stored.findings, marc::kEncodingMismatch.name, &marc::Finding::rule) > 0;
    return arrival.ends_with('\x1D') && Slice(arrival, 9, 1) == " " && !is_mislabelled &&
           !marc::IsUnimarc(stored.record) && (IsAscii(arrival) || !IsValidUtf8(arrival));
  }

  // `record` itself if it loses no field.
  const marc::Record& Trimmed(const marc::Record& record) {
    if (!options_.keep && options_.drop.empty()) return record;
    const std::optional<marc::Draft> draft = marc::KeptAndDropped(record, options_.keep, options_.drop);
    return draft ? trimmed_ = draft->ToRecord() : record;
  }

  query::Connection& connection_;
  const ExportOptions& options_;
  Revise revise_;
  marc::WriteContext context_;
  marc::Record trimmed_;
  Written written_;
};

// The one output, or the numbered files.
class Files {
 public:
  Files(const ExportOptions& options, ExportSummary& summary)
      : options_(options), format_(*options.format), summary_(summary) {
    Open();
  }

  void Add(store::RecordId /*id*/, std::string_view record) {
    if (options_.split > 0 && in_file_ == options_.split) {
      Close();
      Open();
    }
    Output& output = *outputs_.back();
    if (in_file_++ > 0) output.Write(format_.separator);
    if (options_.is_for_terminal) {
      const std::vector<std::string_view> lines = Split(record, '\n');
      for (const std::string_view& line : lines)
        output.Write(Printable(line) + (&line == &lines.back() ? "" : "\n"));
    } else {
      output.Write(record);
    }
    output.Write(format_.terminator);
    ++summary_.written;
  }

  void Finish() {
    Close();
    for (const std::unique_ptr<Output>& output : outputs_) output->Finish();
  }

 private:
  void Open() {
    std::filesystem::path path = options_.path;
    if (options_.split > 0)
      path.replace_filename(
          fmt::format("{}-{:03}{}", path.stem().string(), outputs_.size() + 1, path.extension().string()));
    options_.check_path(path.string());
    summary_.files.push_back(path.string());
    outputs_.push_back(std::make_unique<Output>(path.string(), options_.sink));
    outputs_.back()->Write(format_.header);
    in_file_ = 0;
  }

  void Close() {
    outputs_.back()->Write(format_.footer);
    outputs_.back()->Close();
  }

  const ExportOptions& options_;
  const marc::Format& format_;
  ExportSummary& summary_;
  std::vector<std::unique_ptr<Output>> outputs_;
  std::int64_t in_file_ = 0;
};

// The files of a partition. Records wait in memory, and the files are opened in turn, so there may be any
// number of them.
class PartFiles {
 public:
  PartFiles(const ExportOptions& options, ExportSummary& summary)
      : options_(options),
        partition_(*options.partition),
        summary_(summary),
        parts_(partition_.paths.size()) {
    summary_.written_to_parts.resize(parts_.size());
    std::ranges::for_each(partition_.paths, options.check_path);
  }

  void Add(store::RecordId id, std::string_view record) {
    const marc::Format& format = *options_.format;
    for (auto member = std::ranges::lower_bound(partition_.members, id, {}, &Partition::Member::first);
         member != partition_.members.end() && member->first == id; ++member) {
      const std::uint32_t part = member->second;
      const bool is_first = summary_.written_to_parts[part]++ == 0;
      parts_[part]
          .waiting.append(is_first ? format.header : format.separator)
          .append(record)
          .append(format.terminator);
      waiting_bytes_ += record.size();
    }
    ++summary_.written;
    if (waiting_bytes_ >= kMostBytesWaiting) Flush();
  }

  void Finish() {
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      if (summary_.written_to_parts[i] == 0) continue;
      parts_[i].waiting += options_.format->footer;
      summary_.files.push_back(partition_.paths[i]);
    }
    Flush();
    for (const Part& part : parts_) {
      if (part.output) part.output->Finish();
    }
  }

 private:
  static constexpr std::size_t kMostBytesWaiting = std::size_t{16} << 20U;

  struct Part {
    std::string waiting;
    std::unique_ptr<Output> output;
  };

  void Flush() {
    for (std::size_t i = 0; i < parts_.size(); ++i) {
      Part& part = parts_[i];
      if (part.waiting.empty()) continue;
      if (!part.output) part.output = std::make_unique<Output>(partition_.paths[i]);
      part.output->Reopen();
      part.output->Write(std::exchange(part.waiting, {}));
      part.output->Close();
    }
    waiting_bytes_ = 0;
  }

  const ExportOptions& options_;
  const Partition& partition_;
  ExportSummary& summary_;
  std::vector<Part> parts_;
  std::size_t waiting_bytes_ = 0;
};

template <typename Target>
ExportSummary ExportTo(query::Engine& engine, const query::RecordSet* selected,
                       const ExportOptions& options) {
  ExportSummary summary;
  Target files(options, summary);
  engine.ForEachWindow<Written>(
      engine.ShareOf(kRecordsAtOnce),
      [&](query::Connection& connection, query::Window window) {
        return WindowWriter(connection, options).Run(window, selected);
      },
      [&](const Written& written) {
        std::size_t start = 0;
        for (const auto& [id, end] : written.ends) {
          files.Add(id, std::string_view(written.bytes).substr(start, end - start));
          start = end;
        }
        summary.left_out += written.left_out;
        for (const std::string& line : written.reports) options.report(line);
        return true;
      });
  files.Finish();
  return summary;
}

}  // namespace

ExportSummary Export(query::Engine& engine, const query::RecordSet* selected, const ExportOptions& options) {
  return (options.partition != nullptr ? ExportTo<PartFiles> : ExportTo<Files>)(engine, selected, options);
}

}  // namespace marcsift::output
