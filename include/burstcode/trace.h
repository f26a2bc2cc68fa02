// The wrong bits of a measured link. All of it throws InputError.
#pragma once

#include <cstdint>
#include <istream>
#include <optional>
#include <string>
#include <vector>

#include "burstcode/risks.h"

namespace burstcode {

inline constexpr std::int64_t max_trace_bits = 1'000'000'000'000'000;
inline constexpr std::int64_t max_trace_errors = 1'000'000'000;

/// It keeps only the gaps between wrong bits, in one to three bytes for most.
class Trace {
 public:
  /// Places count from 0, and must ascend.
  void add(std::int64_t place);

  /// Gives its length. It refuses a trace that ends in a slip, since that is no noise to be fitted.
  void end_at(std::int64_t bits);

  [[nodiscard]] std::int64_t bits() const { return bits_; }
  [[nodiscard]] std::int64_t errors() const { return errors_; }

  /// Calls `each` with the place of every wrong bit, in order.
  template <class Each>
  void for_each(Each each) const {
    std::int64_t place = -1;
    int shift = 0;
    for (const std::vector<std::uint8_t>& page : pages_) {
      for (const std::uint8_t byte : page) {
        place += std::int64_t{byte & 0x7F} << shift;
        shift = byte < 0x80 ? 0 : shift + 7;
        if (shift == 0) each(place);
      }
    }
  }

 private:
  /// A run of bits in which no two errors are far apart.
  struct ErrorRun {
    std::int64_t first = 0;
    std::int64_t errors = 0;
  };

  [[nodiscard]] bool is_garbled(std::int64_t end) const;
  void refuse_if_slipped(std::int64_t end, std::int64_t least_bits) const;

  std::vector<std::vector<std::uint8_t>> pages_;  ///< Seven bits of a step to a byte, lowest first.
  std::int64_t bits_ = 0;
  std::int64_t errors_ = 0;
  std::int64_t last_ = -1;
  ErrorRun run_;
  std::int64_t longest_garbled_ = 0;  ///< Among the runs before that one.
};

struct TraceText {
  std::int64_t bits = 0;
  std::string column{};  ///< Its heading, or its number from 1. The default is `position`.
};

/// Reads places, one to a line. docs/links.md says what else the text may have.
Trace read_trace(std::istream& input, const TraceText& text, const OnFraction& on_fraction = {});

enum class CaptureForm {
  packed,    ///< Raw bytes.
  unpacked,  ///< A byte of 0 or 1 for each bit.
  hex,       ///< Bytes, as text.
  bits,      ///< The characters 0 and 1.
};

/// The bits in which two captures differ. A packed or hex byte is sent from its top bit; or with
/// `reflect`, from its lowest. With no form they are packed, and are refused if both look
/// otherwise.
Trace compare_streams(std::istream& sent, std::istream& received,
                      const OnFraction& on_fraction = {}, bool reflect = false,
                      std::optional<CaptureForm> form = {});

}  // namespace burstcode
