#include "query/scan/window_rows.h"

#include <numeric>

namespace marcsift::query::scan {

template <>
std::size_t FieldColumn::Append(const store::StoredChunk& chunk) {
  store::WindowReader& reader = window_.connection_.reader();
  std::vector<store::FieldRun> runs = reader.FieldRuns(chunk.id, wanted_.tags);
  std::erase_if(runs,
                [this](const store::FieldRun& run) { return (run.marks & wanted_.marks) != wanted_.marks; });
  for (const store::FieldRun& run : runs) {
    if (chunk.has_former) window_.Record(0);
    reader.ForEachField(run, [&](const store::StoredField& field) {
      if (!window_.IsCurrent(chunk, field.record_id)) return;
      const bool is_control = field.ind1.empty() || field.ind2.empty();
      const std::string_view content = is_control ? field.value : field.codes;
      char* text = window_.Allot(content.size() + field.sources.size());
      WindowRows::CopyStored(content, text);
      WindowRows::CopyStored(field.sources, text + content.size());
      FieldRow& row = NextRow();
      row.record = window_.IndexOf(field.record_id);
      row.field_no = field.field_no;
      row.text = text;
      row.content_size = static_cast<std::uint32_t>(content.size());
      row.sources_size = static_cast<std::uint32_t>(field.sources.size());
      row.tag = run.tag;
      row.ind1 = is_control ? ' ' : field.ind1[0];
      row.ind2 = is_control ? ' ' : field.ind2[0];
      row.is_control = is_control;
      row.flags = field.flags;
      row.marks = field.marks;
    });
  }
  return runs.size();
}

template <>
std::size_t SubfieldColumn::Append(const store::StoredChunk& chunk) {
  store::WindowReader& reader = window_.connection_.reader();
  const std::vector<store::SubfieldRun> runs = reader.SubfieldRuns(chunk.id, wanted_.tags, wanted_.codes);
  for (const store::SubfieldRun& run : runs) {
    if (chunk.has_former) window_.Record(0);
    reader.ForEachSubfield(run, [&](const store::StoredSubfield& subfield) {
      if (!window_.IsCurrent(chunk, subfield.record_id)) return;
      SubfieldRow& row = NextRow();
      row.record = window_.IndexOf(subfield.record_id);
      row.field_no = subfield.field_no;
      row.subfield_no = subfield.subfield_no;
      row.code = run.code;
      row.value = window_.Keep(subfield.value);
    });
  }
  return runs.size();
}

template <>
std::size_t FindingColumn::Append(const store::StoredChunk& chunk) {
  if (chunk.has_former) window_.Record(0);
  window_.connection_.reader().ForEachFinding(chunk.id, [&](const store::StoredFinding& finding) {
    if (finding.waived || !window_.IsCurrent(chunk, finding.record_id)) return;
    NextRow() = {window_.IndexOf(finding.record_id),
                 finding.finding_no,
                 finding.field_no,
                 finding.severity,
                 finding.tag == marc::kLeaderTag.text(),
                 window_.Keep(finding.rule),
                 window_.Keep(finding.message)};
  });
  return 1;
}

template <typename Row>
void RowColumn<Row>::Read() {
  count_ = runs_ = 0;
  window_.connection_.reader().MoveTo(window_.window_.first, window_.window_.last);
  for (const store::StoredChunk& chunk : window_.chunks_) runs_ += Append(chunk);
  state_ = State::kRead;
}

template <typename Row>
void RowColumn<Row>::Order() {
  const std::span<const Row> read = InNoOrder();
  state_ = State::kOrdered;
  // A record's start is first kept one place further on, where it counts up to the next record's.
  starts_.assign(window_.size() + 2, 0);
  std::uint32_t* counts = &starts_[runs_ <= 1 ? 1 : 2];
  for (const Row& row : read) ++counts[row.record];
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  rows_ = read.data();
  if (runs_ <= 1) return;
  if (sorted_.size() < count_) sorted_.resize(read_.size());
  rows_ = sorted_.data();
  for (const Row& row : read) sorted_[starts_[row.record + 1]++] = row;
  const auto is_earlier = [](const Row& a, const Row& b) { return a.place() < b.place(); };
  for (RecordIndex record = 0; record < window_.size(); ++record) {
    const auto first = sorted_.begin() + starts_[record];
    const auto last = sorted_.begin() + starts_[record + 1];
    if (!std::is_sorted(first, last, is_earlier)) std::sort(first, last, is_earlier);
  }
}
template void FieldColumn::Read();
template void FieldColumn::Order();
template void SubfieldColumn::Order();
template void FindingColumn::Order();

void WindowRows::MoveTo(Window window) {
  window_ = window;
  chunks_.clear();
  std::ranges::copy_if(all_chunks_, std::back_inserter(chunks_), [window](const store::StoredChunk& chunk) {
    return chunk.first <= window.last && chunk.last >= window.first;
  });
  has_records_ = false;
  read_materials_ = 0;
  materials_.assign(size(), 0);
  findings_.state_ = FindingColumn::State::kUnread;
  for (FieldColumn& column : fields_) column.state_ = FieldColumn::State::kUnread;
  for (SubfieldColumn& column : subfields_) column.state_ = SubfieldColumn::State::kUnread;
  used_blocks_ = 0;
  room_ = {};
}

void WindowRows::ReadRecords() {
  records_.resize(size());
  auto next = records_.begin();
  store::WindowReader& reader = connection_.reader();
  reader.MoveTo(window_.first, window_.last);
  reader.ForEachRecord([&](const store::StoredRecord& record) {
    const auto row = records_.begin() + IndexOf(record.record_id);
    for (; next < row; ++next) *next = {};
    row->record_id = record.record_id;
    row->batch = record.batch;
    if (record.leader.data() == nullptr || record.kind.data() == nullptr) store::FailAsDamaged();
    // The four texts follow each other in the stored row, so one copy keeps them all.
    const char* start = record.leader.data() - record.control_number.size();
    const char* kept = Keep({start, record.kind.data() + record.kind.size() + record.material.size()}).data();
    const auto moved = [start, kept](std::string_view text) {
      return text.data() == nullptr ? text : std::string_view(kept + (text.data() - start), text.size());
    };
    row->control_number = moved(record.control_number);
    row->leader = moved(record.leader);
    row->kind = moved(record.kind);
    row->material = moved(record.material);
    row->flags = record.flags;
    row->chunk = record.chunk;
    row->where.pack = record.where.pack;
    row->where.slot = record.where.slot;
    next = row + 1;
  });
  std::fill(next, records_.end(), RecordRow{});
  has_records_ = true;
}

void WindowRows::ReadMaterials(MaterialSet wanted) {
  store::WindowReader& reader = connection_.reader();
  reader.MoveTo(window_.first, window_.last);
  for (unsigned material = 0; material < marc::kMaterialNames.size(); ++material) {
    const auto bit = static_cast<MaterialSet>(1U << material);
    if ((wanted & ~read_materials_ & bit) == 0) continue;
    for (const store::RecordId id : reader.RecordsOf(static_cast<marc::Material>(material)))
      materials_[IndexOf(id)] = bit;
  }
  read_materials_ |= wanted;
}

FieldColumn& WindowRows::Fields(const marc::TagSet& tags, store::Marks marks) {
  Wanted wanted{tags, {}, marks};
  const auto found = std::ranges::find(fields_, wanted, &FieldColumn::wanted_);
  return found != fields_.end() ? *found : fields_.emplace_back(*this, std::move(wanted));
}

SubfieldColumn& WindowRows::Subfields(const marc::TagSet& tags, std::u32string codes) {
  Wanted wanted{tags, std::move(codes)};
  const auto found = std::ranges::find(subfields_, wanted, &SubfieldColumn::wanted_);
  return found != subfields_.end() ? *found : subfields_.emplace_back(*this, std::move(wanted));
}

void WindowRows::CountByTag(const marc::TagSet& tags, FunctionRef<void(marc::Tag, std::int64_t)> visit) {
  store::WindowReader& reader = connection_.reader();
  reader.MoveTo(window_.first, window_.last);
  for (const store::StoredChunk& chunk : chunks_) {
    for (const store::FieldRun& run : reader.FieldRuns(chunk.id, tags)) {
      std::int64_t count = 0;
      if (chunk.has_former) {
        Record(0);
        reader.ForEachField(run, [&](const store::StoredField& field) {
          count += IsCurrent(chunk, field.record_id) ? 1 : 0;
        });
      } else {
        count = reader.CountFields(run);
      }
      if (count > 0) visit(run.tag, count);
    }
  }
}

void WindowRows::AddBlock(std::size_t size) {
  constexpr std::size_t kBlockSize = std::size_t{32} << 10U;
  if (used_blocks_ == blocks_.size()) blocks_.emplace_back();
  std::vector<char>& block = blocks_[used_blocks_++];
  // A block that was made for one long text is not kept at that size.
  if (const std::size_t wanted = std::max(size, kBlockSize); block.size() != wanted)
    block = std::vector<char>(wanted);
  room_ = block;
}

}  // namespace marcsift::query::scan
