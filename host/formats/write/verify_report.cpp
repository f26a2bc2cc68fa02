// What `verify` prints.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "common/system/text.h"
#include "formats/write/data.h"
#include "formats/write/reports.h"

namespace burstcode {

std::string verdict_of(const VerifyReport& report) {
  const std::vector<ClaimedCode>& rows = report.file.rows;
  const std::size_t failed = report.verification.failures.size();
  const bool has_sizes_alone = !std::ranges::all_of(rows, &ClaimedCode::has_generator);
  std::string verdict;
  if (!report.verification.complete) {
    verdict = fmt::format("Stopped before the end, with {} of {} rows failed so far.", failed,
                          rows.size());
  } else if (failed > 0) {
    verdict = fmt::format("{} of {} rows fail.", failed, rows.size());
  } else if (has_sizes_alone) {
    verdict = fmt::format("All {} rows have the optimal k.", rows.size());
  } else {
    verdict = fmt::format("{} {} rows hold{}", report.file.partial ? "Its" : "All", rows.size(),
                          report.optimal ? " and are optimal" : "");
    if (std::ranges::all_of(rows, [](const ClaimedCode& row) { return row.code.cell.wrap == 1; }))
      verdict += ", for bursts that do not wrap";
    verdict += ".";
  }
  if (has_sizes_alone) verdict += " No generator was checked, since the file has no such column.";
  if (report.file.partial) verdict += " The file is marked as incomplete.";
  std::vector<std::string> names;
  for (const std::string& name : report.file.ignored_columns) names.push_back(quoted_text(name));
  if (!names.empty())
    verdict += fmt::format(" These columns were not checked: {}.", fmt::join(names, ", "));
  return verdict;
}

void write_data(std::ostream& out, const VerifyReport& report, Format format) {
  Json failures = Json::array();
  for (const auto& [index, reason, optimal] : report.verification.failures) {
    const ClaimedCode& row = report.file.rows[index];
    Json& failure = failures.emplace_back(
        Json{{"row", index + 1}, {"place", row.place}, {"readable", row.unreadable.empty()}});
    if (row.unreadable.empty()) {
      const Cell& cell = row.code.cell;
      failure.update({{"burst", cell.burst},
                      {"guard", cell.guard()},
                      {"wrap", cell.wrap},
                      {"n", cell.length}});
      if (row.has_generator) failure["generator"] = to_hex(row.code.generator);
      if (optimal) failure.update({{"k", row.data_bits.value()}, {"true_k", optimal->data_bits()}});
    }
    failure["reason"] = reason;
  }
  const Json object = {{"rows", report.file.rows.size()},
                       {"failed", failures.size()},
                       {"complete", report.verification.complete},
                       {"partial_file", report.file.partial},
                       {"ignored_columns", report.file.ignored_columns},
                       {"failures", failures},
                       {"verdict", verdict_of(report)}};
  write(out, format, object, failures,
        {"row", "place", "readable", "burst", "guard", "wrap", "n", "generator", "reason"});
}

void write_text(std::ostream& out, const VerifyReport& report) {
  const auto& failures = report.verification.failures;
  for (const auto& [index, reason, optimal] : failures) {
    const ClaimedCode& row = report.file.rows[index];
    const Cell& cell = row.code.cell;
    const std::string guard = row.guard || cell.wrap > 1
                                  ? fmt::format("guard {}, wrap {}, ", cell.guard(), cell.wrap)
                                  : "";
    out << row.place
        << (row.unreadable.empty()
                ? fmt::format(" ({}burst {}, {}n {})",
                              row.has_generator ? to_hex(row.code.generator) + ", " : "",
                              cell.burst, guard, cell.length)
                : " is unreadable")
        << ": " << reason << '\n';
  }
  out << verdict_of(report) << '\n';
}

}  // namespace burstcode
