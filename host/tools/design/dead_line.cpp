// A dead line gives frames of all zeros or all ones. With no initial value the first is a codeword,
// and with the usual one of all ones, short frames of the second are. So a design seeks a value
// under which the decoder rejects both.
//
// A frame of zeros has the syndrome init * x^k. If that is no burst's at the full length, then it
// is none at any shorter length, since each of those bursts is one of the full block's, shifted. A
// frame of ones has no such rule, so its lengths are tried in turn. The one value that would serve
// them all is that which a byte of ones leaves unchanged, and it would hide such a byte at the
// start of a frame.
#include "common/math/residue.h"
#include "tools/codec/locator.h"
#include "tools/design/run.h"

namespace burstcode {
namespace {

// These decide users' frames, and so may not change.
constexpr int least_values = 32;
constexpr int most_values = 4096;

/// Trying every length takes n^2 / 16 steps, so in a long block only the shortest are tried.
constexpr std::int64_t most_trapping_steps(std::int64_t length) {
  return length <= 1 << 16 ? 1 << 27 : 2 * length + (1 << 23);
}

/// It is odd, so its multiples go through every value of a short register.
constexpr Polynomial spreader = Polynomial{0x9E3779B97F4A7C15} << 64 | 0xF39CC0605CEDC835;

class DeadLine {
 public:
  explicit DeadLine(const Code& code)
      : code_(code),
        modulus_(code.generator),
        tail_(tail_columns(code)),
        shift_(modulus_.power_of_x(code.data_bits())),
        ones_(ones(code.cell.length)) {}

  /// More is better. Each of the two frames of the full length counts 2 if it is uncorrectable, and
  /// 1 if it is at least not clean. After those, each shorter frame of ones counts 1, up to the
  /// first that is not uncorrectable.
  std::int64_t merit_of(Polynomial init) {
    const Polynomial zeros = modulus_.product(init, shift_);
    std::int64_t merit = 0;
    for (const Polynomial syndrome : {zeros, zeros ^ ones_})
      merit += syndrome == 0 ? 0 : is_uncorrectable(code_, syndrome) ? 2 : 1;
    if (merit < both_rejected) return merit;
    Polynomial syndrome = init ^ ones(code_.check_bits());
    const Polynomial byte = ones(8);
    for (; merit < best_merit() && has_steps_left(); ++merit) {
      const Cell shorter{code_.check_bits() + 8 * (merit - both_rejected), code_.cell.burst, 1};
      if (syndrome == 0 || !is_uncorrectable({code_.generator, shorter}, syndrome)) break;
      for (int bit = 0; bit < 8; ++bit) syndrome = modulus_.times_x(syndrome);
      syndrome ^= byte;
    }
    return merit;
  }

  static constexpr std::int64_t both_rejected = 4;

  /// A code with a wrap has frames of one length.
  [[nodiscard]] std::int64_t best_merit() const {
    return both_rejected + (code_.cell.wrap > 1 ? 0 : code_.data_bits() / 8 + 1);
  }
  [[nodiscard]] bool has_steps_left() const {
    return steps_ < most_trapping_steps(code_.cell.length);
  }

 private:
  /// The syndrome of so many ones, by doubling.
  [[nodiscard]] Polynomial ones(std::int64_t count) const {
    if (count == 0) return 0;
    const Polynomial half = ones(count / 2);
    const Polynomial even = modulus_.product(half, modulus_.power_of_x(count / 2)) ^ half;
    return count % 2 == 0 ? even : modulus_.times_x(even) ^ 1;
  }

  bool is_uncorrectable(const Code& code, Polynomial syndrome) {
    steps_ += code.cell.length;
    return locate(code, tail_, syndrome).empty();
  }

  Code code_;
  Modulus<Polynomial> modulus_;
  std::vector<TailColumn> tail_;
  Polynomial shift_;
  Polynomial ones_;
  std::int64_t steps_ = 0;
};

}  // namespace

void add_model(DesignResult& result, const Code& code) {
  Model& model = result.model.emplace();
  model.generator = code.generator;
  model.reflect_in = model.reflect_out = result.query.reflect;
  DeadLine line(code);
  std::int64_t best = 0;
  for (int turn = 1;
       turn <= most_values && best < line.best_merit() &&
       (line.has_steps_left() || (best < DeadLine::both_rejected && turn <= least_values));
       ++turn) {
    const Polynomial init = turn * spreader % (Polynomial{1} << code.check_bits());
    const std::int64_t merit = line.merit_of(init);
    if (merit <= best) continue;
    best = merit;
    model.init = init;
  }
  result.rejects_dead_line = best >= DeadLine::both_rejected;
}

}  // namespace burstcode
