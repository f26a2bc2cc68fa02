// What ranks send each other. All ranks run the same program, so the encoding has no version.
#pragma once

#include <optional>
#include <string>

#include "burstcode/options.h"
#include "searcher/engine/task.h"

namespace burstcode::mpi {

enum class Kind : int {
  // From the coordinator.
  begin,  ///< The options of a search.
  task,
  leave,  ///< The answer to any question, once the search is over.
  stay,
  quit,
  // To the coordinator.
  request,  ///< How much work a worker wants.
  is_over,  ///< From a rank that has no worker yet.
  outcome,
  failure,
  wrong_answer,  ///< A failure after which none of the run's work can be trusted.
  left,          ///< All of the rank's workers have left.
};

struct Message {
  int rank;
  Kind kind;
  std::string bytes;  ///< From pack(), or the text of a failure.

  template <class Value>
  [[nodiscard]] Value as() const;
};

/// Any thread may call these. Neither waits.
void send(int rank, Kind kind, std::string bytes = {});
std::optional<Message> try_receive();

/// Call it before MPI_Finalize.
void finish_sending();

/// Sleeps between tries, since a waiting MPI call would spin on a core that a worker needs.
Message receive();
void pause_briefly();

std::string pack(const SearchOptions& options);
std::string pack(const Task& task);
std::string pack(const TaskResult& outcome);
std::string pack(double budget);

}  // namespace burstcode::mpi
