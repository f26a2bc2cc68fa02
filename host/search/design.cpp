// Each kind of design starts from an easy code and improves on it, so that stopping early still
// leaves one. The last step is the exhaustion that proves it best.
#include "burstcode/design.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "math/detection.h"
#include "math/span_scan.h"
#include "search/design_head_start.h"
#include "search/design_steps.h"
#include "search/engine/session.h"
#include "search/table_shape.h"
#include "system/argument_names.h"
#include "system/text.h"

namespace burstcode {
namespace {

constexpr double work_a_core_second = 1e9;
constexpr double out_of_reach = 86'400 * work_a_core_second;

class Designer {
 public:
  Designer(const DesignQuery& query, const SearchOptions& options,
           const std::function<void(const Code&)>& on_improvement)
      : query_(query),
        steps_(query, options.method),
        method_(options.method),
        on_improvement_(on_improvement),
        session_(steps_.job(), options) {
    if (query.time_limit) session_.limit_time(*query.time_limit);
    session_.consult([this](const PassSpec& spec) { return steps_.from_catalogue(spec); });
  }

  DesignResult run() {
    const int burst = query_.burst.value_or(0);
    if (query_.guard) {
      highest_rate(burst, *query_.guard);
    } else if (!query_.check_bits) {
      fewest_check_bits(burst);
    } else if (!query_.burst) {
      longest_burst(*query_.check_bits);
    } else {
      longest_block({burst, *query_.check_bits});
    }
    session_.finish();
    if (cut_short_ && (!result_.code || (leader_ && beats(*leader_, *result_.code))))
      result_.code = leader_;
    result_.detect = query_.detect;
    result_.from_catalogue |= session_.consulted();
    result_.complete = !cut_short_ || !session_.stopped();
    result_.out_of_time = cut_short_ && result_.complete;
    result_.optimal = !cut_short_ && result_.code && !at_limit_;
    if (query_.detect > 0)
      result_.reason = fmt::format("for codes that must detect bursts of {} bits, {}",
                                   query_.detect, result_.reason);
    if (!result_.complete) result_.reason = "the search was stopped";
    if (result_.code) describe(*result_.code);
    return result_;
  }

 private:
  /// By whichever figure is sought. Of two equal rates, the shorter block is better.
  [[nodiscard]] bool beats(const Code& code, const Code& other) const {
    if (query_.guard) {
      return has_higher_rate(code, other) ||
             (!has_higher_rate(other, code) && code.cell.length < other.cell.length);
    }
    if (!query_.check_bits) return code.check_bits() < other.check_bits();
    return query_.burst ? code.cell.length > other.cell.length : code.cell.burst > other.cell.burst;
  }

  void announce(const Code& code) {
    if (leader_ && !beats(code, *leader_)) return;
    leader_ = code;
    if (on_improvement_) on_improvement_(code);
  }

  void improve(const Code& code) {
    result_.code = code;
    announce(code);
  }

  /// Their codes count only if the design is cut short.
  void take_head_start(const std::vector<PassSpec>& passes) {
    for (const PassSpec& spec : passes) {
      const PassResult pass = session_.run(spec);
      if (!pass.findings.empty()) announce(code_of(pass.findings.front(), spec.burst));
      if (!pass.complete) return;
    }
  }

  /// Whether the time limit might come before a step has found its code.
  [[nodiscard]] bool is_pressed(Step step) const {
    return steps_.work_at(step) > session_.seconds_left() * work_a_core_second / 100;
  }

  void describe(const Code& code) {
    // The span of the longest blocks takes seconds to find, so it too must end soon after the
    // limit.
    constexpr double seconds_over = 0.5;
    int span = std::max(code.cell.burst, query_.detect);
    try {
      span = detection_span(code, max_degree, ScanProgress::cancelled_if([this] {
                              return session_.seconds_left() < -seconds_over;
                            }));
    } catch (const ScanCancelled&) {
      result_.detection_span_exact = false;
    }
    result_.safety = safety_with(code, span);
    const std::int64_t bits =
        query_.data_bits.value_or(query_.guard ? *query_.guard + 1 : code.cell.length);
    result_.fire = fire_code(bits, query_.data_bits.has_value(), code.cell.burst, query_.detect);
  }

  void warn_if_out_of_reach(double work) const {
    if (query_.time_limit || work < out_of_reach) return;
    session_.note(Severity::warning,
                  fmt::format("the proof would take one core about {}. With {} you get the best "
                              "code that is found by then; so does {}",
                              duration(work / work_a_core_second), argument("--time-limit"),
                              current_caller() == Caller::cpp ? "a stop" : "Ctrl-C"));
  }

  /// The work of ever harder steps, up to the first that probably has no code.
  [[nodiscard]] double work_from(Step step, Step change) const {
    double work = 0;
    for (; !steps_.bound_against(step);
         step = {step.burst + change.burst, step.check_bits + change.check_bits}) {
      work += steps_.work_at(step);
      if (!steps_.cost_at(step).likely_filled(goal_of(steps_.cell_at(step)))) break;
    }
    return work;
  }

