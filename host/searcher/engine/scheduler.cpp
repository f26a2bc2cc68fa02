// The locking and waiting around a Pass.
#include "searcher/engine/scheduler.h"

#include <thread>

#include "burstcode/errors.h"

namespace burstcode {

std::optional<Assignment> Scheduler::next_task(double budget) {
  if (!pass_ || failure_) return std::nullopt;
  std::optional<Task> task = pass_->next_task(budget);
  if (!task) return std::nullopt;
  task->pass = pass_number_;
  return Assignment{std::move(*task), cancel_.get_token()};
}

std::optional<Assignment> Scheduler::take(double budget, const std::stop_token& leave) {
  std::unique_lock lock(mutex_);
  std::optional<Assignment> assignment;
  const auto is_served = [&] {
    return leave.stop_requested() || (assignment = next_task(budget)).has_value();
  };
  if (is_served()) return assignment;

  // The next pass usually starts at once. A thread that sleeps until then is often woken on another
  // worker's core, and shares that for some milliseconds, which is much of a small table's time.
  const std::uint64_t ending_pass = pass_number_;
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::milliseconds(1);
  lock.unlock();
  while (pass_number_ == ending_pass && !leave.stop_requested() &&
         std::chrono::steady_clock::now() < deadline)
    std::this_thread::yield();
  lock.lock();
  work_ready_.wait(lock, leave, is_served);
  return assignment;
}

std::optional<Assignment> Scheduler::try_take(double budget) {
  const std::lock_guard lock(mutex_);
  return next_task(budget);
}

void Scheduler::give(TaskResult result) {
  const std::lock_guard lock(mutex_);
  if (!pass_ || result.pass != pass_number_) return;
  pass_->absorb(result);
  totals_.work += result.work;
  for (const Finding& finding : result.findings)
    totals_.work += pass_->cost().verification(finding.goal);
  totals_.candidates += static_cast<double>(result.end - result.begin);
  if (pass_->finished() || (!result.findings.empty() && !pass_->aim().ends_at_first)) {
    news_ = true;
    news_ready_.notify_one();
  }
}

void Scheduler::fail(const std::exception& error) {
  const std::lock_guard lock(mutex_);
  // A wrong answer matters more than any earlier failure, since it casts doubt on finished work.
  if (!failure_ || (is_wrong_answer(error) && !has_wrong_answer_)) {
    failure_ = error.what();
    has_wrong_answer_ = is_wrong_answer(error);
  }
  news_ready_.notify_one();
}

void Scheduler::start(Pass pass) {
  const std::lock_guard lock(mutex_);
  pass_ = std::move(pass);
  ++pass_number_;
  cancel_ = {};
  news_ = pass_->finished();
  work_ready_.notify_all();
}

Pass Scheduler::end() {
  const std::lock_guard lock(mutex_);
  cancel_.request_stop();
  Pass pass = std::move(*pass_);
  pass_.reset();
  return pass;
}

void Scheduler::wait(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  news_ready_.wait_for(lock, patience, [&] { return news_ || failure_; });
  if (failure_ && has_wrong_answer_) throw WrongAnswer(*failure_);
  if (failure_) throw RunError(*failure_);
  news_ = false;
}

void Scheduler::require_right_answers() {
  const std::lock_guard lock(mutex_);
  if (failure_ && has_wrong_answer_) throw WrongAnswer(*failure_);
}

Scheduler::Totals Scheduler::totals() {
  const std::lock_guard lock(mutex_);
  return totals_;
}

}  // namespace burstcode
