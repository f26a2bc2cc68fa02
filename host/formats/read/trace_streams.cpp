// A trace from the bytes that were sent and those that were received.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <span>

#include "burstcode/errors.h"
#include "burstcode/trace.h"
#include "formats/read/capture.h"

namespace burstcode {
namespace {

using Piece = std::span<const std::uint8_t>;

/// How many bits differ, if `later` is read from `shift` bits further on.
int differences(Piece earlier, Piece later, int shift) {
  int count = 0;
  for (std::size_t at = 0; at + shift / 8 + 1 < later.size(); ++at) {
    const unsigned pair = later[at + shift / 8] << 8U | later[at + shift / 8 + 1];
    count += std::popcount(static_cast<std::uint8_t>(earlier[at] ^ pair >> (8 - shift % 8)));
  }
  return count;
}

/// With both streams at hand, a slip is found even if the data has long runs of zeros, or if the
/// receiver later gets back into step: the piece then agrees far better at another offset.
void refuse_if_shifted(Piece sent, Piece received, int wrong_bits, std::int64_t first_wrong) {
  constexpr int longest_slip = 32;
  for (int shift = 1; shift <= longest_slip; ++shift) {
    for (const bool gained : {false, true}) {
      const int left =
          gained ? differences(sent, received, shift) : differences(received, sent, shift);
      if (16 * left > wrong_bits) continue;
      throw InputError(fmt::format(
          "by bit {}, what was received has {} {} bit{}. That is a slip, and not noise, so it was "
          "not fitted. Align the capture again, or cut it before the slip",
          first_wrong, gained ? "gained" : "lost", shift, shift == 1 ? "" : "s"));
    }
  }
}

void add_differences(Trace& trace, Piece sent, Piece received, std::int64_t first_byte) {
  if (std::memcmp(sent.data(), received.data(), sent.size()) == 0) return;
  const std::int64_t before = trace.errors();
  std::int64_t first_wrong = -1;
  for (std::size_t at = 0; at < sent.size(); ++at) {
    // Most words agree, even in a piece that does not.
    if (at % 8 == 0 && at + 8 <= sent.size() && std::memcmp(&sent[at], &received[at], 8) == 0) {
      at += 7;
      continue;
    }
    for (auto wrong = static_cast<std::uint8_t>(sent[at] ^ received[at]); wrong != 0;) {
      const int bit = std::countl_zero(wrong);
      wrong ^= 0x80 >> bit;
      trace.add(8 * (first_byte + static_cast<std::int64_t>(at)) + bit);
      if (first_wrong < 0) first_wrong = trace.bits() - 1;
    }
  }
  constexpr int telling_errors = 256;
  if (const auto count = static_cast<int>(trace.errors() - before); count >= telling_errors)
    refuse_if_shifted(sent, received, count, first_wrong);
}

Trace differences_of(Capture& sent, Capture& received, const OnFraction& on_fraction) {
  constexpr std::size_t piece_bytes = 512;
  constexpr std::size_t taken_bytes = 128 * piece_bytes;
  Trace trace;
  for (std::size_t size = taken_bytes; size == taken_bytes;) {
    const std::int64_t done = sent.bits() / 8;
    const Piece one = sent.take(taken_bytes);
    const Piece other = received.take(taken_bytes);
    if (sent.bits() != received.bits()) {
      throw InputError(fmt::format(
          "`sent` and `received` have different lengths: {} ends after {} bits, and the other goes "
          "on",
          sent.bits() < received.bits() ? "`sent`" : "`received`",
          std::min(sent.bits(), received.bits())));
    }
    size = one.size();
    for (std::size_t at = 0; at < size; at += piece_bytes) {
      const std::size_t count = std::min(piece_bytes, size - at);
      add_differences(trace, one.subspan(at, count), other.subspan(at, count),
                      done + static_cast<std::int64_t>(at));
    }
    if (on_fraction) on_fraction(0);
  }
  if (sent.bits() == 0) throw InputError("`sent` and `received` are empty");
  trace.end_at(sent.bits());
  return trace;
}

}  // namespace

Trace compare_streams(std::istream& sent, std::istream& received, const OnFraction& on_fraction,
                      bool reflect, std::optional<CaptureForm> form) {
  Capture one(sent, "`sent`", form.value_or(CaptureForm::packed), reflect);
  Capture other(received, "`received`", form.value_or(CaptureForm::packed), reflect);
  const auto require_form = [&] {
    if (form || !one.looks_unpacked() || !other.looks_unpacked()) return;
    throw InputError(
        "`sent` and `received` look like text, or like a bit to a byte. Say what they are with "
        "`form`: packed, unpacked, hex or bits");
  };
  Trace trace;
  try {
    trace = differences_of(one, other, on_fraction);
  } catch (const InputError&) {
    // Under the wrong form, any other complaint would mislead.
    require_form();
    throw;
  }
  require_form();
  return trace;
}

}  // namespace burstcode
