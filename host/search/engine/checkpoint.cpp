// A checkpoint is a line with the version and a CRC-32, and then one JSON object.
#include "search/engine/checkpoint.h"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "burstcode/errors.h"
#include "system/argument_names.h"

namespace burstcode {
namespace {

using nlohmann::json;

constexpr std::string_view signature = "burstcode checkpoint ";
constexpr std::size_t max_bytes = std::size_t{256} << 20;

/// The oldest that holds the passes, so that earlier releases resume all that they could run.
int format_for(const std::vector<PassRecord>& passes) {
  int format = 1;
  for (const PassRecord& pass : passes) format = std::max(format, oldest_format_for(pass.spec));
  return format;
}

/// One that is past 64 bits is a string, since JSON readers would round such a number.
std::string generator_text(Polynomial generator) {
  return generator >> 64 == 0 ? fmt::format("{}", generator) : '"' + to_hex(generator) + '"';
}

Polynomial read_generator(const json& value) {
  if (!value.is_string()) return value.get<std::uint64_t>();
  const auto text = value.get<std::string>();
  const std::size_t low_at = text.size() - 16;
  return (Polynomial{std::stoull(text.substr(0, low_at), nullptr, 16)} << 64) |
         std::stoull(text.substr(low_at), nullptr, 16);
}

std::string heading_for(int format, std::string_view body) {
  const auto sum = crc32_z(0, reinterpret_cast<const Bytef*>(body.data()), body.size());
  return fmt::format("{}{} {:08x}\n", signature, format, sum);
}

/// Written straight to text: a tree of JSON values would take ten times the memory.
void append_pass(std::string& text, const PassRecord& record) {
  const auto list = [&text](const char* key, const auto& items, auto format) {
    text += fmt::format(",\"{}\":[", key);
    for (const auto& item : items) text += format(item) + ",";
    if (text.back() == ',') text.pop_back();
    text += ']';
  };
  // The record's own members join the spec's object, in place of its closing brace.
  text += to_json(record.spec);
  text.pop_back();
  list("done", record.done,
       [](const auto& range) { return fmt::format("[{},{}]", range.first, range.second); });
  list("found", record.findings, [](const Finding& found) {
    return fmt::format("[{},{},{}]", found.cell.length, found.cell.wrap,
                       generator_text(found.generator));
  });
  text += '}';
}

PassRecord read_pass(const json& pass) {
  PassRecord record;
  record.spec = spec_from_json(pass);
  for (const json& range : pass.at("done")) record.done[range.at(0)] = range.at(1);
  for (const json& found : pass.at("found")) {
    record.findings.push_back({read_generator(found.at(2)), {found.at(0), found.at(1)}});
  }
  return record;
}

/// A job is stored as a command line, whose dashes would mean nothing to another caller.
std::string shown(std::string job) {
  if (current_caller() == Caller::command_line) return job;
  for (std::size_t at = 0; (at = job.find(" --", at)) != std::string::npos;)
    job.replace(at, 3, ", ");
  return job;
}

bool is_sound(const PassRecord& record) {
  const PassSpec& spec = record.spec;
  for (const auto& [begin, end] : record.done) {
    if (begin >= end || end > candidate_count(spec.degree)) return false;
  }
  return std::all_of(record.findings.begin(), record.findings.end(), [&](const Finding& found) {
    try {
      return fills(spec, found.generator, found.cell);
    } catch (const InputError&) {
      return false;
    }
  });
}

}  // namespace

Checkpoint::Checkpoint(const std::string& path, std::string job)
    : path_(path), job_(std::move(job)), file_(path, "checkpoint") {
  resumed_ = file_.exists();
  if (resumed_) {
    load(file_.read(max_bytes));
  } else {
    save();
  }
}

void Checkpoint::refuse(const std::string& why) const {
  throw RunError(fmt::format(
      "checkpoint {} {}. It was left as it is; name another file to start afresh", path_, why));
}

void Checkpoint::load(const std::string& bytes) {
  if (!bytes.starts_with(signature)) refuse("is damaged, or is not a burstcode checkpoint");
  constexpr const char* unknown_format =
      "is damaged, or has a newer format than this release reads";
  const std::string_view version = std::string_view(bytes).substr(signature.size(), 2);
  if (version != "1 " && version != "2 ") refuse(unknown_format);
  const int format = version.front() - '0';
  const std::string_view body = std::string_view(bytes).substr(bytes.find('\n') + 1);
  if (!bytes.starts_with(heading_for(format, body)))
    refuse("is damaged: its checksum does not match");
  std::string job;
  try {
    const json root = json::parse(body, [](int depth, json::parse_event_t, json&) {
      if (depth > 8) throw RunError("nested too deeply");
      return true;
    });
    job = root.at("job");
    for (const json& pass : root.at("passes")) passes_.push_back(read_pass(pass));
  } catch (const std::exception& error) {
    refuse(fmt::format("is damaged ({})", error.what()));
  }
  if (format != format_for(passes_)) refuse(unknown_format);
  if (job != job_)
    refuse(fmt::format("belongs to another job, '{}', and this is '{}'", shown(job), shown(job_)));
}

std::string Checkpoint::serialise() const {
  std::string body = fmt::format(R"({{"job":{},"passes":[)", json(job_).dump());
  for (const PassRecord& record : passes_) {
    body += &record == passes_.data() ? "\n" : ",\n";
    append_pass(body, record);
  }
  body += "\n]}\n";
  return heading_for(format_for(passes_), body) + body;
}

PassRecord Checkpoint::find(const PassSpec& spec) const {
  for (const PassRecord& record : passes_) {
    if (record.spec != spec) continue;
    if (!is_sound(record)) refuse("is damaged: it holds a range or a generator that is wrong");
    return record;
  }
  return {spec, {}, {}};
}

void Checkpoint::update(PassRecord record) {
  std::erase_if(passes_, [&](const PassRecord& known) { return known.spec == record.spec; });
  passes_.push_back(std::move(record));
}

void Checkpoint::save() {
  file_.replace(serialise());
}

}  // namespace burstcode
