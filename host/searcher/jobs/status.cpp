// What a checkpoint holds, told without running its job.
#include <algorithm>
#include <map>
#include <tuple>

#include "burstcode/planning.h"
#include "burstcode/verifier.h"
#include "searcher/engine/session.h"

namespace burstcode {
namespace {

/// For a file that does not hold its share. The job may have more passes than those it has begun.
double share_of_passes(const SavedJob& saved) {
  double done = 0;
  double left = 0;
  for (const PassRecord& record : saved.passes) {
    const Pass pass(record, Method::lattice, false);
    done += work_of(record.spec, Method::lattice, std::min(pass.frontier(), pass.needed()));
    if (!pass.finished()) left += work_left(pass);
  }
  return std::min(done / std::max(done + left, 1.0), nearly_done);
}

bool is_sound(const Code& answer) try {
  return answer.cell.length <= max_length && holds(answer);
} catch (const InputError&) {
  return false;
}

CheckpointStatus::Pass status_of(const PassRecord& record) {
  Pass pass(record, Method::lattice, false);
  // A list gives its codes as news.
  const Findings findings = record.spec.aim == &Aim::every ? pass.take_news() : pass.result();
  CheckpointStatus::Pass status{report_of(record.spec), {}};
  status.report.source = PassReport::Source::checkpoint;
  status.report.candidates = status.report.resumed = pass.candidates_done();
  status.report.found = findings.size();
  status.report.complete = pass.finished();
  for (const Finding& finding : findings)
    status.codes.push_back(code_of(finding, record.spec.burst));
  return status;
}

/// A ranking is many passes over one cell, and starts from that cell's smallest code. Only the best
/// of them all is a result.
void keep_best_ranked(const SavedJob& saved, CheckpointStatus& status) {
  std::map<std::tuple<int, int, int>, std::pair<Score, Polynomial>> best;
  for (const PassRecord& record : saved.passes) {
    for (const Finding& found : record.findings) {
      const PassSpec& spec = record.spec;
      const std::pair rank{score_of(spec, found.generator, unscored, {}), found.generator};
      if (rank.first == unscored) continue;
      auto& leader =
          best.try_emplace({spec.burst, spec.degree, found.goal.length}, rank).first->second;
      leader = std::min(leader, rank);
    }
  }
  for (CheckpointStatus::Pass& pass : status.passes) {
    std::erase_if(pass.codes, [&](const Code& code) {
      const auto leader = best.find({code.cell.burst, code.check_bits(), code.cell.length});
      return leader != best.end() && leader->second.second != code.generator;
    });
  }
}

}  // namespace

CheckpointStatus read_status(std::istream& checkpoint) {
  const SavedJob saved = read_saved_job(checkpoint);
  CheckpointStatus status{.job = saved.job, .format = saved.format, .passes = {}};
  for (const PassRecord& record : saved.passes) {
    require_sound(record);
    status.passes.push_back(status_of(record));
  }
  keep_best_ranked(saved, status);
  if (saved.answer && !is_sound(*saved.answer)) throw RunError("is damaged: its answer is wrong");
  status.answer = saved.answer;
  status.complete = saved.done == 1;
  status.done = saved.done ? *saved.done : share_of_passes(saved);
  status.share_saved = saved.done.has_value();
  return status;
}

}  // namespace burstcode
