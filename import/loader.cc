#include "import/loader.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "base/io/file_source.h"
#include "base/text/strings.h"
#include "base/text/utf8.h"
#include "base/text/wording.h"
#include "base/vocabulary.h"
#include "marc/headings.h"
#include "marc/text/unicode.h"
#include "store/remote.h"

namespace marcsift::import {
namespace {

std::string DefaultName(const std::vector<std::string>& files) {
  const std::filesystem::path first(TrimEnd(files.front(), "/"));
  const std::string name = first == kStandardStream ? "standard input" : first.filename().string();
  return files.size() == 1 ? name : fmt::format("{} and {} more", name, files.size() - 1);
}

}  // namespace

std::string DigestFor(const LoadOptions& options, const ReadLog::File& file) {
  return file.digest + (options.deletes_all ? " delete" : "");
}

Loader::Loader(const LoadPlan& plan, const batch::Transaction& transaction)
    : plan_(plan),
      base_(transaction.base()),
      first_new_id_(base_.NextRecordId()),
      summary_{.name = RepairUtf8(plan.options.name.empty() ? DefaultName(plan.options.files)
                                                            : plan.options.name)},
      writer_(transaction, plan.checks, summary_.name, plan.options.description),
      matcher_(plan, base_, writer_) {
  if (plan.options.joins) joiner_.emplace(plan, [this](Arrival arrival) { Settle(std::move(arrival)); });
  if (!plan.options.rejects_path.empty() && !plan.options.dry_run)
    rejects_ = std::make_unique<Output>(plan.options.rejects_path, plan.options.sink);
}

void Loader::Write(PreparedBlock prepared) {
  StopIfCancelled(plan_.options.patience.is_cancelled);
  summary_.repaired += prepared.repaired;
  splits_.Append(prepared.splits);
  summary_.edits.Add(prepared.edits);
  std::ranges::move(prepared.notes, std::back_inserter(summary_.would_be_empty));
  for (const store::Chunk::RecordRow& record : prepared.chunk.records)
    RememberControlNumber(record.control_number.value_or(""));
  writer_.Append(prepared.chunk);
  summary_.fates[store::Fate::kAdded] += std::ssize(prepared.chunk.records);
  if (base_.db().remote) base_.db().remote->Expect(matcher_.Foresee(prepared.incoming));
  for (Incoming& incoming : prepared.incoming) {
    const Block::Item& item = prepared.block.items[incoming.item];
    Arrival arrival{std::move(incoming),
                    item.file,
                    {item.file->name, item.record_no, static_cast<std::int64_t>(item.offset)},
                    std::string(prepared.block.BytesOf(item))};
    joiner_ ? joiner_->Add(std::move(arrival)) : Settle(std::move(arrival));
  }
}

void Loader::Settle(Arrival arrival) {
  Incoming& incoming = arrival.incoming;
  const std::string control_number(marc::ControlNumber(incoming.decoded.record).value_or(""));
  const std::string title =
      plan_.options.describes_outcomes ? marc::ToNfc(marc::Title(incoming.decoded.record)) : "";
  if (incoming.is_deletion && !plan_.options.Matches()) ++unused_deletions_;
  summary_.edits.Count({incoming.effect, {}, incoming.passed_over});
  if (incoming.effect == edit::Effect::kWouldBeEmpty)
    summary_.would_be_empty.push_back(WouldBeEmptyNote(*arrival.file, arrival.origin.record_no, incoming));
  Decision decision{store::Fate::kSetAside, 0, incoming.cause};
  if (incoming.effect == edit::Effect::kDeleted) {
    decision = {store::Fate::kSkipped, 0, "a change left it out"};
  } else if (incoming.cause.empty()) {
    decision = matcher_.Apply(incoming, arrival.bytes);
  }
  ++summary_.fates[decision.fate];
  if (decision.fate == store::Fate::kAdded) RememberControlNumber(marc::ToNfc(control_number));
  const Outcome outcome{arrival.origin,
                        decision.fate,
                        decision.record_id,
                        control_number,
                        decision.cause,
                        title,
                        decision.difference ? &*decision.difference : nullptr};
  if (decision.fate == store::Fate::kSetAside) SetAside(outcome, *arrival.file, arrival.bytes);
  if (plan_.options.on_outcome) plan_.options.on_outcome(outcome);
}

void Loader::NoteSplitRecords() {
  if (joiner_ && joiner_->records() > 0) {
    summary_.notices.push_back(fmt::format("{} were joined into {}, which {} counted as read",
                                           Counted(joiner_->parts() + joiner_->records(), "part"),
                                           Counted(joiner_->records(), "record"),
                                           joiner_->records() == 1 ? "is" : "are"));
  } else if (!joiner_ && splits_.count() > 0 && !plan_.options.deletes_all) {
    const bool replaces = !plan_.options.match.empty() && plan_.options.on_match == OnMatch::kReplace;
    summary_.notices.push_back(
        fmt::format("{} the 001 of the record before{}; if those are the parts of a long record, load the "
                    "file with {}",
                    Counted(splits_.count(), "record has", "records have"),
                    replaces ? ", and a match takes the other's place" : "", NameOfSetting("join")));
  }
}

void Loader::SetAside(const Outcome& outcome, const marc::InputFile& file, std::string_view bytes) {
  writer_.SetAside(outcome.origin, std::string(outcome.cause), bytes);
  plan_.options.on_set_aside(outcome);
  if (!rejects_ || bytes.empty()) return;
  // Records in markup get the frame that makes them a file again.
  rejects_->Write(rejects_format_ == nullptr ? file.format->header : rejects_format_->separator);
  if (rejects_format_ == nullptr) rejects_format_ = file.format;
  rejects_->Write(bytes);
}

void Loader::RememberControlNumber(std::string_view number) {
  if (first_new_id_ > 1 && plan_.options.match.empty() && !number.empty())
    control_number_hashes_.push_back(std::hash<std::string_view>()(number));
}

void Loader::NoteKnownControlNumbers() {
  if (control_number_hashes_.empty()) return;
  std::ranges::sort(control_number_hashes_);
  std::vector<bool> is_known(control_number_hashes_.size());
  store::ForEachControlNumber(base_.db(), first_new_id_, [&](std::string_view number) {
    const auto [first, last] = std::equal_range(control_number_hashes_.begin(), control_number_hashes_.end(),
                                                std::hash<std::string_view>()(number));
    const auto marks = is_known.begin() + (first - control_number_hashes_.begin());
    if (first != last && !*marks) std::fill_n(marks, last - first, true);
  });
  if (const std::int64_t count = std::count(is_known.begin(), is_known.end(), true); count > 0) {
    summary_.notices.push_back(fmt::format(
        "{} a 001 that was already in the store; to replace records instead of adding them, use {}",
        Counted(count, "added record has", "added records have"), NameOfSetting("match", "001")));
  }
}

LoadSummary Loader::Commit(const ReadLog& log) {
  if (joiner_) joiner_->Flush();
  writer_.Flush();
  for (const ReadLog::File& file : log.files) writer_.AddFile(file.name, DigestFor(plan_.options, file));
  if (plan_.options.MatchesByIdentifier())
    writer_.NoteHarvest(plan_.options.harvest.value_or(store::Harvest()));
  summary_.notices = log.notices;
  if (unused_deletions_ > 0) {
    summary_.notices.push_back(fmt::format(
        "skipped {}, which {} would carry out", Counted(unused_deletions_, "OAI-PMH deletion"),
        plan_.options.harvest ? "a harvest into a store" : "`import " + NameOfSetting("match", "001") + '`'));
  }
  NoteKnownControlNumbers();
  NoteSplitRecords();
  std::ranges::move(matcher_.Notes(), std::back_inserter(summary_.notices));
  if (rejects_format_ != nullptr) rejects_->Write(rejects_format_->footer);
  if (rejects_) rejects_->Close();
  if (writer_.has_checked_store_again())
    summary_.notices.emplace_back(
        "the profile has changed, so the records already in the store were checked again");
  StopIfCancelled(plan_.options.patience.is_cancelled);
  writer_.Commit(summary_.fates);
  if (rejects_) rejects_->Finish();
  summary_.batch = writer_.batch();
  static_cast<batch::Tally&>(summary_) = writer_.tally();
  return summary_;
}

}  // namespace marcsift::import
