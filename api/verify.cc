#include "marcsift/api/verify.h"

#include <fmt/format.h>

#include "api/session.h"
#include "base/text/wording.h"
#include "batch/remote_writes.h"
#include "batch/repair.h"
#include "store/remote.h"
#include "store/verify.h"

namespace marcsift::api {

namespace {

constexpr std::string_view kUncheckable =
    "the wording of findings, the descriptions of batches, what was set aside and the profile";

std::vector<Damage> AsDamage(const std::vector<store::Damage>& entries) {
  std::vector<Damage> damage;
  for (const auto& [what, records] : entries) {
    damage.push_back({what});
    for (const auto& [id, control_number] : records) damage.back().records.push_back({id, control_number});
  }
  return damage;
}

store::Verdict VerdictOn(Session& session, const std::string& path) {
  if (!store::IsRemote(path)) return store::Verify(path, session.threads());
  try {
    const std::unique_ptr<store::Store> catalog = session.OpenStore(path);
    return store::RemoteAs<batch::RemoteWrites>(catalog->db())->Verify(*catalog);
  } catch (const Error& failure) {
    if (failure.kind() != ErrorKind::kDamaged) throw;
    return {.has_checksums = true, .damage = {{failure.reason()}}};
  }
}

VerifyResult Repair(const Session& session, const VerifyRequest& request) {
  for (const std::string& path : {request.store, request.repair_to}) store::RefuseRemote(path, "a repair");
  session.Require(request.repair_to, FileUse::kWrite);
  const store::Rebuilt rebuilt = batch::Repair(request.store, request.repair_to);
  if (rebuilt.checked_again > 0)
    session.Remark(Counted(rebuilt.checked_again, "record was", "records were") +
                   " checked again, for want of sound findings");
  if (!rebuilt.had_checksums)
    session.Remark(fmt::format("the store has no checksums that can be used, so {} were copied unchecked",
                               kUncheckable));
  return {rebuilt.records, rebuilt.had_checksums, AsDamage(rebuilt.lost), rebuilt.checked_again};
}

}  // namespace

VerifyResult Verify(const VerifyRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    session.Reads(request.store);
    if (!request.repair_to.empty()) return Repair(session, request);
    const store::Verdict verdict = VerdictOn(session, request.store);
    if (verdict.IsSound() && !verdict.has_checksums) {
      session.Remark(
          fmt::format("an earlier release last wrote this store, so it has no checksums until its next "
                      "change; {} could be "
                      "checked only for their form",
                      kUncheckable));
    }
    return VerifyResult{verdict.records, verdict.has_checksums, AsDamage(verdict.damage)};
  });
}

}  // namespace marcsift::api
