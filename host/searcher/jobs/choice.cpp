// Chooses among the generators of one size. If there are too many to rank, it ranks a sample.
//
// Every constant and formula here decides which generator a user gets, and so do the estimates of
// the conditions. None may change, and tests pin the answers. That is why this file does not use
// the model of cost, which is fitted to machines.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

#include "common/distance/scattered.h"
#include "common/system/limits.h"
#include "searcher/jobs/parts.h"

namespace burstcode {
namespace {

/// The sample is drawn from this many equal regions of the degree. Neighbouring candidates share
/// their high terms, and can all fail for that reason, so one range would not be enough.
constexpr int regions = 16;

// These are in steps, of which a core takes about 10^9 a second.
constexpr double most_steps_for_all = 1e10;
constexpr double steps_for_sample = 2e9;

/// If it has found fewer codes than this, the sample is doubled, at most twice.
constexpr std::uint64_t enough_ranked = 8;
constexpr int fixed_doublings = 2;

/// Past this length a generator takes seconds to score. A job that limits its work then ranks only
/// some of the regions, which loses little: in such a block, random generators score much alike.
constexpr int longest_whole_sample = 1 << 21;

struct SampleCosts {
  SampleCosts(const PassSpec& spec, Prefer prefer) {
    const auto [length, wrap] = spec.goals.front();
    const Cell cell{length, spec.burst, wrap};
    const int longer = std::max(spec.burst, spec.conditions.detect);
    const double hazard =
        std::ldexp(longer > spec.burst ? 1.5 : 0.75, spec.burst + longer - spec.degree - 2);
    const double reaching = std::exp(-hazard * (length - spec.degree));
    const double holding =
        reaching * std::exp(-std::ldexp(0.6 * (wrap - 1) * hazard * length, wrap - spec.burst));
    lifetime = (1 - reaching) / hazard;
    if (hazard * length < 1e-6) lifetime = length;
    codes = holding * std::exp(-rarity_of(cell, spec.degree, spec.conditions));
    steps = 2 + (spec.burst + lifetime) * (8 * longer + spec.degree) / 2000 +
            (wrap > 1 ? wrap * wrap * (reaching + holding * length / 8) : 0) +
            holding * steps_to_test(cell, spec.degree, spec.conditions);
    if (prefer == Prefer::sparsest) {
      steps += 50 * codes;
      return;
    }
    const double ties = std::exp(-rarity_of(cell, spec.degree, {.detect_errors = 2}));
    steps += codes * (500 + 10.0 * length * (wrap > 1 ? 2 : 1) +
                      (ranks_by_three_bits(spec) ? 3 * ties * length * length : 0));
  }

  double lifetime;  ///< The mean places before a candidate fails.
  double codes;     ///< The share of the candidates that count.
  double steps;     ///< For each candidate.
};

/// The sample's range in one region. At each doubling, the region's part so far is joined by its
/// neighbour of the same size. So the ranges never overlap, and in the end they cover the degree.
SampleRange range_in(int region, int doublings, std::uint64_t first_size, int degree) {
  std::mt19937_64 random(region);
  const std::uint64_t region_size = candidate_count(degree) / regions;
  const std::uint64_t size = first_size << std::max(doublings - 1, 0);
  const std::uint64_t start = random() % region_size / size * size;
  const std::uint64_t begin = region * region_size + (doublings == 0 ? start : start ^ size);
  return {begin, begin + size, degree > 64 ? random() >> (128 - degree) : 0};
}

class Chooser {
 public:
  Chooser(Session& session, PassSpec spec, Prefer prefer, int effort,
          const std::optional<Code>& known)
      : session_(session),
        spec_(std::move(spec)),
        effort_(effort),
        costs_(spec_, prefer),
        known_(known) {
    choice_.ranking = {.prefer = prefer,
                       .by_three_bits = prefer == Prefer::safest && ranks_by_three_bits(spec_)};
    spec_.aim = prefer == Prefer::safest ? &Aim::safest : &Aim::sparsest;
    best_ = spec_.aim->make_collector(spec_, false);
  }