  /// Takes the smallest such code as the best so far, or else says in `why_not` why it has none.
  bool attempt(Step step, std::string& why_not) {
    if (const auto bound = steps_.bound_against(step)) {
      why_not = *bound;
      return false;
    }
    const PassResult pass = session_.run(steps_.pass_at(step, Aim::smallest));
    cut_short_ = !pass.complete;
    if (!pass.findings.empty()) {
      improve(code_of(pass.findings.front(), step.burst));
      return true;
    }
    why_not = cut_short_ ? outlook(step, pass) : exhausted(step.check_bits);
    return false;
  }

  /// What is not proved about a step that ran out of time.
  std::string outlook(Step step, const PassResult& pass) {
    const bool likely = steps_.cost_at(step).likely_filled(goal_of(steps_.cell_at(step)));
    std::string text =
        fmt::format("a code for burst {} with {} check bits {}", step.burst, step.check_bits,
                    likely ? "probably exists" : "is unlikely, but not ruled out");
    if (pass.work_a_second <= 0) return text;
    const double seconds = steps_.work_at(step) / pass.work_a_second;
    result_.seconds_for_better = seconds;
    return fmt::format("{}, and {} would take about {} here", text,
                       likely ? "finding one" : "the proof", duration(seconds));
  }

  /// Names the limit that allows only `most` check bits, which are too few.
  [[nodiscard]] std::string past_limit(int most, const std::string& why_not) const {
    if (most == steps_.most_check_bits())
      return fmt::format("this needs more than the limit of {} check bits: {}", most, why_not);
    return fmt::format(
        "the limit of {} bits on a block leaves room for {} check bits beside the data, and this "
        "needs more: {}",
        max_length, most, why_not);
  }

  void fewest_check_bits(int burst) {
    const int most = static_cast<int>(std::min<std::int64_t>(
        steps_.most_check_bits(),
        query_.length ? *query_.length - 1 : max_length - query_.data_bits.value_or(0)));
    int least = 1;
    while (least <= most && steps_.bound_against({burst, least})) ++least;
    if (least > most && (!query_.length || most < *query_.length - 1))
      throw InputError(past_limit(most, steps_.bound_against({burst, most}).value_or("")));
    int start = std::min(least, most);
    while (start < most && !steps_.is_easy({burst, start}) &&
           steps_.catalogue_has({burst, start}) != true)
      ++start;
    warn_if_out_of_reach(work_from({burst, start}, {0, -1}));
    if (is_pressed({burst, start})) take_head_start(easy_degrees(steps_, burst, most, 0));

    std::string why_not;
    int degree = start;
    while (!attempt({burst, degree}, why_not) && !cut_short_) {
      if (++degree <= most) continue;
      if (query_.length != most + 1) throw RunError(past_limit(most, why_not));
      result_.reason = why_not + ", and the block has no room";
      return;
    }
    // At a fixed length, a degree with no code settles all below it. With fixed data bits it does
    // not, since the block shrinks with the degree.
    bool settled = degree > start && query_.length;
    result_.reason = why_not;
    for (degree = start - 1; degree >= least - 1 && !settled && !cut_short_; --degree) {
      if (attempt({burst, degree}, why_not)) continue;
      if (cut_short_ || (result_.code && degree == result_.code->check_bits() - 1))
        result_.reason = why_not;
      settled = query_.length.has_value();
    }
    for (; cut_short_ && least < most && steps_.catalogue_has({burst, least}) == false; ++least)
      result_.from_catalogue = true;
    result_.bound = cut_short_ || !result_.code ? least : result_.code->check_bits();
    result_.reason = cut_short_
                         ? fmt::format("{}. It is proved only that fewer than {} are impossible",
                                       result_.reason, least)
                         : "fewer check bits are impossible: " + result_.reason;
  }

  void longest_burst(int check_bits) {
    int most = query_.wrap - 1;
    while (!steps_.bound_against({most + 1, check_bits})) ++most;
    int easy = std::max(most, query_.wrap);
    while (easy > query_.wrap && !steps_.is_easy({easy, check_bits})) --easy;
    warn_if_out_of_reach(work_from({easy, check_bits}, {1, 0}));
    if (is_pressed({easy, check_bits}))
      take_head_start(easy_burst(steps_, check_bits, query_.wrap));

    // In a long block each code takes a while to verify, so the easiest are passed over.
    constexpr std::int64_t long_block = 1 << 14;
    int burst = steps_.cell_at({1, check_bits}).length > long_block ? easy : query_.wrap;
    std::string why_not;
    while (attempt({burst, check_bits}, why_not) && !cut_short_) ++burst;
    for (std::string lower; !result_.code && !cut_short_ && burst > query_.wrap;) {
      if (attempt({burst - 1, check_bits}, lower)) break;
      --burst;
      why_not = lower;
    }
    if (cut_short_ || result_.code) result_.bound = cut_short_ ? most : burst - 1;
    result_.reason = cut_short_ ? fmt::format("{}. It is proved only that burst {} is impossible",
                                              why_not, most + 1)
                                : fmt::format("burst {} is impossible: {}", burst, why_not);
  }

