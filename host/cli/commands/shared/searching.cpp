#include "cli/commands/shared/searching.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "common/conditions.h"
#include "common/system/text.h"
#include "formats/read/quantity.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

constexpr Option backend_option =
    choice("--backend", "auto|cpu|cuda",
           "Where to search (default: every GPU and the spare cores, if the job is large)");
constexpr Option method_option = choice(
    "--method", "lattice|gray", "The filter; gray is the paper's, and slow (default: lattice)");
constexpr Option target_option = choice("--target", "avx512|avx2|neon|portable",
                                        "The CPU's vector target (default: the fastest)");

std::vector<int> read_devices(const std::string& text) {
  const std::string name = "`--devices`";
  std::vector<int> devices;
  for (const std::string_view number : split(text, ',')) {
    devices.push_back(static_cast<int>(read_number("each of " + name, number, {0, 255})));
    if (std::ranges::count(devices, devices.back()) > 1)
      throw InputError(fmt::format("{} has GPU {} twice", name, devices.back()));
  }
  return devices;
}

}  // namespace

Options searching_options() {
  return {backend_option,
          method_option,
          threads_option,
          target_option,
          {"--devices", "LIST", "The GPUs to use, such as 0,1 (default: all)"},
          {"--checkpoint", "FILE", "Save to this file as the search goes, and resume from it",
           Option::Kind::checkpoint},
          flag("--dry-run", "Only say how long the whole job would take on this machine"),
          {"--record", "FILE", "Also write what a paper would cite about the run, as JSON",
           Option::Kind::result_file}};
}

Options condition_options() {
  return {flag("--cyclic", "Only divisors of x^n + 1"),
          {"--detect", "D", "Only codes that never take a burst of up to D bits for another"},
          {"--distance", "D", "Only codes with a Hamming distance of at least D"},
          {"--detect-errors", "T",
           "Only codes that never miscorrect or miss an error of up to T bits"}};
}

std::optional<Prefer> read_preference(const Call& call) {
  if (!call.has(prefer_option.name)) return std::nullopt;
  const std::string word = call.chosen(prefer_option);
  return word == "safest"     ? Prefer::safest
         : word == "sparsest" ? Prefer::sparsest
                              : Prefer::smallest;
}

std::optional<double> read_time_limit(const Call& call) {
  if (!call.has("--time-limit")) return std::nullopt;
  return read_seconds("`--time-limit`", call.text("--time-limit"));
}

Conditions read_conditions(const Call& call) {
  Conditions conditions;
  for (const Condition& condition : all_conditions()) {
    const std::string option = option_for(condition.name);
    condition.set(conditions, condition.is_flag() ? int{call.has(option)}
                                                  : call.number(option, {1, condition.most}));
  }
  return conditions;
}

SearchOptions read_search_options(const Call& call) {
  SearchOptions options;
  options.on_note = [&call](Severity severity, const std::string& text) {
    call.note(severity, text);
  };
  const std::string backend = call.chosen(backend_option);
  if (backend == "cpu") options.backend = Backend::cpu;
  if (backend == "cuda") options.backend = Backend::cuda;
  if (call.chosen(method_option) == "gray") options.method = Method::gray;
  options.threads = call.number("--threads", {1, max_threads});
  options.vector_target = call.chosen(target_option);
  if (call.has("--devices")) options.devices = read_devices(call.text("--devices"));
  if (call.has("--devices") && options.backend == Backend::cpu) {
    throw InputError("`--devices` names GPUs, but `--backend` is cpu");
  }
  options.checkpoint = call.text("--checkpoint");
  if (call.has("--checkpoint") && options.checkpoint.empty())
    throw InputError("`--checkpoint` needs a file name");
  return options;
}

Ending end_search(const Call& call, bool complete, Ending::Status status) {
  if (complete) return {status};
  call.remark(Severity::warning,
              call.has("--checkpoint")
                  ? "stopped"
                  : "stopped; with `--checkpoint = FILE`, a run that is stopped can go on later");
  return stopped_ending();
}

void note_verdict(const Call& call, const std::string& verdict) {
  call.set_verdict(verdict);
  call.output().flush();
  if (call.format() == Format::csv && !verdict.empty()) call.remark(Severity::info, verdict);
}

Ending print_table(const Call& call, const std::function<Table(Range, Range)>& make_table) {
  const Range bursts = call.range("--burst", any_table_burst);
  const Range guards = call.range("--guard", any_guard);
  SideFile plot = plot_file(call);
  const Table table = make_table(bursts, guards);
  write_table(call.output(), table, call.format());
  call.set_verdict(fmt::format("{} {} codes are optimal.",
                               table.complete ? "All" : "It was stopped, and its first",
                               table.rows.size()));
  call.output().flush();
  if (const std::string beaten = beaten_guards_in(table); !beaten.empty())
    call.note(Severity::info, beaten);
  const bool drawn = plot.fill(table.complete, [&](std::ostream& out) { write_plot(out, table); });
  return end_search(call, table.complete, drawn ? Ending::done : Ending::failed);
}

}  // namespace burstcode::commands