  Choice run() {
    spec_.aim == &Aim::safest ? choose_safest() : choose_sparsest();
    Ranking& ranking = choice_.ranking;
    if (!known_ && best_->result(0).empty()) known_ = smallest_;
    if (known_ && !ranking.all_ranked && !is_known_ranked_) rank(*known_);
    choice_.code = known_;
    for (const Finding& best : best_->result(0)) {
      choice_.code = code_of(best, spec_.burst);
      ranking.ranked = best.ranked;
      ranking.is_flawless = best.score == Score{0, 0};
    }
    ranking.all_ranked = ranking.all_ranked || choice_.is_none;
    choice_.is_none = !choice_.code && ranking.all_ranked;
    return choice_;
  }

 private:
  [[nodiscard]] double steps_for_all() const { return std::ldexp(costs_.steps, spec_.degree - 2); }

  [[nodiscard]] bool scans_all(double most_steps) const {
    return spec_.conditions.cyclic || spec_.degree < 8 || steps_for_all() <= most_steps ||
           session_.has_begun(spec_);
  }

  void choose_safest() {
    // In a long block, a stop or the time limit may come before one generator has been scored.
    constexpr int long_block = 1 << 16;
    if (spec_.goals.front().length > long_block && costs_.codes > 0.01) seek_smallest();
    // If the degree probably has no code, a sample would only put off the proof of that.
    const bool ranks_all = scans_all(most_steps_for_all * effort_);
    if (!ranks_all && spec_.conditions == Conditions{} &&
        std::ldexp(costs_.codes, spec_.degree - 2) < 1)
      seek_smallest();
    if (choice_.is_none || (has_sought_smallest_ && !smallest_ && session_.stopped())) return;
    session_.defer_stop();
    choice_.ranking.all_ranked = ranks_all ? take(spec_) : rank_sample();
  }

  /// Both ways give the same generator, so this takes the one that should be quicker.
  void choose_sparsest() {
    constexpr double quick_steps = 1e7;
    if (scans_all(quick_steps) || (spec_.degree <= max_narrow_degree &&
                                   steps_for_all() * costs_.codes < 200 + 8 * costs_.lifetime)) {
      choice_.ranking.all_ranked = take(spec_);
    } else if (seek_smallest()) {
      PassSpec by_terms = spec_;
      by_terms.aim = &Aim::by_terms;
      choice_.ranking.all_ranked = take(by_terms);
    }
  }

  /// False if the pass was cut short.
  bool take(const PassSpec& spec) {
    const PassResult pass = session_.run(spec, {}, spec.sample ? best_->to_beat() : unscored);
    for (const Finding& finding : pass.findings) best_->add(finding);
    choice_.divisors = pass.divisors;
    if (known_ && spec.aim != &Aim::by_terms && !pass.divisors) {
      const SampleRange range = spec.sample.value_or(SampleRange{});
      const std::uint64_t index = index_of(known_->generator, spec_.degree);
      is_known_ranked_ = is_known_ranked_ ||
                         (range.high_terms == 0 && index >= range.begin && index < pass.candidates);
    }
    choice_.ranking.is_cut_short = !pass.complete;
    return pass.complete;
  }

  void rank(const Code& code) try {
    best_->add({code.generator, spec_.goals.front(),
                score_of(spec_, code.generator, best_->to_beat(), session_.patience_for(spec_))});
  } catch (const ScanCancelled&) {
    choice_.ranking.is_cut_short = true;
  }

  [[nodiscard]] PassSpec pass_for_smallest() const {
    PassSpec smallest = spec_;
    smallest.aim = &Aim::smallest;
    return smallest;
  }

  /// Only a scan in order can prove that there is no code. False unless one is now at hand.
  bool seek_smallest() {
    if (!known_ && !std::exchange(has_sought_smallest_, true)) {
      const PassResult pass = session_.run(pass_for_smallest());
      if (!pass.findings.empty()) smallest_ = code_of(pass.findings.front(), spec_.burst);
      choice_.is_none = pass.complete && !smallest_;
      choice_.divisors = pass.divisors;
    }
    return known_ || smallest_;
  }

