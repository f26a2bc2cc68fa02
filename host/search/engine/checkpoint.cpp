// A checkpoint is a line with the version and a CRC-32, and then one JSON object.
#include "search/engine/checkpoint.h"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "burstcode/errors.h"
#include "math/span_scan.h"

namespace burstcode {
namespace {

using nlohmann::json;

constexpr std::string_view signature = "burstcode checkpoint ";
constexpr std::size_t max_bytes = std::size_t{256} << 20;
constexpr std::array<std::string_view, 3> aim_names = {"smallest", "every", "longest"};

/// The oldest that holds the passes, so that earlier releases resume all that they could run.
int format_for(const std::vector<PassRecord>& passes) {
  return std::ranges::any_of(passes,
                             [](const PassRecord& pass) {
                               return pass.spec.degree > max_narrow_degree || pass.spec.detect != 0;
                             })
             ? 2
             : 1;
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
  const PassSpec& spec = record.spec;
  text += fmt::format(R"({{"burst":{},"degree":{},"aim":"{}","cyclic":{})", spec.burst, spec.degree,
                      aim_names.at(static_cast<std::size_t>(spec.aim)), spec.cyclic_only);
  if (spec.detect != 0) text += fmt::format(R"(,"detect":{})", spec.detect);
  list("cells", spec.cells,
       [](Goal cell) { return fmt::format("[{},{}]", cell.length, cell.wrap); });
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
  const auto* aim =
      std::find(aim_names.begin(), aim_names.end(), pass.at("aim").get<std::string>());
  record.spec = {pass.at("burst"),
                 pass.at("degree"),
                 static_cast<Aim>(aim - aim_names.begin()),
                 pass.at("cyclic"),
                 {},
                 pass.value("detect", 0)};
  if (aim == aim_names.end()) throw RunError("unknown aim");
  for (const json& cell : pass.at("cells")) record.spec.cells.push_back({cell.at(0), cell.at(1)});
  for (const json& range : pass.at("done")) record.done[range.at(0)] = range.at(1);
  for (const json& found : pass.at("found")) {
    record.findings.push_back({read_generator(found.at(2)), {found.at(0), found.at(1)}});
  }
  return record;
}

bool is_sound(const PassRecord& record) {
  const PassSpec& spec = record.spec;
  for (const auto& [begin, end] : record.done) {
    if (begin >= end || end > candidate_count(spec.degree)) return false;
  }
  return std::all_of(record.findings.begin(), record.findings.end(), [&](const Finding& found) {
    const Code code{found.generator, {found.cell.length, spec.burst, found.cell.wrap}};
    try {
      return code.check_bits() == spec.degree && holds_and_detects(code, spec.detect) &&
             (!spec.cyclic_only || code.cyclic());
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
  if (job != job_) refuse(fmt::format("belongs to another job, '{}', and this is '{}'", job, job_));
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
