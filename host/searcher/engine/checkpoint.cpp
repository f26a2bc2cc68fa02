// A checkpoint is a line with the version and a CRC-32, and then one JSON object.
#include "searcher/engine/checkpoint.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <utility>

#include "common/conditions.h"
#include "common/system/file_identity.h"
#include "common/system/json.h"
#include "common/system/limits.h"
#include "common/system/text.h"

namespace burstcode {
namespace {

constexpr std::string_view signature = "burstcode checkpoint ";
constexpr std::size_t max_bytes = std::size_t{256} << 20;

/// One that is past 64 bits is a string, since JSON readers would round such a number.
Json generator_json(Polynomial generator) {
  return generator >> 64 == 0 ? whole_number(generator) : Json(to_hex(generator));
}

Polynomial read_generator(const Json& value) {
  if (!value.is_string()) return value.get<std::uint64_t>();
  const auto text = value.get<std::string>();
  const std::size_t low_at = text.size() - 16;
  return (Polynomial{std::stoull(text.substr(0, low_at), nullptr, 16)} << 64) |
         std::stoull(text.substr(low_at), nullptr, 16);
}

std::string heading_for(int format, std::string_view body) {
  return fmt::format("{}{} {}\n", signature, format, checksum_of(body));
}

/// The findings are written one by one, since a tree of them would take ten times the memory.
void write_pass(JsonWriter& writer, const PassRecord& record) {
  writer.open('{', JsonWriter::compact);
  const Json spec = json_of(record.spec);
  for (const auto& member : spec.items()) writer.key(member.key()).value(member.value());
  writer.key("done").value(record.done);
  writer.key("found").open('[', JsonWriter::compact);
  for (const Finding& finding : record.findings) {
    Json row = {finding.goal.length, finding.goal.wrap, generator_json(finding.generator)};
    if (finding.ranked > 1) row.push_back(finding.ranked);
    writer.value(row);
  }
  writer.close();
  writer.close();
}

PassRecord read_pass(const Json& pass) {
  PassRecord record;
  record.spec = spec_from_json(pass);
  for (const Json& range : pass.at("done")) record.done[range.at(0)] = range.at(1);
  for (const Json& found : pass.at("found")) {
    record.findings.push_back({read_generator(found.at(2)), {found.at(0), found.at(1)}});
    if (found.size() > 3) record.findings.back().ranked = found.at(3);
  }
  return record;
}

/// The stored form of a job has two dashes before each parameter, and a message has backquotes.
std::string shown(std::string_view job) {
  std::string text;
  for (const std::string_view word : split(job, ' '))
    text.append(text.empty() ? "" : " ")
        .append(word.starts_with("--") ? marked(word.substr(2)) : word);
  return text;
}

void require_same_job(const std::string& saved, const std::string& asked) {
  if (saved != asked) {
    throw RunError(
        fmt::format("belongs to another job, '{}', and this is '{}'", shown(saved), shown(asked)));
  }
}

SavedJob parse(std::string_view bytes) {
  if (!bytes.starts_with(signature)) throw RunError("is damaged, or is not a burstcode checkpoint");
  const std::string_view version = bytes.substr(signature.size(), 2);
  if (version != "1 " && version != "2 " && version != "3 ")
    throw RunError("is damaged, or has a newer format than this release reads");
  const int format = version.front() - '0';
  const std::string_view body = bytes.substr(bytes.find('\n') + 1);
  if (!bytes.starts_with(heading_for(format, body)))
    throw RunError("is damaged: its checksum does not match");
  SavedJob saved;
  try {
    const Json root = Json::parse(body, [](int depth, Json::parse_event_t, Json&) {
      if (depth > 8) throw RunError("nested too deeply");
      return true;
    });
    saved.job = root.at("job");
    if (root.contains("done")) saved.done = root["done"].get<double>();
    if (saved.done && (*saved.done < 0 || *saved.done > 1))
      throw RunError("its share is not from 0 to 1");
    if (const auto code = root.find("answer"); code != root.end())
      saved.answer = {read_generator(code->at(3)), {code->at(0), code->at(1), code->at(2)}};
    for (const Json& pass : root.at("passes")) saved.passes.push_back(read_pass(pass));
  } catch (const std::exception& error) {
    throw RunError(fmt::format("is damaged ({})", error.what()));
  }
  saved.format = format;
  return saved;
}

bool is_possible(const PassSpec& spec) {
  validate(spec.conditions);
  for (const Goal goal : spec.goals) validate(Cell{goal.length, spec.burst, goal.wrap});
  const auto in_order = [](Goal left, Goal right) {
    return std::pair(left.length, left.wrap) < std::pair(right.length, right.wrap);
  };
  const SampleRange range = spec.sample.value_or(SampleRange{});
  return spec.degree <= max_degree && spec.burst <= std::min(spec.degree, max_search_burst) &&
         !spec.goals.empty() && std::ranges::is_sorted(spec.goals, in_order) &&
         spec.goals.front().length > spec.degree && spec.goals.back().length <= spec.max_n &&
         spec.max_n <= max_length &&
         (!spec.sample || (range.begin < range.end && range.end <= candidate_count(spec.degree)));
}

bool is_sound(const PassRecord& record, const ScanProgress& progress) try {
  const PassSpec& spec = record.spec;
  if (!is_possible(spec)) return false;
  for (const auto& [begin, end] : record.done) {
    // A pass that starts at index 0, and is stopped at once, saves an empty range.
    if (begin > end || end > candidate_count(spec.degree)) return false;
  }
  return std::ranges::all_of(record.findings, [&](const Finding& found) {
    return fills(spec, found.generator, found.goal, progress);
  });
} catch (const InputError&) {
  return false;
}

}  // namespace

PassRecord SavedJob::find(const PassSpec& spec) const {
  const auto found = std::ranges::find(passes, spec, &PassRecord::spec);
  return found != passes.end() ? *found : PassRecord{spec, {}, {}};
}

SavedJob read_saved_job(std::istream& file) {
  std::string bytes;
  char block[1 << 16];
  // Any other kind of file is refused after its first block, however long it is.
  do {
    file.read(block, sizeof block);
    bytes.append(block, file.gcount());
    if (bytes.size() > max_bytes) throw RunError("is too large to be a checkpoint");
  } while (file && bytes.starts_with(signature));
  if (file.bad()) throw RunError("cannot be read");
  return parse(bytes);
}

std::optional<SavedJob> saved_job(const SearchOptions& options) try {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(options.checkpoint, ignored)) return std::nullopt;
  std::ifstream file(options.checkpoint, std::ios::binary);
  return read_saved_job(file);
} catch (const RunError&) {
  return std::nullopt;
}