  /// True if the sample grew to be the whole degree.
  bool rank_sample() {
    const std::uint64_t region_size = candidate_count(spec_.degree) / regions;
    const std::uint64_t size = std::min(
        region_size,
        std::bit_ceil(static_cast<std::uint64_t>(steps_for_sample / regions / costs_.steps / 1.5)));
    const auto parts_at = [&](int doublings) {
      std::vector<PassSpec> parts(regions, spec_);
      for (int region = 0; region < regions; ++region)
        parts[region].sample = range_in(region, doublings, size, spec_.degree);
      return parts;
    };
    const int length = spec_.goals.front().length;
    std::int64_t parts_left = length > longest_whole_sample ? std::int64_t{effort_} * regions / 2 *
                                                                  longest_whole_sample / length
                                                            : INT64_MAX;
    int more_doublings = std::bit_width(static_cast<unsigned>(effort_ - 1));
    for (int doublings = 0;; ++doublings) {
      std::vector<PassSpec> expected;
      for (int later = doublings;
           later <= doublings + more_doublings && size <= region_size >> later; ++later)
        std::ranges::move(parts_at(later), std::back_inserter(expected));
      if (!known_ && !has_sought_smallest_ &&
          costs_.codes * regions * std::ldexp(static_cast<double>(size), fixed_doublings) < 1)
        expected.push_back(pass_for_smallest());
      session_.expect([expected] { return expected; });
      for (const PassSpec& part : parts_at(doublings)) {
        if (session_.limits_work() && parts_left-- == 0) {
          choice_.ranking.is_cut_short = true;
          return false;
        }
        // Nothing can beat a generator with no miscorrection that is counted.
        if (!take(part) || best_->to_beat() == Score{0, 0}) return false;
      }
      if (size << doublings == region_size) return spec_.degree <= 64;
      const Findings best = best_->result(0);
      const bool has_enough = !best.empty() && best.front().ranked >= enough_ranked;
      if (!has_enough && doublings < fixed_doublings) continue;
      if (best.empty() && !seek_smallest()) return false;
      if (best.empty() && !known_) known_ = smallest_;
      // A checkpoint may hold a larger sample than this run asks for, and none of that is wasted.
      if (more_doublings == 0 && !session_.has_begun(parts_at(doublings + 1).front())) return false;
      more_doublings = std::max(more_doublings - 1, 0);
    }
  }

  Session& session_;
  PassSpec spec_;
  int effort_;
  SampleCosts costs_;
  std::optional<Code> known_;
  bool is_known_ranked_ = false;
  std::optional<Code> smallest_;  ///< It is given only if the ranking finds no other.
  bool has_sought_smallest_ = false;
  std::unique_ptr<Collector> best_;
  Choice choice_;
};

}  // namespace

Prefer preference_for(std::optional<Prefer> asked, int effort, const SearchOptions& options) {
  const std::optional<Job> resumed = asked ? std::nullopt : resumed_job(options);
  const Prefer prefer = asked.value_or(resumed ? resumed->preference() : Prefer::safest);
  if (!asked && prefer != Prefer::safest && options.on_note) {
    options.on_note(Severity::warning,
                    fmt::format("checkpoint {} was made with `prefer = {}`, and keeps that",
                                options.checkpoint, name_of(prefer)));
  }
  require_range("`effort`", effort, 1, max_effort);
  if (effort > 1 && prefer != Prefer::safest)
    throw InputError("`effort` enlarges the sample of `prefer = safest`, and has no other use");
  return prefer;
}

Choice choose(Session& session, const PassSpec& spec, Prefer prefer, int effort,
              const std::optional<Code>& known) {
  return Chooser(session, spec, prefer, effort, known).run();
}

}  // namespace burstcode
