// The least burst that serves a frame. A burst's failure depends a little on its check bits, which
// only a search can give. So each burst is first tried with the fewest that the bounds allow.
#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>

#include "burstcode/errors.h"
#include "common/system/limits.h"
#include "tools/channel/blocks.h"
#include "tools/channel/reed_solomon_rating.h"

namespace burstcode {
namespace {

class FrameJudge {
 public:
  /// The trace may be null. `fits` says whether the channel stands for it at other bursts.
  FrameJudge(const Channel& channel, const Trace* trace, bool fits, const FrameQuery& query)
      : channel_(channel), trace_(trace), fits_(fits), query_(query) {}

  [[nodiscard]] Cell cell_of(int burst, int check_bits) const {
    return {query_.data_bits + check_bits, burst, 1};
  }

  /// The fitted channel sees rates that are too low for a trace to show. It is set aside where the
  /// trace contradicts it, and also if it fits badly elsewhere and the trace is long enough.
  bool trace_decides(const Cell& cell) {
    if (trace_ == nullptr) return false;
    const Tally tally = tally_at(cell);
    return compare(channel_, cell, tally).differs ||
           (!fits_ && Tally{tally.blocks, 0}.rate().high <= query_.most_failure);
  }

  /// No code is chosen that would have failed too often in the trace itself.
  double failure_at(const Cell& cell) {
    const double measured = trace_ == nullptr ? 0 : tally_at(cell).rate().value;
    return trace_decides(cell) ? measured : std::max(measured, failure(channel_, cell));
  }

  bool serves(const Cell& cell) { return failure_at(cell) <= query_.most_failure; }

  bool may_serve(Cell cell) {
    if (trace_ == nullptr) return serves(cell);
    // Other check bits move the ends of the blocks, which changes the count by chance.
    const Tally tally = tally_at(cell);
    if (tally.rate().low > 1.2 * query_.most_failure && tally.failed > 10) return false;
    constexpr int likely_excess = 16;
    const std::int64_t longest =
        std::min({cell.length + likely_excess, trace_->bits(), max_length});
    for (; cell.length <= longest; ++cell.length) {
      if (serves(cell)) return true;
    }
    return false;
  }

 private:
  Tally tally_at(const Cell& cell) {
    std::vector<Tally>& tallies = tallies_[cell.length];
    if (tallies.empty()) tallies = tallies_by_burst(*trace_, cell.length);
    return tallies[cell.burst];
  }

