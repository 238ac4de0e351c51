#include "web/refusal.h"

#include <fmt/format.h>

#include "base/text/json.h"
#include "base/text/strings.h"

namespace marcsift::web {
namespace {

struct KindOfFailure {
  std::string_view name;
  HttpStatus status;
};

// In the order of ErrorKind.
constexpr KindOfFailure kKindsOfFailure[] = {
    {"request", HttpStatus::kBadRequest}, {"question", HttpStatus::kBadRequest},
    {"input", HttpStatus::kBadRequest},   {"output", HttpStatus::kInternalError},
    {"store", HttpStatus::kConflict},     {"damaged", HttpStatus::kInternalError},
    {"busy", HttpStatus::kUnavailable},   {"forbidden", HttpStatus::kForbidden},
    {"cancelled", HttpStatus::kConflict}, {"internal", HttpStatus::kInternalError},
    {"server", HttpStatus::kUnavailable}, {"outdated", HttpStatus::kConflict}};

Json SpanJson(const TextSpan& span) {
  return Json::Object({{"before", Slice(span.text, 0, span.begin)},
                       {"marked", Slice(span.text, span.begin, span.end - span.begin)},
                       {"after", Slice(span.text, span.end)}});
}

}  // namespace

HttpResponse ResponseTo(const std::exception& failure) {
  const auto* known = dynamic_cast<const Error*>(&failure);
  const auto* refusal = dynamic_cast<const Refusal*>(&failure);
  const Error error = known != nullptr ? *known : Error(ErrorKind::kInternal, {}, failure.what());
  const KindOfFailure& kind = kKindsOfFailure[static_cast<std::size_t>(error.kind())];
  const ErrorPlace& place = error.place();
  std::vector<std::string> hints = error.hints();
  if (error.kind() == ErrorKind::kForbidden && refusal == nullptr)
    hints.emplace_back("drop the file on the page, and name it without a folder");
  const Json details = Json::Object({{"kind", kind.name},
                                     {"reason", error.reason()},
                                     {"hints", hints},
                                     {"file", place.file},
                                     {"line", place.line},
                                     {"record", place.record},
                                     {"span", place.span ? SpanJson(*place.span) : Json()}});
  return {.status = refusal != nullptr ? refusal->status() : kind.status,
          .body = Json::Object({{"error", details}}).text()};
}

}  // namespace marcsift::web
