// From a syndrome to the one correctable burst that has it.
#pragma once

#include <cstdint>
#include <vector>

#include "burstcode/code.h"

namespace burstcode {

/// One of the block's first-sent bits, which a wrapping burst may cover.
struct TailColumn {
  Polynomial column;  ///< The syndrome of the bit.
  Polynomial mask;  ///< If the error wraps, this bit is in it when syndrome & mask has odd parity.
};

/// Element j is for x^(length - 1 - j), for j below wrap - 1. The code must hold.
std::vector<TailColumn> tail_columns(const Code& code);

/// The ascending exponents of the burst, or none if no correctable burst has the nonzero syndrome.
std::vector<std::int64_t> locate(const Code& code, const std::vector<TailColumn>& tail,
                                 Polynomial syndrome);

}  // namespace burstcode