  void longest_block(Step step) {
    if (const auto bound = steps_.bound_against(step)) {
      result_.reason = *bound;
      return;
    }
    const PassSpec spec = steps_.pass_at(step, Aim::longest);
    const CostEstimate cost = steps_.cost_at(step);
    if (!steps_.from_catalogue(spec)) {
      if (cost.rarity({max_length, query_.wrap}) > 1)
        warn_if_out_of_reach(cost.forecast(spec.cells, 0, true));
      take_head_start(easy_lengths(steps_, step, query_.time_limit ? max_length / 4 : 1 << 14));
    }
    const PassResult pass = session_.run(spec, 0, [this](const Code& code) { improve(code); });
    cut_short_ = !pass.complete;
    if (!pass.findings.empty()) result_.code = code_of(pass.findings.front(), step.burst);
    Cell longer = leader_ ? leader_->cell : steps_.cell_at(step);
    longer.length += leader_ ? 1 : 0;
    const auto bound = excluding_bound(longer, step.check_bits);
    at_limit_ = longer.length > max_length && !bound;
    if ((cut_short_ || at_limit_) && counting_limit(step) <= INT64_MAX)
      result_.bound = static_cast<std::int64_t>(counting_limit(step));
    if (cut_short_) {
      result_.reason = fmt::format("it is proved only that blocks past {} bits are impossible",
                                   counting_limit(step));
      if (pass.work_a_second <= 0) return;
      const Goal goal = goal_of(longer);
      result_.seconds_for_better = cost.forecast({&goal, 1}, 0, false) / pass.work_a_second;
      result_.reason +=
          ", and a longer one may take about " + duration(*result_.seconds_for_better) + " here";
    } else if (at_limit_) {
      result_.reason = fmt::format("blocks past {} bits are not searched", max_length);
    } else {
      if (result_.code) result_.bound = result_.code->cell.length;
      result_.reason =
          "a longer block is impossible: " + (bound ? *bound : exhausted(step.check_bits));
    }
  }

  /// The longest block that the counting bound allows.
  [[nodiscard]] Uint128 counting_limit(Step step) const {
    const Cell shortest = steps_.cell_at(step);
    const Uint128 spare = (Uint128{1} << step.check_bits) - 1 - correctable_patterns(shortest);
    return shortest.length + (spare >> (step.burst - 1));
  }

  void highest_rate(int burst, std::int64_t guard) {
    const Goal hardest{static_cast<int>(guard) + burst, burst};
    double work = 0;
    for (int degree = 2 * burst; degree < hardest.length && degree <= max_proof_degree; ++degree) {
      const CostEstimate cost(method_, burst, degree);
      if (!steps_.from_catalogue({.burst = burst, .degree = degree, .cells = {hardest}}))
        work += cost.forecast({&hardest, 1}, 0, false);
      if (cost.likely_filled(hardest)) break;
    }
    warn_if_out_of_reach(work);
    // The table starts from the fewest check bits, so it has no code until it is nearly done.
    const double quick = std::min(session_.seconds_left(), 10.0) * work_a_core_second / 20;
    if (work > quick / 5) {
      const auto most = static_cast<int>(std::min<std::int64_t>(steps_.most_check_bits(), guard));
      take_head_start(easy_degrees(steps_, burst, most, quick));
    }
    const auto [table, better] = best_in(session_, burst, guard, method_, Ties::count);
    cut_short_ = !table.complete;
    std::optional<Code> leader = better;
    for (const Row& row : table.rows) {
      if (!leader || beats(row.code, *leader)) leader = row.code;
    }
    if (leader) improve(*leader);
    result_.reason =
        cut_short_ ? "not every wrap and shorter guard is settled"
        : leader   ? fmt::format("every higher rate with a guard up to {} was ruled out", guard)
                   : fmt::format("by Reiger's bound, bursts of {} bits need a longer guard", burst);
  }

  const DesignQuery& query_;
  DesignSteps steps_;
  Method method_;
  const std::function<void(const Code&)>& on_improvement_;
  Session session_;
  DesignResult result_;
  std::optional<Code> leader_;  ///< The best code so far, those of a head start included.
  bool cut_short_ = false;      ///< By a stop, or by the time limit.
  bool at_limit_ = false;
};

}  // namespace

DesignResult design(const DesignQuery& query, const SearchOptions& options,
                    const std::function<void(const Code&)>& on_improvement) {
  return Designer(query, options, on_improvement).run();
}

}  // namespace burstcode
