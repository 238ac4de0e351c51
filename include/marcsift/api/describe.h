#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "marcsift/api/reading.h"
#include "marcsift/context.h"

namespace marcsift::api {

enum class RecordKind : std::uint8_t { kBibliographic, kAuthority, kHoldings, kClassification, kCommunity };
inline constexpr std::string_view kRecordKindNames[] = {"bibliographic", "authority", "holdings",
                                                        "classification", "community"};

struct DescribeRequest {
  // A tag, a subfield (773$t), an indicator (245 ind2), a position (008/23), a rule, a built-in profile
  // or "profiles". Without one, the rules are listed.
  std::string subject = {};
  std::optional<RecordKind> kind = {};  // By default, the first that has the subject.
  bool as_avram = false;                // All definitions of the kind are wanted, as an Avram schema.
  ProfileChoice profile = {};
  std::string store = {};  // If it is given, the profile that it remembers is the default.
};

struct DescribeResult {
  std::string text = {};
};

DescribeResult Describe(const DescribeRequest& request, const Context& context = {});

}  // namespace marcsift::api
