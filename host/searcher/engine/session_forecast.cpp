// The forecast of a dry run. The job runs for a second, and then stops as if it had been asked to.
//
// The model's work is right only to a factor that differs from pass to pass. At long guards the
// first second's pace would overstate the whole job up to four times. So samples are timed at
// points that are evenly spread through all the work, and each stands for an equal share of it.
#include <algorithm>
#include <chrono>

#include "burstcode/planning.h"
#include "searcher/engine/session.h"

namespace burstcode {
namespace {

constexpr int sample_count = 16;
constexpr double sample_seconds = 0.15;

}  // namespace

std::optional<Forecast> forecast(const std::function<void(const SearchOptions&)>& job,
                                 const SearchOptions& options) {
  Forecast result{.measured = true};
  SearchOptions dry = options;
  dry.on_progress = {};
  dry.forecast = &result;
  const auto start = Clock::now();
  job(dry);
  if (options.stop != nullptr && *options.stop) return std::nullopt;
  if (result.measured) result.seconds = seconds_since(start);
  return result;
}

bool Session::can_forecast() {
  constexpr double least_seconds = 1;
  constexpr double most_seconds = 3;
  if (workers_.awaits_gpus() || seconds() - paced_from_.seconds < least_seconds) return false;
  // A job that is nearly done is timed sooner by running it than by samples.
  const double spare_seconds = most_seconds - (seconds() - paced_from_.seconds);
  return work_left_in_pass() + plan_.later_work() >= spare_seconds * pace();
}

void Session::make_forecast(const Pass& pass) {
  const double began = seconds();
  const double candidates_done = scheduler_.totals().candidates;
  std::vector<std::pair<const PassSpec*, ForecastRange>> ranges;
  double candidates = 0;
  double work = 0;
  const auto add = [&](const PassSpec& spec, const Pass& rest) {
    for (const ForecastRange& range : forecast_ranges(rest)) {
      ranges.emplace_back(&spec, range);
      candidates += range.candidates;
      work += range.work;
    }
  };
  add(pass.spec(), pass);
  for (const PassSpec& spec : plan_.later())
    add(spec, Pass({spec, {}, {}}, options_.method, false));

  constexpr double slow_pace = 1e7;
  double sampled_pace = std::max(pace(), slow_pace);
  double needed = 0;
  const double share = work / sample_count;
  double next = share / 2;  // The work from the start of this range to the next sample.
  for (const auto& [spec, range] : ranges) {
    for (; next < range.work; next += share) {
      const Timing timing = range.goals.empty()
                                ? Timing{}
                                : time_sample(*spec, range, next / range.work, sampled_pace);
      if (timing.work > 0) sampled_pace = timing.work / timing.seconds;
      needed += share / sampled_pace;
    }
    next -= range.work;
  }
  const double allowed = std::clamp(time_limit_ - began, 0.0, needed);
  Forecast& result = *options_.forecast;
  result.candidates = candidates_done + candidates * (allowed < needed ? allowed / needed : 1);
  result.seconds = began + allowed;
  result.engine = engine();
  result.measured = false;
}

/// `place` is from 0 to 1. A sample that turns out too short to time is taken again, larger.
Session::Timing Session::time_sample(PassSpec spec, const ForecastRange& range, double place,
                                     double likely_pace) {
  spec.goals = range.goals;
  const double end = std::min(range.end, static_cast<double>(candidate_count(spec.degree)));
  const double room = std::min(range.end - range.begin, end / 2 + 1);
  for (double size = likely_pace * sample_seconds / range.work_for_each;;) {
    size = std::clamp(size, 1.0, std::max(room, 1.0));
    const auto begin = static_cast<std::uint64_t>(end - room + place * (room - size));
    const Timing timing = time_indices(spec, begin, begin + static_cast<std::uint64_t>(size));
    // A sample that has filled all its goals ends early, however large it is.
    const bool ran_out = timing.work < size * range.work_for_each / 2;
    if (timing.seconds > sample_seconds / 2 || size >= room || ran_out) return timing;
    size *= std::min(sample_seconds / std::max(timing.seconds, 1e-6), 16.0);
  }
}

Session::Timing Session::time_indices(const PassSpec& spec, std::uint64_t begin,
                                      std::uint64_t end) {
  const Timing before{scheduler_.totals().work, seconds()};
  Timing taken;
  scheduler_.start(
      Pass({spec, {{0, begin}, {end, candidate_count(spec.degree)}}, {}}, options_.method, false));
  try {
    for (bool finished = false;
         !finished && !stopped() && seconds() < before.seconds + 3 * sample_seconds;) {
      scheduler_.wait(std::chrono::milliseconds(10));
      finished = scheduler_.with_pass([](Pass& pass) {
        pass.take_news();
        return pass.finished();
      });
      const double work = scheduler_.totals().work - before.work;
      if (work > taken.work || work == 0) taken = {work, seconds() - before.seconds};
    }
  } catch (...) {
    scheduler_.end();
    throw;
  }
  scheduler_.end();
  return taken;
}

}  // namespace burstcode
