// The keys of each report.
#include "burstcode/report.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/notation.h"
#include "formats/write/json.h"

namespace burstcode {
namespace {

Json json_of(const Safety& safety) {
  return {{"burst", safety.cell.burst},
          {"wrap", safety.cell.wrap},
          {"correctable", whole_number(safety.correctable)},
          {"miscorrection", safety.miscorrection},
          {"detection_span", safety.detection_span}};
}

Json json_of(const Trial& trial) {
  return {{"engine", trial.engine},
          {"passed", trial.passed},
          {"problem", trial.problem},
          {"seconds", trial.seconds}};
}

Json json_of(const Machine& machine) {
  Json gpus = Json::array();
  for (const Gpu& gpu : machine.cuda.gpus) {
    gpus.push_back({{"number", gpu.number},
                    {"name", gpu.name},
                    {"capability", gpu.capability},
                    {"multiprocessors", gpu.multiprocessors},
                    {"memory_bytes", gpu.memory_bytes},
                    {"shared_bytes", gpu.shared_bytes},
                    {"watchdog", gpu.watchdog}});
  }
  return {{"version", version()},
          {"processor", machine.processor},
          {"threads", machine.threads},
          {"vector_targets", machine.vector_targets},
          {"cuda_built", machine.cuda.built},
          {"cuda_runtime", machine.cuda.runtime_version},
          {"cuda_driver", machine.cuda.driver_version},
          {"cuda_problem", machine.cuda.problem},
          {"gpus", gpus}};
}

}  // namespace

const char* name_of(WordStatus status) {
  return status == WordStatus::clean       ? "clean"
         : status == WordStatus::corrected ? "corrected"
                                           : "uncorrectable";
}

std::string json_of(const Row& row, std::optional<bool> optimal) {
  const Code& code = row.code;
  // Straight to text, since a table has many rows.
  return fmt::format(
      R"({{"burst":{},"guard":{},"wrap":{},"n":{},"k":{},"generator":"0x{:X}","cyclic":{},"best":{}{}}})",
      code.cell.burst, code.cell.guard(), code.cell.wrap, code.cell.length, code.data_bits(),
      code.generator, code.cyclic(), row.best,
      optimal ? fmt::format(R"(,"optimal":{})", *optimal) : "");
}

std::string json_of(const std::string& text) {
  return dump(text);
}

void write_data(std::ostream& out, const CheckReport& report, Format format) {
  Json object = {{"generator", to_hex(report.generator)},
                 {"n", report.length},
                 {"k", report.length - degree(report.generator)},
                 {"cyclic", report.cyclic},
                 {"burst", report.burst},
                 {"wrap", report.wrap}};
  if (report.claim) {
    object["claimed_burst"] = report.claim->burst;
    object["claimed_wrap"] = report.claim->wrap;
    object["holds"] = !report.collision;
  }
  if (report.collision) {
    object["collision"] = Json::array({report.collision->first, report.collision->second});
  } else if (report.claim) {
    const Json safety = json_of(report.trade.front());
    for (const char* key : {"correctable", "miscorrection", "detection_span"})
      object[key] = safety[key];
  }
  object["trade"] = Json::array();
  for (const Safety& safety : report.trade) object["trade"].push_back(json_of(safety));
  write(out, format, object, Json::array({object}),
        {"generator", "n", "k", "cyclic", "burst", "wrap", "claimed_burst", "claimed_wrap", "holds",
         "correctable", "miscorrection", "detection_span", "collision"});
}

void write_data(std::ostream& out, const Profile& profile, Format format) {
  const KnownCode* known = find_known_code(profile.generator);
  Json object = {{"generator", to_hex(profile.generator)},
                 {"degree", degree(profile.generator)},
                 {"period", whole_number(profile.period)},
                 {"factors", Json::array()},
                 {"name", known == nullptr ? Json() : Json(known->name)},
                 {"fire", nullptr},
                 {"reciprocal", to_hex(reversed(profile.generator))}};
  for (const Polynomial factor : profile.factors) object["factors"].push_back(to_hex(factor));
  if (profile.fire) {
    object["fire"] = {{"cycle", profile.fire->cycle},
                      {"factor", to_hex(profile.fire->factor)},
                      {"designed_burst", profile.fire->designed_burst}};
  }
  for (const auto& [name, text] : notations(profile.generator)) object["notations"][name] = text;
  object["reach"] = Json::array();
  for (const Reach& reach : profile.reach) {
    object["reach"].push_back(
        {{"burst", reach.burst}, {"n", reach.length}, {"exact", reach.exact}});
  }
  write(out, format, object, object["reach"],
        {"generator", "degree", "period", "burst", "n", "exact"});
}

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

void write_data(std::ostream& out, const Machine& machine, Format format) {
  Json object = json_of(machine);
  if (!machine.engine.empty())
    object.update({{"engine", machine.engine}, {"unused_gpus", machine.unused_gpus}});
  Json devices =
      Json::array({{{"device", "cpu"}, {"name", machine.processor}, {"units", machine.threads}}});
  for (const Gpu& gpu : machine.cuda.gpus) {
    devices.push_back({{"device", fmt::format("gpu {}", gpu.number)},
                       {"name", gpu.name},
                       {"units", gpu.multiprocessors}});
  }
  write(out, format, object, devices,
        {"device", "name", "units", "vector_targets", "cuda_runtime", "cuda_driver"});
}

void write_data(std::ostream& out, const std::vector<Trial>& self_test, Format format) {
  Json trials = Json::array();
  for (const Trial& trial : self_test) trials.push_back(json_of(trial));
  const bool passed = std::all_of(self_test.begin(), self_test.end(),
                                  [](const Trial& trial) { return trial.passed; });
  write(out, format, {{"passed", passed}, {"trials", trials}}, trials,
        {"engine", "passed", "seconds", "problem"});
}

void write_data(std::ostream& out, const BenchReport& report, Format format) {
  Json trials = Json::array();
  bool agree = true;
  for (const Throughput& work : report.works) {
    for (const Trial& trial : work.trials) {
      Json& item = trials.emplace_back(json_of(trial));
      item.update(
          {{"work", work.work},
           {"candidates", trial.candidates},
           {"candidates_per_second", trial.candidates_per_second},
           {"reference", work.trials.front().engine},
           {"ratio", trial.candidates_per_second / work.trials.front().candidates_per_second}});
      agree = agree && trial.passed;
    }
  }
  write(out, format, {{"machine", json_of(report.machine)}, {"agree", agree}, {"trials", trials}},
        trials,
        {"work", "engine", "passed", "seconds", "candidates_per_second", "reference", "ratio"});
}

void write_data(std::ostream& out, const WordReport& report, Format format) {
  Json object = {{"word", report.word}, {"message", report.message}};
  if (report.decoding)
    object.update(
        {{"status", name_of(report.decoding->status)}, {"exponents", report.decoding->exponents}});
  write(out, format, object, Json::array({object}), {"word", "message", "status", "exponents"});
}

}  // namespace burstcode