  Channel channel_;
  const Trace* trace_;
  bool fits_;
  FrameQuery query_;
  std::map<std::int64_t, std::vector<Tally>> tallies_;  ///< By the block's length.
};

DesignResult design_for(const FrameQuery& frame, int burst, std::optional<int> check_bits,
                        const SearchOptions& options) {
  DesignQuery query;
  query.data_bits = frame.data_bits;
  query.check_bits = check_bits;
  query.burst = burst;
  query.time_limit = frame.time_limit;
  query.prefer = Prefer::safest;
  query.max_miscorrection = frame.max_miscorrection;
  query.reflect = frame.reflect;
  DesignResult result = design(query, options);
  if (result.complete && !result.code) {
    throw RunError(fmt::format("burst {} would serve, but no code for it was found: {}", burst,
                               result.reason));
  }
  return result;
}

/// The design that meets `max_silent`, where that with one check bit fewer does not. Each try takes
/// seconds, so the strides double until one meets it, and then halve.
DesignResult with_spare_bits(const Code& too_silent, const FrameQuery& frame,
                             const std::function<double(const Code&)>& silent_high,
                             const SearchOptions& options) {
  int failing = too_silent.check_bits();
  int meeting = max_degree + 1;
  DesignResult best;
  double least = 1;
  for (int stride = 1; failing + 1 < meeting; stride *= 2) {
    const int check_bits =
        best.code ? (failing + meeting) / 2 : std::min(failing + stride, max_degree);
    DesignResult tried = design_for(frame, too_silent.cell.burst, check_bits, options);
    if (!tried.complete || !tried.code) return tried;
    const double high = silent_high(*tried.code);
    least = std::min(least, high);
    (high <= frame.max_silent ? meeting : failing) = check_bits;
    if (high <= frame.max_silent) best = std::move(tried);
  }
  if (best.code) return best;
  throw RunError(fmt::format(
      "no code of up to {} check bits could be shown to meet `max_silent`: the samples bound the "
      "chance by {:.2g} at best. A larger `effort` takes more of them",
      max_degree, least));
}

}  // namespace

ChannelReport Link::choose_for_frame(const FrameQuery& query, const SearchOptions& options) const {
  require_range("`data_bits`", query.data_bits, 1, max_length - max_degree);
  require_probability("`most_failure`", query.most_failure);
  require_probability("`max_silent`", query.max_silent);
  require_max_miscorrection(query.max_miscorrection);
  const Trace* const trace = trace_ ? &*trace_ : nullptr;
  // The check bits are not known yet, and a few more or less make no difference to this.
  const bool fits = trace == nullptr ||
                    std::ranges::none_of(compare_bursts(channel_, *trace, query.data_bits + 32),
                                         &Comparison::differs);
  FrameJudge judge(channel_, trace, fits, query);
  bool shorter_may_serve = false;
  const auto finished = [&](ChannelReport report) {
    report.shorter_burst_may_serve = shorter_may_serve;
    report.data_bits = query.data_bits;
    report.most_failure = query.most_failure;
    report.max_miscorrection = query.max_miscorrection;
    report.max_silent = query.max_silent;
    report.trace_decided = report.cell && judge.trace_decides(*report.cell);
    return report;
  };

  std::optional<Cell> nearest;
  for (int burst = 1; burst <= max_search_burst; ++burst) {
    if (on_fraction_) on_fraction_(static_cast<double>(burst) / (max_search_burst + 1));
    int check_bits = 2 * burst;
    while (check_bits < least_check_bits(judge.cell_of(burst, check_bits))) ++check_bits;
    while (check_bits < max_degree &&
           miscorrection_of(judge.cell_of(burst, check_bits), check_bits) > query.max_miscorrection)
      ++check_bits;
    Cell cell = judge.cell_of(burst, check_bits);
    if (trace != nullptr && trace->errors() == 0 &&
        tally_of(*trace, cell).rate().high > query.most_failure) {
      throw InputError(fmt::format(
          "the trace has no wrong bit to fit, and is too short to show a failure as low as {:g}",
          query.most_failure));
    }
    if (judge.may_serve(cell)) {
      DesignResult designed = design_for(query, burst, {}, options);
      const auto serves = [&] {
        return designed.complete && judge.serves(designed.code.value().cell);
      };
      ChannelReport report;
      if (serves()) report = judge_code(designed.code.value(), query.effort);
      if (report.silent && report.silent->high > query.max_silent) {
        const auto silent_high = [&](const Code& code) {
          return silent_chance(channel_, code, query.effort, on_fraction_).high;
        };
        designed = with_spare_bits(designed.code.value(), query, silent_high, options);
        report = serves() ? judge_code(designed.code.value(), query.effort) : ChannelReport();
      }
      if (!designed.complete) {
        report.complete = false;
        return finished(report);
      }
      const Code code = designed.code.value();
      if (report.code) {
        if (report.trace)
          require_grounds(*report.trace, report.measured.value(), query.most_failure);
        report.codes = {{{code, true}, report.failure, uncoded_failure(channel_, query.data_bits)}};
        report.design = designed;
        report.model = designed.model;
        return finished(report);
      }
      cell = code.cell;
      for (auto fewer = static_cast<int>(designed.bound.value_or(code.check_bits()));
           fewer < code.check_bits(); ++fewer)
        shorter_may_serve = shorter_may_serve || judge.serves(judge.cell_of(burst, fewer));
    }
    if (!nearest || judge.failure_at(cell) < judge.failure_at(*nearest)) nearest = cell;
  }
  ChannelReport report = finished(judge_cell(nearest.value()));
  report.reed_solomon = best_reed_solomon(channel_, trace, !fits, query.data_bits,
                                          static_cast<int>(nearest->length - query.data_bits));
  return report;
}

}  // namespace burstcode
