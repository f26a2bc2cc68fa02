// Searches of one cell at one degree, and the proof that a code has no smaller rival.
#include "burstcode/search.h"

#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "burstcode/errors.h"
#include "burstcode/verifier.h"
#include "math/factoring.h"
#include "search/engine/session.h"

namespace burstcode {
namespace {

using OnCode = std::function<void(const Code&)>;

void validate(const SearchQuery& query) {
  validate(query.cell);
  const auto most = std::min<std::int64_t>(query.cyclic_only ? max_proof_degree : max_search_degree,
                                           query.cell.length - 1);
  if (query.check_bits < 1 || query.check_bits > most) {
    throw InputError(fmt::format("a {}search at length {} takes 1 to {} check bits, not {}",
                                 query.cyclic_only ? "cyclic " : "", query.cell.length, most,
                                 query.check_bits));
  }
}

/// Divisors of x^n + 1 are usually so few that the verifier can take each in turn.
bool try_divisors(const std::vector<std::uint64_t>& divisors, const Cell& cell, Aim aim,
                  const Session& session, const OnCode& found) {
  for (const std::uint64_t divisor : divisors) {
    if (session.stopped()) return false;
    // A cyclic code that corrects a burst corrects it round the end too, and this test is quicker.
    if (!holds({divisor, {cell.length, cell.burst, 1}}) || !holds({divisor, cell})) continue;
    found({divisor, cell});
    if (aim == Aim::smallest) break;
  }
  return true;
}

SearchResult run_search(const SearchQuery& query, Aim aim, const OnCode& each,
                        const SearchOptions& options) {
  validate(query);
  const Cell& cell = query.cell;
  Session session(
      fmt::format("search --n {} --k {} --burst {} --wrap {}{}{}", cell.length,
                  cell.length - query.check_bits, cell.burst, cell.wrap,
                  aim == Aim::every ? " --all" : "", query.cyclic_only ? " --cyclic" : ""),
      options);
  SearchResult result;
  const OnCode found = [&](const Code& code) {
    if (result.count++ == 0) result.code = code;
    if (each) each(code);
  };
  std::optional<std::string> reason = excluding_bound(cell, query.check_bits);
  std::optional<std::vector<std::uint64_t>> divisors;
  if (!reason && query.cyclic_only) divisors = cyclic_generators(cell.length, query.check_bits);
  if (reason) {
    result.complete = true;
  } else if (divisors) {
    result.complete = try_divisors(*divisors, cell, aim, session, found);
    reason =
        divisors->empty()
            ? fmt::format("x^{} + 1 has no divisor of degree {}", cell.length, query.check_bits)
            : fmt::format("all {} divisors of x^{} + 1 of degree {} were ruled out",
                          divisors->size(), cell.length, query.check_bits);
  } else {
    const PassResult pass = session.run({.burst = cell.burst,
                                         .degree = query.check_bits,
                                         .aim = aim,
                                         .cyclic_only = query.cyclic_only,
                                         .cells = {goal_of(cell)}},
                                        0, found);
    for (const Finding& finding : pass.findings) found(code_of(finding, cell.burst));
    result.complete = pass.complete;
    reason = exhausted(query.check_bits);
  }
  session.finish();
  if (result.complete && !result.code) result.reason = *reason;
  return result;
}

/// The burst, the degree and the detection span of a pass.
using RivalKey = std::tuple<int, int, int>;

/// A code times x + 1 is a code, so if the next degree down has none, no lower one has.
RivalKey rival_key(const Code& code, int detect) {
  return {code.cell.burst, code.check_bits() - 1, detect > code.cell.burst ? detect : 0};
}

/// The cells to try in each pass, as length and wrap.
using RivalPasses = std::map<RivalKey, std::set<std::pair<int, int>>>;

RivalPasses rival_passes(const std::vector<Code>& codes, const std::vector<int>& detects) {
  if (detects.size() != codes.size()) throw InputError("each code needs one detection span");
  RivalPasses passes;
  for (std::size_t index = 0; index < codes.size(); ++index) {
    const Code& code = codes[index];
    validate(code);
    const auto [burst, degree, detect] = rival_key(code, detects[index]);
    if (degree < least_check_bits(code.cell) || degree - burst < detect) continue;
    if (degree > max_proof_degree)
      throw InputError(
          fmt::format("a rival may have up to {} check bits, not {}", max_proof_degree, degree));
    passes[{burst, degree, detect}].emplace(code.cell.length, code.cell.wrap);
  }
  return passes;
}

}  // namespace

SearchResult search(const SearchQuery& query, const SearchOptions& options) {
  return run_search(query, Aim::smallest, {}, options);
}

SearchResult search_all(const SearchQuery& query, const OnCode& each,
                        const SearchOptions& options) {
  return run_search(query, Aim::every, each, options);
}

Rivals find_rivals(const std::vector<Code>& codes, const SearchOptions& options) {
  return find_detecting_rivals(codes, std::vector<int>(codes.size()), options);
}

Rivals find_detecting_rivals(const std::vector<Code>& codes, const std::vector<int>& detects,
                             const SearchOptions& options) {
  std::vector<PassSpec> specs;
  std::string listing;
  double work = 0;
  const auto work_of = [&](const PassSpec& spec) {
    return CostEstimate(options.method, spec.burst, spec.degree, spec.detect)
        .forecast(spec.cells, 0, false);
  };
  for (const auto& [key, cells] : rival_passes(codes, detects)) {
    const auto [burst, degree, detect] = key;
    PassSpec& spec = specs.emplace_back(
        PassSpec{.burst = burst, .degree = degree, .aim = Aim::smallest, .detect = detect});
    if (detect > 0) listing += fmt::format("detect {}:", detect);
    for (const auto& [length, wrap] : cells) {
      spec.cells.push_back({length, wrap});
      listing += fmt::format("{},{},{},{};", spec.burst, spec.degree, length, wrap);
    }
    work += work_of(spec);
  }
  Session session(
      fmt::format("verify --optimal (cells {:08x})",
                  crc32_z(0, reinterpret_cast<const Bytef*>(listing.data()), listing.size())),
      options);

  std::map<std::tuple<RivalKey, std::int64_t, int>, Code> better;
  Rivals rivals{{}, true};
  for (const PassSpec& spec : specs) {
    work -= work_of(spec);
    const PassResult result = session.run(spec, std::max(work, 0.0));
    for (const Finding& found : result.findings) {
      better[{{spec.burst, spec.degree, spec.detect}, found.cell.length, found.cell.wrap}] =
          code_of(found, spec.burst);
    }
    rivals.complete = result.complete;
    if (!result.complete) break;
  }
  session.finish();
  for (std::size_t index = 0; index < codes.size(); ++index) {
    const Code& code = codes[index];
    const auto found =
        better.find({rival_key(code, detects[index]), code.cell.length, code.cell.wrap});
    rivals.better.push_back(found == better.end() ? std::nullopt : std::optional(found->second));
  }
  return rivals;
}

}  // namespace burstcode
