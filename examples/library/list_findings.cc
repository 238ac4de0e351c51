// Loads a MARC file into a store, and prints the findings of each record: list_findings DB FILE
#include <marcsift/catalog.h>

#include <exception>
#include <iostream>

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: list_findings DB FILE\n";
    return 2;
  }
  try {
    const marcsift::ImportSummary summary = marcsift::Import(argv[1], {argv[2]});
    for (const marcsift::SetAside& record : summary.set_aside)
      std::cerr << "record " << record.record_no << " was set aside: " << record.cause << '\n';
    for (const std::string& note : summary.notes) std::cerr << note << '\n';

    marcsift::ForEachRecord(argv[1], "records flagged", [](const marcsift::Record& record) {
      for (const marcsift::Finding& finding : record.findings)
        std::cout << record.control_number << '\t' << finding.rule << '\t' << finding.message << '\n';
    });
  } catch (const std::exception& failure) {
    std::cerr << failure.what() << '\n';
    return 2;
  }
  return 0;
}
