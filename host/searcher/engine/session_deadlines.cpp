// The part of a session that decides when a stop or the time limit ends its work.
#include <algorithm>
#include <cmath>

#include "searcher/engine/session.h"

namespace burstcode {
namespace {

// These are in seconds. With what a design has left to do, they keep a run within a second of its
// stop or its time limit.
constexpr double stop_deferral = 0.3;
constexpr double scan_patience = 0.45;

}  // namespace

bool Session::stopped() const {
  if ((options_.stop == nullptr || !*options_.stop) && !has_forecast()) return false;
  stop_seen_ = std::min(stop_seen_, seconds());
  return true;
}

void Session::defer_stop() {
  if (!began_stopped_) heeds_stop_from_ = seconds() + stop_deferral;
}

ScanProgress Session::patience_for(const PassSpec& spec) const {
  // A quick scan is never cut, so that no small result depends on how busy the machine is.
  constexpr double quick_work = 1e7;
  const CostEstimate cost(Method::lattice, spec.burst, spec.degree, spec.conditions);
  if (cost.verification(spec.goals.back()) < quick_work) return {};
  return ScanProgress::cancelled_if([this] {
    return seconds_left() < -scan_patience || (stopped() && seconds() > stop_seen_ + scan_patience);
  });
}

bool Session::is_hopeless(double work_done, double seconds_taken) {
  // The forecast can be out by a good factor, and a search can be lucky.
  constexpr double odds = 1000;
  if (std::isinf(time_limit_) || seconds_taken < 1 || work_done <= 0) return false;
  return work_left_in_pass() * seconds_taken / work_done > odds * (time_limit_ - seconds());
}

}  // namespace burstcode
