// From a bursty channel to a code, by the Gilbert-Elliott model. All of it throws InputError.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "burstcode/design.h"
#include "burstcode/search.h"
#include "burstcode/trace.h"

namespace burstcode {

inline constexpr int max_channel_burst = 255;

/// The chances, for each bit, of changing state and of an error in each state. A block starts in
/// the steady state.
struct Channel {
  double to_bad = 0;
  double to_good = 0;
  double error_bad = 0.5;
  double error_good = 0;

  [[nodiscard]] double bit_error_rate() const;
};

void validate(const Channel& channel);

/// Any two of the first four fix a channel, except `to_good` with `mean_burst`, which is its
/// inverse.
struct ChannelFigures {
  std::optional<double> to_bad{};
  std::optional<double> to_good{};
  std::optional<double> mean_burst{};
  std::optional<double> bit_error_rate{};
  double error_bad = 0.5;
  double error_good = 0;
};

Channel channel_from(const ChannelFigures& figures);

/// The chance that a block's errors are not a burst that the cell corrects. It is a sum of positive
/// terms, so a tiny one is as exact as any.
double failure(const Channel& channel, const Cell& cell);

/// The chance of any error in so many bits.
double uncoded_failure(const Channel& channel, std::int64_t bits);

struct Estimate {
  double value = 0;
  double low = 0;
  double high = 0;
};

struct SilentChance : Estimate {
  bool exact = false;  ///< If so, its bounds allow only for rounding.
};

/// The chance that a block is miscorrected, or is wrong with syndrome zero. Burst 0 is a decoder
/// that only detects. A small code's is exact. Any other's is sampled, and is outside its bounds
/// with a chance of at most two in a million. `effort` multiplies the work, which is about a
/// second's.
SilentChance silent_chance(const Channel& channel, const Code& code, int effort = 1,
                           const OnFraction& on_fraction = {});

/// What the decoder makes of a trace that is cut into blocks from bit 0. A last part is dropped.
struct Replay {
  std::int64_t blocks = 0;
  std::int64_t clean = 0;
  std::int64_t corrected = 0;
  std::int64_t detected = 0;
  std::int64_t silent = 0;

  bool operator==(const Replay&) const = default;
};

Replay replay(const Trace& trace, const Code& code, const OnFraction& on_fraction = {});

/// The channel under which a trace is likeliest, and a 95% interval for each of its figures.
struct ChannelFit {
  Channel channel;
  Estimate to_bad, to_good, error_bad, error_good, mean_burst, bit_error_rate;
  double log_likelihood = 0;
  bool has_bursts = false;  ///< If not, independent errors explain the trace as well as any.
};

/// The chances of an error that a fit must not change.
struct KnownChances {
  std::optional<double> error_bad{};
  std::optional<double> error_good{};
};

ChannelFit fit_channel(const Trace& trace, const KnownChances& known = {},
                       const OnFraction& on_fraction = {});

/// How many of a trace's blocks fail.
struct Tally {
  std::int64_t blocks = 0;
  std::int64_t failed = 0;

  /// With bounds that hold at least 95 times in 100, if blocks fail independently.
  [[nodiscard]] Estimate rate() const;
};

/// The blocks that a burst does not cover, in a trace and by the fitted channel.
struct Comparison {
  int burst = 0;  ///< With 0, any error fails a block.
  double predicted = 0;
  std::int64_t observed = 0;
  bool differs = false;  ///< By more than a fifth, and by more than chance allows.
};

/// How many runs have from `first` to `last` bits.
struct LengthBin {
  std::int64_t first = 0;
  std::int64_t last = 0;
  std::int64_t observed = 0;
  std::optional<double> predicted{};
};

struct TraceReport {
  std::int64_t bits = 0;
  std::int64_t errors = 0;
  ChannelFit fit;

  std::int64_t block_bits = 0;  ///< Of the blocks that are compared.
  std::vector<Comparison> comparisons{};
  bool fits = false;  ///< None of those differs.

  int parting_gap = 0;  ///< The fewest clean bits that part two of these bursts.
  std::vector<LengthBin> bursts{};
  std::vector<LengthBin> gaps{};  ///< From one wrong bit to the next.

