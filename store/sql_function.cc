#include "store/sql_function.h"

#include <sqlite3.h>

namespace marcsift::store {
namespace {

using Body = std::function<void(Call&)>;

void Invoke(sqlite3_context* context, int count, sqlite3_value** arguments) {
  for (int i = 0; i < count; ++i) {
    if (sqlite3_value_type(arguments[i]) == SQLITE_NULL) return;
  }
  try {
    Call call(context, arguments);
    (*static_cast<Body*>(sqlite3_user_data(context)))(call);
  } catch (const SQLite::Exception& failure) {
    sqlite3_result_error(context, failure.what(), -1);
    sqlite3_result_error_code(context, failure.getErrorCode() > 0 ? failure.getErrorCode() : SQLITE_ERROR);
  } catch (const std::exception& failure) {
    sqlite3_result_error(context, failure.what(), -1);
  }
}

}  // namespace

std::string_view Call::Text(int index) const {
  // Asking for a blob spares the copy that would add a terminating zero.
  const void* bytes = sqlite3_value_blob(arguments_[index]);
  return {static_cast<const char*>(bytes), static_cast<std::size_t>(sqlite3_value_bytes(arguments_[index]))};
}

std::int64_t Call::Number(int index) const { return sqlite3_value_int64(arguments_[index]); }

void Call::Return(bool truth) const { sqlite3_result_int(context_, truth ? 1 : 0); }
void Call::Return(std::int64_t number) const { sqlite3_result_int64(context_, number); }
void Call::Return(double number) const { sqlite3_result_double(context_, number); }

void Call::Return(std::string_view text) const {
  sqlite3_result_text(context_, text.empty() ? "" : text.data(), static_cast<int>(text.size()),
                      SQLITE_TRANSIENT);
}

void Call::ReturnBlob(std::string_view bytes) const {
  sqlite3_result_blob(context_, bytes.data(), static_cast<int>(bytes.size()), SQLITE_TRANSIENT);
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
  // DIRECTONLY: a view or trigger in a store from elsewhere cannot call these.
  db.check(sqlite3_create_function_v2(db.getHandle(), name, arguments,
                                      SQLITE_UTF8 | SQLITE_DETERMINISTIC | SQLITE_DIRECTONLY,
                                      new Body(std::move(body)), Invoke, nullptr, nullptr,
                                      [](void* kept) { delete static_cast<Body*>(kept); }));
}

}  // namespace marcsift::store