std::optional<double> share_saved(const std::string& path, const Job& job) try {
  std::ifstream file(path, std::ios::binary);
  if (!file) return std::nullopt;
  const SavedJob saved = read_saved_job(file);
  require_same_job(saved.job, job.text);
  for (const PassRecord& record : saved.passes) require_sound(record);
  return saved.done;
} catch (const RunError& error) {
  throw RunError("checkpoint " + path + " " + error.what());
}

void require_sound(const PassRecord& record, const ScanProgress& progress) {
  if (!is_sound(record, progress))
    throw RunError("is damaged: it holds a range or a generator that is wrong");
}

Checkpoint::Checkpoint(const std::string& path, const Job& job)
    : path_(path), file_(path, "checkpoint"), saved_{job.text}, resumed_(file_.exists()) {
  if (!resumed_) {
    saved_.done = 0;
    as_found_ = serialise();
    file_.replace(as_found_);
    return;
  }
  as_found_ = file_.read(max_bytes);
  try {
    saved_ = parse(as_found_);
    require_same_job(saved_.job, job.text);
  } catch (const RunError& why) {
    refuse(why);
  }
}

void Checkpoint::refuse(const RunError& why) const {
  throw RunError(
      fmt::format("checkpoint {} {}. It was left as it is; name another file to start afresh",
                  path_, why.what()));
}

std::string Checkpoint::serialise() const {
  JsonWriter writer;
  writer.open('{', JsonWriter::lines);
  writer.key("job").value(saved_.job);
  if (saved_.done) writer.key("done").value(*saved_.done);
  if (saved_.answer) {
    const auto& [generator, cell] = *saved_.answer;
    writer.key("answer").value({cell.length, cell.burst, cell.wrap, generator_json(generator)});
  }
  writer.key("passes").open('[', JsonWriter::lines);
  for (const PassRecord& record : saved_.passes) write_pass(writer, record);
  writer.close();
  writer.close();
  const std::string body = writer.take() + "\n";
  return heading_for(checkpoint_format, body) + body;
}

PassRecord Checkpoint::find(const PassSpec& spec, const ScanProgress& progress) const {
  PassRecord record = saved_.find(spec);
  try {
    if (!record.done.empty() || !record.findings.empty()) require_sound(record, progress);
  } catch (const RunError& why) {
    refuse(why);
  }
  return record;
}

void Checkpoint::set_share(double done) {
  saved_.done = std::min(done, nearly_done);
  saved_.answer.reset();
}

void Checkpoint::set_complete(const std::optional<Code>& answer) {
  saved_.done = 1;
  saved_.answer = answer;
}

void Checkpoint::update(PassRecord record) {
  std::erase_if(saved_.passes, [&](const PassRecord& known) { return known.spec == record.spec; });
  saved_.passes.push_back(std::move(record));
}

void Checkpoint::save() {
  file_.replace(serialise());
}

void Checkpoint::save_one_behind() {
  const std::string earlier = std::exchange(held_back_, serialise());
  if (!earlier.empty()) file_.replace(earlier);
}

std::string Checkpoint::undo_run() {
  try {
    file_.replace(as_found_);
  } catch (const RunError& error) {
    // A full disk still allows a new name, under which the same command will not resume it.
    const std::string file = followed_path(path_);
    const bool moved = std::rename(file.c_str(), (file + ".untrusted").c_str()) == 0;
    return fmt::format("Checkpoint {} holds this run's work, so do not resume from it ({}){}",
                       path_, error.what(), moved ? "; it is now " + file + ".untrusted" : "");
  }
  return fmt::format(
      "None of this run's work is kept in checkpoint {}{}", path_,
      resumed_ ? ". Delete that too if this GPU had a part in the earlier runs" : "");
}

}  // namespace burstcode
