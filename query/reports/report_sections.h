#pragma once

#include <string>
#include <vector>

#include "query/reports/census.h"
#include "query/reports/problems.h"
#include "query/reports/report.h"

// Each function gives the markup of one part of the report, or nothing if there is nothing to show.
namespace marcsift::query {

struct ReportData {
  Engine& engine;
  const ReportOptions& options;
  const RecordSet* records;  // Null: all.
  const Census& census;
  std::vector<Problem> problems;
};

// report_findings.cc
std::string PrioritiesHtml(const ReportData& data);
std::string FindingsHtml(const ReportData& data);

// report_example.cc
std::string ExampleHtml(const marc::Record& record, const Example& example);

// report_charts.cc
std::string HealthHtml(const ReportData& data);
std::string TypesHtml(const ReportData& data);
std::string ContentsHtml(const ReportData& data);

// report_tables.cc
std::string AuditHtml(const ReportData& data);
std::string CompletenessHtml(const ReportData& data);
std::string BatchesHtml(const ReportData& data);
std::string FieldsHtml(const ReportData& data);

}  // namespace marcsift::query
