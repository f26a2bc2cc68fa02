// Given two of block length, check bits and burst, the best third.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

#include "burstcode/analysis.h"
#include "burstcode/code.h"
#include "burstcode/conditions.h"
#include "burstcode/model.h"
#include "burstcode/options.h"

namespace burstcode {

/// Shipped codes lie here: Ethernet's clause 74 has 0.050%, and 32 check bits that correct 11 in a
/// sector of 512 bytes have 0.098%.
inline constexpr double default_max_miscorrection = 0.001;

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
  /// In seconds. A design that runs out of time still counts as complete. It ends within a second
  /// of the limit, and keeps up to ten of them for choosing the generator.
  std::optional<double> time_limit;
  bool compute = false;  ///< Search afresh, even for what the catalogue holds.
  Conditions conditions{};
  std::optional<Prefer> prefer{};  ///< As in SearchQuery, and so is `effort`.
  int effort = 1;

  /// A size is chosen only if it miscorrects at most this share of garbled blocks. If it is not
  /// set: that of the checkpoint that is resumed, or else default_max_miscorrection. It has no
  /// effect with a guard, or with all three sizes.
  std::optional<double> max_miscorrection{};

  /// Go on until the size is proved. Without this, a time limit or a checkpoint, a fixed count of
  /// work ends the search, so that every machine gives the same answer.
  bool prove = false;
  bool reflect = false;  ///< For the result's model: each byte is sent from its lowest bit.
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
  bool out_of_time = false;  ///< The time limit, or the fixed count of work, ended the search.

  /// If so: about how long a better code or a proof would take. After a time limit that is on this
  /// machine, and otherwise on one ordinary core.
  std::optional<double> seconds_for_better;

  std::optional<Safety> safety;  ///< The code's.
  std::optional<FireCode> fire;  ///< For the code's burst and the same data or block, with no wrap.

  /// False if the time ran out before the code's own span was known. That in `safety` is then only
  /// the least that it can be.
  bool detection_span_exact = true;
  bool from_catalogue = false;  ///< Whether some of the search was looked up.
  bool from_fire =
      false;  ///< The search was cut short, and the code is Fire's or a multiple of it.
  /// What was fixed, which `optimal` depends on. It has the preference and the limit that applied.
  DesignQuery query{};
  /// The code's. If the time ran out before they were known, `scattered` is empty.
  std::optional<Risks> risks{};
  std::optional<ReedSolomon> reed_solomon{};  ///< For the code's burst and data, or the query's.
  std::optional<Ranking> ranking{};

  /// The code's frames, for export_source. With its initial value, the decoder calls a frame of all
  /// zeros or all ones uncorrectable, unless nearly every syndrome is a burst's.
  std::optional<Model> model{};
  bool rejects_dead_line = false;  ///< Whether it does.

  /// The catalogue's answer with no limit on miscorrection, if it has one of another size.
  std::optional<Code> bare_minimum{};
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
