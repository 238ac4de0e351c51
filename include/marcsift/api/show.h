#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "marcsift/api/edit.h"
#include "marcsift/record.h"

// One record of a store, for a person to read and change.
namespace marcsift::api {

struct ShowRequest {
  std::string store = {};
  std::int64_t id = 0;
};

// An indicator, or some positions of a fixed field, in the standard's words. Those that it lacks are empty.
struct ShownCode {
  std::string part = {};  // Such as ind1 or /35-37.
  std::string label = {};
  std::string value = {};
  std::string meaning = {};
};

struct ShownSubfield {
  std::string code = {};
  std::string value = {};
  std::string label = {};
  bool is_link = false;  // It names another record, which FollowLink finds.
};

struct ShownField {
  std::int64_t number = 0;  // From 1; 0 for the leader.
  std::string tag = {};
  std::string label = {};
  std::string indicators = {};  // Empty in a control field.
  std::string value = {};
  bool is_link = false;  // As in a subfield.
  std::vector<ShownSubfield> subfields = {};
  std::vector<ShownCode> codes = {};
  std::int64_t partner = 0;  // Of an 880, the number of the field that it gives in another script.
};

struct ShownFinding {
  Finding finding = {};
  std::string part = {};  // Such as $a, ind1 or /07.
  std::string fix = {};   // The change that corrects it, if its rule has one for this place.
};

// What one batch did to the record.
struct ShownStep {
  std::int64_t batch = 0;
  std::string name = {};
  std::string loaded_at = {};
  // The step that brought the oldest version which the store still has is marked as added, and has no lines.
  EditSample difference = {};
};

struct ShowResult {
  std::string control_number = {};
  std::string title = {};
  std::string kind = {};
  std::string material = {};
  bool is_deleted = false;  // It is then shown as it last was.
  std::vector<ShownField> fields = {};
  std::vector<ShownFinding> findings = {};
  std::vector<ShownStep> history = {};  // The newest first.
  std::string question = {};            // Selects it.
  std::string linked_from = {};         // Selects the records that link to it.
  // For Retype. None if one of its tags cannot be written as text.
  std::optional<std::string> text = {};
};

ShowResult Show(const ShowRequest& request, const Context& context = {});

struct FollowLinkRequest {
  std::string store = {};
  std::string tag = {};
  std::string link = {};  // The value of a $w, or of a 004.
};

// The ids of the records that the link finds, ascending.
std::vector<std::int64_t> FollowLink(const FollowLinkRequest& request, const Context& context = {});

struct RetypeRequest {
  EditTarget target = {};
  std::int64_t id = 0;
  std::string text = {};  // That of Show, as the user has changed it.
  // That of Show as it was. If it is given and the record has changed since, the operation fails.
  std::string original = {};
};

// Changes one record to what its text says, as one batch. Fields whose lines are left alone keep their bytes.
EditResult Retype(const RetypeRequest& request, const Context& context = {});

}  // namespace marcsift::api
