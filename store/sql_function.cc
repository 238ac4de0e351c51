#include "store/sql_function.h"

#include <sqlite3.h>

namespace marcsift::store {
namespace {

using Body = std::function<void(Call&)>;
using Step = std::function<void(std::int64_t&, const Call&)>;

// DIRECTONLY: a view or trigger in a store from elsewhere cannot call these.
constexpr int kTraits = SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_DIRECTONLY;

void Fail(sqlite3_context* context, const std::exception& failure) {
  sqlite3_result_error(context, failure.what(), -1);
  sqlite3_result_error_code(context, StatusOf(failure));
}

void Invoke(sqlite3_context* context, int count, sqlite3_value** arguments) {
  for (int i = 0; i < count; ++i) {
    if (sqlite3_value_type(arguments[i]) == SQLITE_NULL) return;
  }
  try {
    Call call(context, arguments);
    (*static_cast<Body*>(sqlite3_user_data(context)))(call);
  } catch (const std::exception& failure) {
    Fail(context, failure);
  }
}

void InvokeStep(sqlite3_context* context, int /*count*/, sqlite3_value** arguments) {
  auto* state = static_cast<std::int64_t*>(sqlite3_aggregate_context(context, sizeof(std::int64_t)));
  if (state == nullptr) return sqlite3_result_error_nomem(context);
  try {
    (*static_cast<Step*>(sqlite3_user_data(context)))(*state, Call(context, arguments));
  } catch (const std::exception& failure) {
    Fail(context, failure);
  }
}

void FinishAggregate(sqlite3_context* context) {
  if (const auto* state = static_cast<std::int64_t*>(sqlite3_aggregate_context(context, 0)))
    sqlite3_result_int64(context, *state);
}

// SQLite takes a null pointer for NULL.
const char* DataOf(std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); }

}  // namespace

std::string_view Call::Text(int index) const {
  // Asking for a blob spares the copy that would add a terminating zero.
  const void* bytes = sqlite3_value_blob(arguments_[index]);
  return {static_cast<const char*>(bytes), static_cast<std::size_t>(sqlite3_value_bytes(arguments_[index]))};
}

std::int64_t Call::Number(int index) const { return sqlite3_value_int64(arguments_[index]); }

void* Call::Pointer(int index, const char* type) const {
  return sqlite3_value_pointer(arguments_[index], type);
}

void Call::Return(bool truth) const { sqlite3_result_int(context_, truth ? 1 : 0); }
void Call::Return(std::int64_t number) const { sqlite3_result_int64(context_, number); }
void Call::Return(double number) const { sqlite3_result_double(context_, number); }

void Call::Return(std::string_view text) const {
  sqlite3_result_text(context_, DataOf(text), static_cast<int>(text.size()), SQLITE_TRANSIENT);
}

void Call::ReturnUncopied(std::string_view text) const {
  sqlite3_result_text(context_, DataOf(text), static_cast<int>(text.size()), SQLITE_STATIC);
}

void Call::ReturnBlob(std::string_view bytes) const {
  sqlite3_result_blob(context_, DataOf(bytes), static_cast<int>(bytes.size()), SQLITE_TRANSIENT);
}

void* Call::Kept(int index) const {
  const auto* kept = static_cast<std::shared_ptr<void>*>(sqlite3_get_auxdata(context_, index));
  return kept != nullptr ? kept->get() : nullptr;
}

void Call::Keep(int index, std::shared_ptr<void> value) {
  just_made_ = std::move(value);
  sqlite3_set_auxdata(context_, index, new std::shared_ptr<void>(just_made_),
                      [](void* kept) { delete static_cast<std::shared_ptr<void>*>(kept); });
}

void DefineFunction(const Database& db, const char* name, int arguments, std::function<void(Call&)> body) {
  db.check(sqlite3_create_function_v2(db.getHandle(), name, arguments, kTraits, new Body(std::move(body)),
                                      Invoke, nullptr, nullptr,
                                      [](void* kept) { delete static_cast<Body*>(kept); }));
}

void DefineAggregate(const Database& db, const char* name, Step step) {
  db.check(sqlite3_create_function_v2(db.getHandle(), name, 1, kTraits, new Step(std::move(step)), nullptr,
                                      InvokeStep, FinishAggregate,
                                      [](void* kept) { delete static_cast<Step*>(kept); }));
}

int StatusOf(const std::exception& failure) {
  const auto* of_sqlite = dynamic_cast<const SQLite::Exception*>(&failure);
  return of_sqlite != nullptr && of_sqlite->getErrorCode() > 0 ? of_sqlite->getErrorCode() : SQLITE_ERROR;
}

}  // namespace marcsift::store
