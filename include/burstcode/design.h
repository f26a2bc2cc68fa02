// Given two of block length, check bits and burst, the best third.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "burstcode/analysis.h"
#include "burstcode/code.h"
#include "burstcode/conditions.h"
#include "burstcode/options.h"

namespace burstcode {

/// Set two of length, check_bits and burst. data_bits may stand for length. With all three, only
/// the generator is chosen. Or set burst and guard alone, for the highest rate among all codes
/// whose guard is at most that.
struct DesignQuery {
  std::optional<std::int64_t> length;
  std::optional<std::int64_t> data_bits;
  std::optional<int> check_bits;
  std::optional<int> burst;
  int wrap = 1;
  std::optional<std::int64_t> guard;
  int detect = 0;  ///< The same as conditions.detect.
  /// In seconds. A design that runs out of time still counts as complete. It ends within a second
  /// of the limit.
  std::optional<double> time_limit;
  bool compute = false;  ///< Search afresh, even for what the catalogue holds.
  Conditions conditions{};
  /// Unless it is the smallest, two thirds of a time limit are kept for choosing the generator.
  Prefer prefer = Prefer::smallest;
};

/// Reed-Solomon codes that each correct one symbol, with their symbols sent in turn. Correcting
/// more symbols in fewer codes would never save a check bit.
struct ReedSolomon {
  int symbol_bits = 0;
  std::int64_t depth = 0;  ///< How many codes are interleaved.
  std::int64_t check_bits = 0;
};

struct DesignResult {
  std::optional<Code> code;  ///< The best that was found.
  bool optimal = false;      ///< Whether it is proved that there is no better.
  bool complete = false;     ///< False if the search was stopped.
  std::string reason;        ///< Why there is no better code, or no code, or no proof.

  /// The best check bits, burst or length, whichever was sought, that is not ruled out. It is empty
  /// if that is a length of 2^63 or more.
  std::optional<std::int64_t> bound;
  bool out_of_time = false;

  /// If it is out of time: about how long this machine would take for a better code or a proof.
  std::optional<double> seconds_for_better;

  std::optional<Safety> safety;  ///< The code's.
  std::optional<FireCode> fire;  ///< For the code's burst and the same data or block, with no wrap.

  /// False if the time ran out before the code's own span was known. That in `safety` is then only
  /// the least that it can be.
  bool detection_span_exact = true;
  int detect = 0;  ///< The query's. `optimal`, `reason` and `bound` are about codes that meet it.
  bool from_catalogue = false;  ///< Whether some of the search was looked up.
  bool from_fire =
      false;            ///< The search was cut short, and the code is Fire's or a multiple of it.
  DesignQuery query{};  ///< What was fixed, which `optimal` depends on.
  /// The code's. If the time ran out before they were known, `scattered` is empty.
  std::optional<Risks> risks{};
  std::optional<ReedSolomon> reed_solomon{};  ///< For the code's burst and data, or the query's.
  std::optional<Ranking> ranking{};
};

/// The Fire code with the fewest check bits that corrects the burst and detects `detect` bits, in a
/// block of `bits`, or of so many data bits. Its degree may be past max_degree.
std::optional<FireCode> fire_code(std::int64_t bits, bool bits_are_data, int burst, int detect = 0);

/// The one with the fewest check bits for a burst at any place, in a block of `bits` or with so
/// many data bits; of equals, that with the smallest symbols. Nothing if the block has no room for
/// it.
std::optional<ReedSolomon> reed_solomon(std::int64_t bits, bool bits_are_data, std::int64_t burst);

/// Calls `on_improvement` with each code that beats all before it. Throws InputError, RunError.
DesignResult design(const DesignQuery& query, const SearchOptions& options = {},
                    const std::function<void(const Code&)>& on_improvement = {});

}  // namespace burstcode
