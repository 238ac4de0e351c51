#include "marcsift/api/records.h"

#include "api/open_source.h"
#include "api/plain_values.h"
#include "base/text/utf8.h"
#include "marc/headings.h"
#include "store/damaged.h"
#include "store/finding_reader.h"
#include "store/remote.h"

namespace marcsift::api {

namespace {

Record AsValues(store::RecordId id, const marc::Record& stored, const marc::Findings& findings) {
  Record record{id, std::string(marc::ControlNumber(stored).value_or("")), std::string(stored.leader())};
  for (const marc::Field& field : stored.fields()) {
    record.fields.push_back({std::string(field.tag.text()),
                             field.is_control ? "" : std::string{field.ind1, field.ind2},
                             std::string(field.value)});
    for (const marc::Subfield& subfield : field.subfields)
      record.fields.back().subfields.push_back({ToUtf8(subfield.code), std::string(subfield.value)});
  }
  for (const marc::Finding& finding : findings) {
    if (!finding.waived) record.findings.push_back(FindingAsValues(finding));
  }
  return record;
}

}  // namespace

RecordsResult Records(const RecordsRequest& request, const Context& context) {
  return InSession(context, request.source.path, [&](Session& session) {
    OpenSource source(session, request.source, {{.question = request.question}},
                      {.tags = {}, .arrivals = false});
    query::Engine& engine = source.engine();
    const query::RecordSet selected = engine.SelectRecords(source.Ask(request.question));
    store::FindingReader findings(engine.store().db());
    store::ExpectRecords(engine.store().db(), &selected, 1, engine.most_records());
    RecordsResult result{.set_aside = source.set_aside()};
    for (store::RecordId id = 1; id < std::ssize(selected); ++id) {
      if (!selected[static_cast<std::size_t>(id)]) continue;
      const marc::Record* record = engine.connection().fetcher().Normalized(id);
      if (record == nullptr) store::FailAsDamaged();
      if (request.on_record) request.on_record(AsValues(id, *record, findings.Current(id)));
      ++result.records;
    }
    return result;
  });
}

}  // namespace marcsift::api
