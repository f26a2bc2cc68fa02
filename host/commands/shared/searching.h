// The options that say how a search runs, and the ending of one that was stopped.
#pragma once

#include "commands/call.h"

namespace burstcode::commands {

inline constexpr Option threads_option{
    "--threads", "N", "CPU threads (default: all that the process may use, less one for each GPU)"};

Options searching_options();

/// Without a stop flag, a progress callback or a cluster.
SearchOptions read_search_options(const Call& call);

/// With those of the client. From here on, a request to stop ends the search in good order.
SearchOptions start_searching(const Call& call);

/// Ends with `status`; or, if the search is not complete, as stopped, after saying how to go on.
Ending end_search(const Call& call, bool complete, Ending::Status status);

/// CSV has no place for a verdict, so for that format this gives it as a note.
void note_verdict(const Call& call, const std::string& verdict);

}  // namespace burstcode::commands
