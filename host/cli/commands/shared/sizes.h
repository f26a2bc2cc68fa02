// The options that give the size of a block and of its bursts.
#pragma once

#include "cli/commands/shared/call.h"

namespace burstcode::commands {

/// From --n, --check-bits, and --k or its like. Any two give the length and the check bits.
struct Sizes {
  std::optional<std::int64_t> length;
  std::optional<std::int64_t> data_bits;
  std::optional<int> check_bits;
};

inline constexpr Option length_option{"--n", "N",
                                      "The block length in bits, or in bytes as 516B or 4KiB"};
inline constexpr Option check_bits_option{"--check-bits", "R", "The generator's degree"};
inline constexpr Option burst_option{"--burst", "B", "The longest burst to correct, in bits"};
inline constexpr Option wrap_option{
    "--wrap", "L", "The longest burst round the block's end (default: 1, which is none)"};

/// --n, and --k with its other names.
Options block_options();

/// Reads those and --check-bits. Any two of the three give the length and the check bits.
Sizes read_sizes(const Call& call);

}  // namespace burstcode::commands
