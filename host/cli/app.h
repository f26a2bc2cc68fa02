// The command line, for both burstcode and burstcode-mpi.
#pragma once

#include "burstcode/options.h"

namespace burstcode::cli {

/// Returns the exit status.
int run(int argument_count, char** arguments, Cluster* cluster = nullptr);

}  // namespace burstcode::cli
