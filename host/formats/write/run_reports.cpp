#include "formats/write/run_reports.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <ctime>

#include "burstcode/machine.h"
#include "common/conditions.h"
#include "common/system/build_info.h"
#include "common/system/text.h"
#include "formats/write/data.h"
#include "formats/write/grid.h"
#include "formats/write/reports.h"
#include "searcher/machine/engines.h"

namespace burstcode {
namespace {

Json pass_json(const PassReport& pass) {
  Json object = {{"burst", pass.burst}, {"degree", pass.degree}, {"aim", pass.aim}};
  for (const auto& [condition, value] : asked_in(pass.conditions))
    object[condition->name] = condition->is_flag() ? Json(true) : Json(value);
  object.update({{"cells", pass.cells},
                 {"found", pass.found},
                 {"candidates", pass.candidates},
                 {"complete", pass.complete}});
  return object;
}

const char* name_of(PassReport::Source source) {
  constexpr const char* names[] = {"search", "checkpoint", "catalogue", "divisors"};
  return names[static_cast<int>(source)];
}

std::string in_utc(std::chrono::system_clock::time_point time) {
  const std::time_t seconds = std::chrono::system_clock::to_time_t(time);
  std::tm parts{};
  gmtime_r(&seconds, &parts);
  char text[32];
  return {text, std::strftime(text, sizeof text, "%FT%TZ", &parts)};
}

void write_status_text(std::ostream& out, const CheckpointStatus& status) {
  write_field(out, "job", status.job);
  write_field(out, "done",
              status.complete ? "all of it; the same command now answers at once"
                              : fmt::format("about {:.1f}%", 100 * status.done));
  if (!status.share_saved) {
    write_field(
        out, "note",
        "an earlier release saved it, so that is of the passes below alone. Resume the job, "
        "and the file will hold its whole share");
  }
  if (status.answer) write_field(out, "answer", describe(*status.answer));
  if (status.passes.empty()) return;
  out << '\n';
  Grid grid(out, Format::text, {"burst", "degree", "cells", "codes", "candidates", "settled"});
  for (const auto& [pass, codes] : status.passes) {
    std::string settled = !pass.complete    ? "not yet all"
                          : pass.found == 0 ? "there is no code"
                                            : "all";
    if (!status.answer && pass.cells == 1 && !codes.empty() && pass.aim != "every")
      settled = describe(codes.back()) + (pass.complete && pass.aim != "safest" ? "" : ", so far");
    grid.add({std::to_string(pass.burst), std::to_string(pass.degree), std::to_string(pass.cells),
              std::to_string(pass.found), std::to_string(pass.candidates), settled});
  }
  grid.finish();
}

}  // namespace

void write_forecast(std::ostream& out, const Forecast& forecast, Format format) {
  const double left = forecast.seconds * (1 - forecast.done.value_or(0));
  if (format == Format::json || format == Format::csv) {
    const double candidates = std::round(forecast.candidates);
    Json report = {
        {"candidates", whole_number(static_cast<Uint128>(std::min(candidates, 0x1p127)))},
        {"seconds", forecast.seconds},
        {"measured", forecast.measured},
        {"engine", forecast.engine}};
    if (forecast.done) report.update({{"done", *forecast.done}, {"seconds_left", left}});
    return write(out, format, report, Json::array({report}),
                 {"candidates", "seconds", "measured", "engine", "done", "seconds_left"});
  }
  const char* const about = forecast.measured ? "" : "about ";
  write_field(out, "candidates", fmt::format("{}{:.3g}", about, forecast.candidates));
  write_field(out, "time",
              forecast.seconds < 1 ? "under a second" : about + duration(forecast.seconds));
  if (!forecast.engine.empty()) write_field(out, "on", forecast.engine);
  if (forecast.done) {
    write_field(
        out, "checkpoint",
        fmt::format("holds {:.1f}%, which leaves about {}", 100 * *forecast.done, duration(left)));
  }
}

void write_status(std::ostream& out, const CheckpointStatus& status, Format format) {
  if (format == Format::text) return write_status_text(out, status);
  Json passes = Json::array();
  std::vector<Code> settled;
  for (const auto& [pass, found] : status.passes) {
    passes.push_back(pass_json(pass));
    settled.insert(settled.end(), found.begin(), found.end());
  }
  if (status.answer) settled = {*status.answer};
  Json codes = Json::array();
  for (const Code& code : settled) {
    codes.push_back({{"burst", code.cell.burst},
                     {"guard", code.cell.guard()},
                     {"wrap", code.cell.wrap},
                     {"n", code.cell.length},
                     {"k", code.data_bits()},
                     {"generator", to_hex(code.generator)}});
  }
  write(out, format,
        {{"job", status.job},
         {"format", status.format},
         {"done", status.done},
         {"complete", status.complete},
         {"share_saved", status.share_saved},
         {"passes", passes},
         {"codes", codes}},
        codes, {"burst", "guard", "wrap", "n", "k", "generator"});
}

void write_record(std::ostream& out, const RunRecord& record) {
  std::vector<std::string> engines;
  Json passes = Json::array();
  for (const PassReport& pass : record.passes) {
    if (!pass.engine.empty() && std::ranges::count(engines, pass.engine) == 0)
      engines.push_back(pass.engine);
    passes.push_back(pass_json(pass));
    passes.back().update({{"source", name_of(pass.source)},
                          {"resumed", pass.resumed},
                          {"seconds", pass.seconds},
                          {"engine", pass.engine.empty() ? Json() : Json(pass.engine)}});
  }
  Json report = {{"version", version()},
                 {"commit", source_commit().empty() ? Json() : Json(source_commit())},
                 {"compiler", compiler_name()},
                 {"command", record.command},
                 {"started", in_utc(record.started)},
                 {"seconds", record.seconds},
                 {"complete", record.complete},
                 {"processor", processor_name()},
                 {"engines", engines},
                 {"passes", passes}};
  Json runs = Json::parse(record.earlier_runs);
  runs.push_back(report);
  report.update({{"job", record.job.empty() ? Json() : Json(record.job)},
                 {"verdict", record.verdict},
                 {"result_sha256", record.complete ? Json(record.result_sha256) : Json()},
                 {"runs", runs}});
  out << dump(report, JsonWriter::lines) << '\n';
}

std::optional<std::string> runs_in_record(std::istream& file, const std::string& job) try {
  const Json record =
      Json::parse(file, [](int depth, Json::parse_event_t, Json&) { return depth <= 8; });
  // Before 2.0.0 a record was one run, and did not name its job.
  if (!record.contains("runs") && record.at("passes").is_array())
    return dump(Json::array({record}));
  if (record.at("job") == job && record.at("runs").is_array()) return dump(record.at("runs"));
  return std::nullopt;
} catch (const Json::exception&) {
  return std::nullopt;
}

}  // namespace burstcode
