// What ranks send each other. All ranks run the same program, so the encoding has no version.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "burstcode/options.h"
#include "search/engine/task.h"

namespace burstcode::mpi {

enum class Kind : int {
  // From the coordinator.
  begin,  ///< The options of a search.
  task,
  leave,  ///< The answer to a request, once the search is over.
  quit,
  // To the coordinator.
  request,  ///< How much work a worker wants.
  outcome,
  failure,
  left,  ///< All of the rank's workers have left.
};

using Words = std::vector<std::uint64_t>;

struct Message {
  int rank;
  Kind kind;
  Words words;
};

/// Any thread may call these. Neither waits.
void send(int rank, Kind kind, Words words = {});
std::optional<Message> try_receive();

/// Call it before MPI_Finalize.
void finish_sending();

/// Sleeps between tries, since a waiting MPI call would spin on a core that a worker needs.
Message receive();
void pause_briefly();

Words pack(const SearchOptions& options);
Words pack(const Task& task);
Words pack(const TaskResult& outcome);
Words pack(const std::string& text);

SearchOptions unpack_options(const Words& words);
Task unpack_task(const Words& words);
TaskResult unpack_outcome(const Words& words);
std::string unpack_text(const Words& words);

}  // namespace burstcode::mpi
