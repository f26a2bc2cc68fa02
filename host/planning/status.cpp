// A checkpoint holds passes, and not how many more there will be. So its job is rehearsed on them.
#include <algorithm>
#include <map>
#include <tuple>

#include "burstcode/design.h"
#include "burstcode/planning.h"
#include "burstcode/search.h"
#include "design/steps.h"
#include "engine/rehearsal.h"
#include "engine/session.h"
#include "search/parts.h"

namespace burstcode {
namespace {

void rehearse_search(const Job& job, const SearchOptions& options) {
  const int length = job.number("n").value();
  const SearchQuery query{.cell = {length, job.number("burst").value(), job.number("wrap").value()},
                          .check_bits = length - job.number("k").value(),
                          .conditions = job.conditions(),
                          .prefer = job.preference()};
  job.value("all") ? search_all(query, {}, options) : search(query, options);
}

void rehearse_design(const Job& job, const SavedJob& saved, const SearchOptions& options) {
  DesignQuery query;
  query.length = job.number("n");
  query.data_bits = job.number("data-bits");
  query.check_bits = job.number("check-bits");
  query.burst = job.number("burst");
  query.guard = job.number("guard");
  query.wrap = job.number("wrap").value_or(1);
  query.conditions = job.conditions();
  query.prefer = job.preference();
  query.max_miscorrection = job.max_miscorrection();
  query.prove = true;
  // The job's text does not say whether it used the catalogue, but its passes show that.
  CatalogueAnswers catalogue;
  query.compute = std::ranges::any_of(
      saved.passes, [&](const PassRecord& pass) { return catalogue.of(pass.spec).has_value(); });
  design(query, options);
}

/// `best` names its job as the table that it starts with, and then looks for longest blocks.
void rehearse_table(const Job& job, const SavedJob& saved, const SearchOptions& options) {
  const Range bursts = job.range("burst");
  const Range guards = job.range("guard");
  if (std::ranges::any_of(saved.passes,
                          [](const PassRecord& pass) { return pass.spec.aim == &Aim::longest; })) {
    best(static_cast<int>(bursts.first), guards.first, options);
  } else {
    table(bursts, guards, options);
  }
}

/// The job's text has only a checksum of its cells, so it lists all its passes as it starts.
/// Releases before 1.2.0 did not, and that checksum then shows whether more were to come.
void rehearse_listed(const SavedJob& saved, const SearchOptions& options) {
  std::vector<PassSpec> specs;
  for (const bool finished : {true, false}) {
    for (const PassRecord& record : saved.passes) {
      if (Pass(record, options.method, false).finished() == finished) specs.push_back(record.spec);
    }
  }
  Session session({saved.job}, options);
  session.list(specs);
  for (const PassSpec& spec : specs) session.run(spec);
  if (job_of_rivals(specs).text == saved.job) session.finish();
  throw RehearsalEnd{.share_done = specs.empty() ? 0.0 : 1.0};
}

RehearsalEnd rehearse(const SavedJob& saved) try {
  const Rehearsal rehearsal{.saved = &saved};
  SearchOptions options;
  options.backend = Backend::cpu;
  options.rehearsal = &rehearsal;
  const Job job{saved.job};
  if (job.command() == "search") rehearse_search(job, options);
  if (job.command() == "design") rehearse_design(job, saved, options);
  if (job.command() == "table") rehearse_table(job, saved, options);
  if (job.command() == "verify") rehearse_listed(saved, options);
  throw InputError("there is no such command");
} catch (const RehearsalEnd& end) {
  return end;
} catch (const RunError&) {
  throw;
} catch (const std::exception& error) {
  throw RunError("is damaged, or is of a job that this release does not know (" +
                 std::string(error.what()) + ")");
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
  const RehearsalEnd end = rehearse(saved);
  status.answer = end.answer;
  status.complete = end.is_complete;
  status.done = end.is_complete ? 1 : std::min(end.share_done, 0.999);
  return status;
}

}  // namespace burstcode
