#include <chrono>
#include <fstream>

#include "burstcode/planning.h"
#include "engine/rehearsal.h"

namespace burstcode {
namespace {

/// The share that the options' checkpoint holds. It throws if the job could not resume from it.
std::optional<double> share_saved(const std::string& path, const std::string& job) {
  std::ifstream file(path, std::ios::binary);
  if (!file) return std::nullopt;
  CheckpointStatus status;
  try {
    status = read_status(file);
    require_same_job(status.job, job);
  } catch (const RunError& error) {
    throw RunError("checkpoint " + path + " " + error.what());
  }
  return status.done;
}

}  // namespace

std::optional<Forecast> forecast(const std::function<void(const SearchOptions&)>& job,
                                 const SearchOptions& options) {
  const Rehearsal rehearsal;
  SearchOptions rehearsing = options;
  rehearsing.on_progress = {};
  rehearsing.rehearsal = &rehearsal;
  const auto start = std::chrono::steady_clock::now();
  RehearsalEnd end{.is_complete = true};
  try {
    job(rehearsing);
  } catch (const RehearsalEnd& thrown) {
    end = thrown;
  }
  if (options.stop != nullptr && *options.stop) return std::nullopt;
  const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
  return Forecast{.candidates = end.candidates,
                  .seconds = took.count() - end.seconds_sampling + end.seconds_left,
                  .measured = end.is_complete,
                  .engine = end.engine,
                  .done = share_saved(options.checkpoint, end.job)};
}

}  // namespace burstcode
