// The locking and waiting around a Pass.
#include "search/engine/planner.h"

#include "burstcode/errors.h"

namespace burstcode {

std::optional<Assignment> Planner::deal(double budget) {
  if (!pass_ || failure_) return std::nullopt;
  std::optional<Task> task = pass_->deal(budget);
  if (!task) return std::nullopt;
  task->pass = pass_number_;
  return Assignment{std::move(*task), cancel_.get_token()};
}

std::optional<Assignment> Planner::take(double budget, const std::stop_token& leave) {
  std::unique_lock lock(mutex_);
  std::optional<Assignment> assignment;
  work_ready_.wait(lock, leave, [&] {
    return leave.stop_requested() || (assignment = deal(budget)).has_value();
  });
  return assignment;
}

std::optional<Assignment> Planner::try_take(double budget) {
  const std::lock_guard lock(mutex_);
  return deal(budget);
}

void Planner::give(Outcome outcome) {
  const std::lock_guard lock(mutex_);
  if (!pass_ || outcome.pass != pass_number_) return;
  pass_->absorb(outcome);
  totals_.work += outcome.work;
  for (const Finding& finding : outcome.findings)
    totals_.work += pass_->model().verification(finding.cell);
  totals_.candidates += static_cast<double>(outcome.end - outcome.begin);
  if (pass_->finished() || (!outcome.findings.empty() && pass_->reports_as_it_goes())) {
    news_ = true;
    news_ready_.notify_one();
  }
}

void Planner::fail(const std::string& message) {
  const std::lock_guard lock(mutex_);
  if (!failure_) failure_ = message;
  news_ready_.notify_one();
}

void Planner::start(Pass pass) {
  const std::lock_guard lock(mutex_);
  pass_ = std::move(pass);
  ++pass_number_;
  cancel_ = {};
  news_ = pass_->finished();
  work_ready_.notify_all();
}

Pass Planner::end() {
  const std::lock_guard lock(mutex_);
  cancel_.request_stop();
  Pass pass = std::move(*pass_);
  pass_.reset();
  return pass;
}

void Planner::wait(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  news_ready_.wait_for(lock, patience, [&] { return news_ || failure_; });
  if (failure_) throw RunError(*failure_);
  news_ = false;
}

Planner::Totals Planner::totals() {
  const std::lock_guard lock(mutex_);
  return totals_;
}

}  // namespace burstcode
