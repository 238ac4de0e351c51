#pragma once

#include "cluster/sql/statement.h"
#include "cluster/state.h"
#include "query/remote_answers.h"

// The operations of query/remote_answers.h.
namespace marcsift::cluster {

void Answer(const sql::Subject& subject, const query::RemoteAnswers::Extent& extent,
            const std::function<bool(const query::Row&)>& visit);
std::string Explanation(const sql::Subject& subject);

}  // namespace marcsift::cluster
