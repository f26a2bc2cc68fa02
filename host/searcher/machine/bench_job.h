// The job that `bench` times: a range of a table's hardest pass, with codes all through it.
#pragma once

#include <atomic>
#include <cstdint>

#include "searcher/engine/workers.h"

namespace burstcode {

/// Its first candidate is a code, so that even the slowest engine has one to be compared by. Every
/// candidate is tried, reversals too, and no cell is closed, so the work is even from end to end.
/// It is nothing after a stop.
std::optional<Task> bench_job(int burst, int threads, const std::atomic<bool>* stop = nullptr);

struct TimedRun {
  std::uint64_t candidates = 0;  ///< From the job's start on. After its end they start again.
  double seconds = 0;
  Findings codes;  ///< Of the first time through, by generator and then length.
};

/// Has each worker filter and verify full batches of the job: one, and more until `seconds` have
/// passed. The batches' sizes follow from the hardware and no clock, so the simulator makes the
/// same launches as a GPU. After a stop the result means nothing.
TimedRun run_for(double seconds, const Task& job, const WorkerSet& set, Method method,
                 const std::atomic<bool>* stop = nullptr);

/// How many codes both runs found, as far as both went. It is 0 if they differ there.
std::size_t codes_agreed(const Task& job, TimedRun one, TimedRun other);

}  // namespace burstcode
