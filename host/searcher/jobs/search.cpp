// Searches of one cell at one degree.
#include "burstcode/search.h"

#include <fmt/format.h>

#include <algorithm>

#include "common/system/limits.h"
#include "common/system/text.h"
#include "searcher/engine/session.h"
#include "searcher/jobs/parts.h"

namespace burstcode {
namespace {

SearchResult run_search(const SearchQuery& query, const Aim& aim, const OnCode& each,
                        const SearchOptions& options) {
  const Cell& cell = query.cell;
  const Conditions& conditions = query.conditions;
  validate(cell);
  validate(conditions);
  require_range(fmt::format("for this search, at length {}, the check bits", cell.length),
                query.check_bits, 1,
                std::min<std::int64_t>(most_check_bits(conditions), cell.length - 1));
  if (query.time_limit && !(*query.time_limit > 0))
    throw InputError("`time_limit` must be more than 0 seconds");
  const bool lists = &aim == &Aim::every;
  if (lists && (query.prefer.value_or(Prefer::smallest) != Prefer::smallest || query.time_limit))
    throw InputError("`all` lists every generator in order, and takes no `prefer` or `time_limit`");
  const Prefer prefer =
      preference_for(lists ? Prefer::smallest : query.prefer, query.effort, options);
  Job job{"search"};
  job.with("n", cell.length)
      .with("k", cell.length - query.check_bits)
      .with("burst", cell.burst)
      .with("wrap", cell.wrap);
  if (lists) job.with("all");
  Session session(job.with(conditions).with(prefer), options);
  if (query.time_limit) session.limit_time(*query.time_limit);
  SearchResult result;
  const OnCode found = [&](const Code& code) {
    if (result.count++ == 0) result.code = code;
    if (each) each(code);
  };
  PassResult pass{.findings = {}, .complete = true};
  const PassSpec spec{
      cell.burst, query.check_bits, &aim, {goal_of(cell)}, beyond_burst(conditions, cell.burst)};
  if (excluding_bound(cell, query.check_bits, conditions)) {
    if (prefer != Prefer::smallest) result.ranking = {.prefer = prefer, .all_ranked = true};
  } else if (prefer == Prefer::smallest) {
    pass = session.run(spec, found);
  } else {
    const Choice choice = choose(session, spec, prefer, query.effort);
    if (choice.code) found(*choice.code);
    result.ranking = choice.ranking;
    pass.divisors = choice.divisors;
    pass.complete =
        choice.is_none || (choice.code && !(choice.ranking.is_cut_short && session.stopped()));
  }
  for (const Finding& finding : pass.findings) found(code_of(finding, cell.burst));
  session.finish(lists ? std::nullopt : result.code);
  result.complete = pass.complete;
  result.out_of_time = !pass.complete && !session.stopped();
  if (result.complete && !result.code)
    result.reason = describe(Refutation{cell, query.check_bits, conditions, pass.divisors});
  return result;
}

}  // namespace

std::string describe(const Refutation& refutation) {
  const auto& [cell, degree, conditions, divisors, max_miscorrection] = refutation;
  if (const auto bound = excluding_bound(cell, degree, conditions)) return *bound;
  if (const double garbled = miscorrection_of(cell, degree); garbled > max_miscorrection) {
    return fmt::format("[{},{}] with burst {} would miscorrect {}", cell.length,
                       cell.length - degree, cell.burst, share(garbled, 4));
  }
  if (!divisors)
    return fmt::format("all {} generators of degree {} were ruled out", candidate_count(degree),
                       degree);
  if (*divisors == 0)
    return fmt::format("x^{} + 1 has no divisor of degree {}", cell.length, degree);
  return fmt::format("all {} divisors of x^{} + 1 of degree {} were ruled out", *divisors,
                     cell.length, degree);
}

SearchResult search(const SearchQuery& query, const SearchOptions& options) {
  return run_search(query, Aim::smallest, {}, options);
}

SearchResult search_all(const SearchQuery& query, const OnCode& each,
                        const SearchOptions& options) {
  return run_search(query, Aim::every, each, options);
}

}  // namespace burstcode
