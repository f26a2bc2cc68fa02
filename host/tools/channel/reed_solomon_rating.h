// How often Reed-Solomon codes fail with the check bits that a burst code has.
#pragma once

#include "burstcode/channel.h"

namespace burstcode {

/// These read only the code's sizes.
double reed_solomon_failure(const Channel& channel, const RatedReedSolomon& code);
Tally reed_solomon_tally(const Trace& trace, const RatedReedSolomon& code);

/// The one that fails least, on the channel or if `trace_decides` in the trace. There is none if
/// the check bits are too few for two symbols that can number the block. The trace may be null.
std::optional<RatedReedSolomon> best_reed_solomon(const Channel& channel, const Trace* trace,
                                                  bool trace_decides, std::int64_t data_bits,
                                                  int check_bits);

}  // namespace burstcode
