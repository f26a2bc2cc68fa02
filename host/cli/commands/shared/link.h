// The options that give a link: the figures of a channel, or a measured trace.
#pragma once

#include "cli/commands/shared/call.h"

namespace burstcode::commands {

Options link_options();

/// It reads no file.
void check_link_options(const Call& call);

inline bool gives_trace(const Call& call) {
  return call.has("--trace") || call.has("--sent");
}

/// The options must have been checked. `reflect` is the order of the bits in --sent and --received.
Link read_link(const Call& call, bool reflect);

}  // namespace burstcode::commands
