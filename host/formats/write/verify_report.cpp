// What `verify` prints.
#include <fmt/format.h>

#include "formats/write/data.h"
#include "formats/write/reports.h"

namespace burstcode {

void write_data(std::ostream& out, const VerifyReport& report, Format format) {
  Json failures = Json::array();
  for (const auto& [index, reason] : report.verification.failures) {
    const ClaimedCode& row = report.file.rows[index];
    Json& failure = failures.emplace_back(
        Json{{"row", index + 1}, {"place", row.place}, {"readable", row.unreadable.empty()}});
    if (row.unreadable.empty()) {
      const Cell& cell = row.code.cell;
      failure.update({{"burst", cell.burst},
                      {"guard", cell.guard()},
                      {"wrap", cell.wrap},
                      {"n", cell.length},
                      {"generator", to_hex(row.code.generator)}});
    }
    failure["reason"] = reason;
  }
  const Json object = {{"rows", report.file.rows.size()},
                       {"failed", failures.size()},
                       {"complete", report.verification.complete},
                       {"partial_file", report.file.partial},
                       {"ignored_columns", report.file.ignored_columns},
                       {"failures", failures}};
  write(out, format, object, failures,
        {"row", "place", "readable", "burst", "guard", "wrap", "n", "generator", "reason"});
}

void write_text(std::ostream& out, const VerifyReport& report) {
  const auto& failures = report.verification.failures;
  for (const auto& [index, reason] : failures) {
    const ClaimedCode& row = report.file.rows[index];
    const Cell& cell = row.code.cell;
    const std::string guard = row.guard || cell.wrap > 1
                                  ? fmt::format("guard {}, wrap {}, ", cell.guard(), cell.wrap)
                                  : "";
    out << row.place
        << (row.unreadable.empty()
                ? fmt::format(" ({}, burst {}, {}n {})", to_hex(row.code.generator), cell.burst,
                              guard, cell.length)
                : " is unreadable")
        << ": " << reason << '\n';
  }
  if (!report.verification.complete) {
    out << fmt::format("Stopped before the end, with {} of {} rows failed so far.\n",
                       failures.size(), report.file.rows.size());
  } else if (failures.empty()) {
    out << fmt::format("{} {} rows hold{}{}.\n", report.file.partial ? "Its" : "All",
                       report.file.rows.size(), report.optimal ? " and are optimal" : "",
                       report.file.partial ? ", but the file is marked as incomplete" : "");
  } else {
    out << fmt::format("{} of {} rows fail.\n", failures.size(), report.file.rows.size());
  }
}

}  // namespace burstcode
