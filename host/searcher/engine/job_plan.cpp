#include "searcher/engine/job_plan.h"

#include <algorithm>
#include <utility>

namespace burstcode {

void JobPlan::expect(Passes passes) {
  expected_ = std::move(passes);
  later_.reset();
  later_work_.reset();
}

void JobPlan::begin(const PassSpec& spec) {
  begun_.push_back({spec});
  later_.reset();
  later_work_.reset();
}

void JobPlan::end(std::uint64_t frontier) {
  begun_.back().frontier = frontier;
}

const std::vector<PassSpec>& JobPlan::later() {
  if (later_) return *later_;
  later_ = expected_ ? expected_() : std::vector<PassSpec>();
  std::erase_if(*later_, [this](const PassSpec& spec) {
    return std::ranges::find(begun_, spec, &Begun::spec) != begun_.end();
  });
  return *later_;
}

double JobPlan::later_work() {
  if (later_work_) return *later_work_;
  std::vector<std::pair<PassSpec, double>> works;
  later_work_ = 0;
  for (const PassSpec& spec : later()) {
    const auto known = std::ranges::find(known_work_, spec, &std::pair<PassSpec, double>::first);
    works.emplace_back(spec, known != known_work_.end() ? known->second : work_of(spec, method_));
    *later_work_ += works.back().second;
  }
  known_work_ = std::move(works);
  return *later_work_;
}

double JobPlan::share_done(std::uint64_t frontier, double work_left_in_pass) {
  double done = work_of(begun_.back().spec, method_, frontier);
  for (Begun& pass : std::span(begun_).first(begun_.size() - 1)) {
    if (!pass.work) pass.work = work_of(pass.spec, method_, pass.frontier);
    done += *pass.work;
  }
  return done / std::max(done + work_left_in_pass + later_work(), 1.0);
}

}  // namespace burstcode
