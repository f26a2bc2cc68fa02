// `design`: given two of length, check bits and burst, the best third.

#include <chrono>
#include <utility>

#include "burstcode/design.h"
#include "cli/commands/all.h"
#include "cli/commands/shared/polynomial.h"
#include "cli/commands/shared/searching.h"
#include "cli/commands/shared/sizes.h"
#include "formats/write/reports.h"
#include "tools/design/steps.h"

namespace burstcode::commands {
namespace {

/// Tells of each better code, once the design has run for long enough to keep its user waiting.
class BestSoFar {
 public:
  explicit BestSoFar(const Call& call) : call_(call) {}

  void take(const Code& code) {
    held_ = "best so far: " + describe(code);
    tell_if_due();
    if (!held_.empty()) call_.note(Severity::detail, held_);
  }

  void tell_if_due() {
    if (!held_.empty() && std::chrono::steady_clock::now() - start_ >= std::chrono::seconds(1))
      call_.note(Severity::info, std::exchange(held_, {}));
  }

 private:
  const Call& call_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::string held_;
};

Ending print_design(const Call& call, const DesignQuery& query, SearchOptions options) {
  BestSoFar best(call);
  options.on_progress = [&best, show = options.on_progress](const Progress& progress) {
    if (show) show(progress);
    best.tell_if_due();
  };
  const DesignResult result =
      design(query, options, [&best](const Code& code) { best.take(code); });
  write_design(call.output(), result, call.format(), call.spell(verdict_of(result)));
  note_verdict(call, verdict_of(result));
  if (result.safety && result.safety->miscorrection > query.max_miscorrection.value_or(1)) {
    call.error(
        "this code is over `--max-miscorrection`, since `--guard` or all three sizes fix its size");
    return {Ending::no};
  }
  if (result.out_of_time && !result.code) {
    call.error(query.time_limit
                   ? "no code was found within `--time-limit`"
                   : "no code was found within the usual count of work; `--prove` goes on");
    return {.status = Ending::failed, .whole = false};
  }
  return end_search(call, result.complete, result.code ? Ending::done : Ending::no);
}

DesignQuery read_design_query(const Call& call) {
  DesignQuery query;
  const Sizes given = read_sizes(call);
  // Only what was given is passed on, since a checkpoint names its job as it was asked.
  if (call.has("--n")) query.length = given.length;
  if (!call.has("--n")) query.data_bits = given.data_bits;
  query.check_bits = given.check_bits;
  if (call.has("--burst")) query.burst = call.number("--burst", {1, max_length});
  require_burst(query);
  if (call.has("--guard")) query.guard = call.bits("--guard", any_guard);
  query.conditions = read_conditions(call);
  query.prefer = read_preference(call);
  query.time_limit = read_time_limit(call);
  query.compute = call.has("--compute");
  query.effort = call.number("--effort", {1, max_effort}, 1);
  if (call.has("--max-miscorrection"))
    query.max_miscorrection = call.probability("--max-miscorrection");
  query.prove = call.has("--prove");
  query.reflect = call.has("--reflect");
  const bool gives_one_size = (query.length || query.data_bits) != query.check_bits.has_value();
  if (!query.burst && gives_one_size && implies_burst(query.conditions)) query.burst = 1;
  query.wrap = call.number("--wrap", {1, query.burst.value_or(max_search_burst)}, 1);
  return query;
}

Ending run_design(Call& call) {
  const DesignQuery query = read_design_query(call);
  return run_searching(
      call, "design", [&](const SearchOptions& options) { design(query, options); },
      [&](const SearchOptions& options) { return print_design(call, query, options); });
}

}  // namespace

Command design_command() {
  return {.name = "design",
          .summary = "Given two of length, check bits and burst, find the best third",
          .options = join(
              {block_options(),
               {check_bits_option,
                burst_option,
                wrap_option,
                {"--guard", "G", "With --burst alone: the highest rate whose guard is at most G"},
                max_miscorrection_option,
                reflect_option,
                prefer_option,
                ranking_effort_option,
                flag("--prove", "Go on until the size is proved, however long that takes"),
                time_limit_option,
                flag("--compute", "Search afresh, even for what the catalogue holds"),
                table_format},
               condition_options(),
               searching_options()}),
          .examples = {"design --data-bytes 64 --burst 6 --reflect",
                       "design --n 255 --check-bits 24", "design --burst 6 --check-bits 24",
                       "design --data-bytes 256 --check-bits 32 --burst 11",
                       "design --check-bits 12 --distance 6 --max-miscorrection 1",
                       "design --n 255 --burst 5 --detect 10", "design --burst 5 --guard 48"},
          .run = run_design};
}

}  // namespace burstcode::commands
