// What is said about a run, and not about its codes: a forecast, a checkpoint's status, a record.
#pragma once

#include <chrono>
#include <ostream>
#include <string>
#include <vector>

#include "burstcode/output.h"
#include "burstcode/planning.h"

namespace burstcode {

struct RunRecord {
  std::string command;  ///< As a shell would take it.
  std::chrono::system_clock::time_point started;
  double seconds = 0;
  bool complete = false;
  std::vector<PassReport> passes{};
  std::string job{};  ///< That of its checkpoint, if it has one.
  std::string verdict{};
  std::string result_sha256{};
  std::string earlier_runs = "[]";  ///< As runs_in_record gives them.
};

/// The runs in a record of any release, as JSON. Nothing if the file is no record, or another
/// job's.
std::optional<std::string> runs_in_record(std::istream& file, const std::string& job);

void write_forecast(std::ostream& out, const Forecast& forecast, Format format);
void write_status(std::ostream& out, const CheckpointStatus& status, Format format);

/// As JSON, with the version, the commit and the machine.
void write_record(std::ostream& out, const RunRecord& record);

}  // namespace burstcode