  /// Its bursts would be clearly shorter if each byte were taken from its other end.
  bool seems_mirrored = false;
  bool is_short = false;  ///< It has too few wrong bits, or too few bursts, for a sound fit.
};

/// Reed-Solomon codes with their symbols sent in turn. The first symbol may be short.
struct RatedReedSolomon : ReedSolomon {
  int corrects = 0;  ///< Symbols, in each code.
  std::int64_t length = 0;
  double failure = 0;
  std::optional<Tally> measured{};
};

struct RatedCode {
  Row row;
  double failure = 0;
  double uncoded_failure = 0;  ///< Of its data bits, sent with no code.
};

/// Every code of the catalogue's tables, and each longest block, by falling rate, and then rising
/// failure.
std::vector<RatedCode> rate_catalogue(const Channel& channel);

/// The answer to any question about a channel. Each sets only the members that apply to it.
struct ChannelReport {
  Channel channel;

  std::optional<Cell> cell;
  double failure = 0;
  double uncoded_failure = 0;  ///< Of as many bits as the cell has.

  std::optional<double> most_failure;
  std::vector<RatedCode> codes;      ///< The highest rate that meets it, and ever shorter blocks.
  std::optional<RatedCode> nearest;  ///< If none does: the one that fails least.

  std::optional<TraceReport> trace{};
  std::optional<Tally> measured{};  ///< The cell's failure in the trace.

  /// These are for a code that was given or chosen. `cell` is then its cell.
  std::optional<Code> code{};
  std::optional<SilentChance> silent{};
  std::optional<Replay> replay{};
  std::optional<RatedReedSolomon> reed_solomon{};  ///< The best with no more check bits.

  /// These are for a choice for a frame. With no code, `cell` is the one that came nearest.
  std::optional<std::int64_t> data_bits{};
  std::optional<DesignResult> design{};
  bool trace_decided = false;  ///< The trace overruled the fitted channel.
  bool complete = true;        ///< False if the search was stopped.

  /// A burst was passed over that would serve with fewer check bits, which were not ruled out.
  bool shorter_burst_may_serve = false;

  /// In a choice from the catalogue, each block is at most this part of the one before.
  int percent_of_length = 0;

  std::optional<Model> model{};  ///< That of the code's frames, if it is known.
  double max_miscorrection = 1;  ///< These two are a frame's.
  double max_silent = 1;
};

struct FrameQuery {
  std::int64_t data_bits = 0;
  double most_failure = 0;
  std::optional<double> time_limit{};  ///< For each design, as in DesignQuery.
  int effort = 1;                      ///< For the chance of a silent error.
  double max_miscorrection = default_max_miscorrection;
  double max_silent = 1;  ///< Check bits are added until that chance's upper bound is at most this.
  bool reflect = false;   ///< For the model: each byte is sent from its lowest bit.
};

/// A channel that is given, or one that is fitted to a trace. With a trace, each answer also has
/// what the trace itself shows.
class Link {
 public:
  explicit Link(const Channel& channel, OnFraction on_fraction = {});
  explicit Link(Trace trace, const KnownChances& known = {}, OnFraction on_fraction = {});

  /// Only the channel, and how well it fits in blocks of so many bits.
  [[nodiscard]] ChannelReport describe(std::int64_t block_bits = 2048) const;

  [[nodiscard]] ChannelReport judge_cell(const Cell& cell) const;
  [[nodiscard]] ChannelReport judge_code(const Code& code, int effort = 1) const;
  [[nodiscard]] ChannelReport choose_codes(double most_failure, int count = 5) const;

  /// The least burst that serves, with the fewest check bits that meet the query's limits, and the
  /// safest generator for those.
  [[nodiscard]] ChannelReport choose_for_frame(const FrameQuery& query,
                                               const SearchOptions& options = {}) const;

 private:
  Channel channel_;
  std::optional<Trace> trace_;
  ChannelFit fit_;
  OnFraction on_fraction_;
};

}  // namespace burstcode
