#include "marcsift/api/sql.h"

#include "api/row_output.h"
#include "base/vocabulary.h"
#include "query/user_sql.h"

namespace marcsift::api {

SqlResult Sql(const SqlRequest& request, const Context& context) {
  return InSession(context, request.store, [&](Session& session) {
    session.Reads(request.store);
    store::RefuseRemote(request.store, NameOfOperation("sql"));
    const std::unique_ptr<store::Store> store = session.OpenStore(request.store);
    RowOutput rows(session, request.rows);
    const std::unique_ptr<query::Engine> engine = session.MakeEngine(*store);
    SqlResult result;
    query::WithUserSql(*engine, request.statement, [&](const query::Listing& listing) {
      result.rows = output::WriteRows(*engine, listing, rows.writer(), request.limit);
    });
    rows.Finish();
    return result;
  });
}

}  // namespace marcsift::api
