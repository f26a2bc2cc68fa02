// Given two of block length, check bits and burst, the best third.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "burstcode/code.h"
#include "burstcode/options.h"

namespace burstcode {

/// Set two of length, check_bits and burst. data_bits may stand for length.
struct DesignQuery {
  std::optional<std::int64_t> length;
  std::optional<std::int64_t> data_bits;
  std::optional<int> check_bits;
  std::optional<int> burst;
  int wrap = 1;
};

struct DesignResult {
  std::optional<Code> code;  ///< The best that was found.
  bool optimal = false;      ///< Whether it is proved that there is no better.
  bool complete = false;     ///< False if the search was stopped.
  std::string reason;        ///< Why there is no better code, or no code, or no proof.
};

/// Calls `on_improvement` with each code that beats all before it. Throws InputError, RunError.
DesignResult design(const DesignQuery& query, const SearchOptions& options = {},
                    const std::function<void(const Code&)>& on_improvement = {});

}  // namespace burstcode
