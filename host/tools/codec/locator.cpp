// Error trapping for bursts inside the block, and one linear solve for all that wrap.
#include "tools/codec/locator.h"

#include "common/math/elimination.h"
#include "common/math/residue.h"

namespace burstcode {
namespace {

void append_exponents(std::vector<std::int64_t>& exponents, Polynomial pattern,
                      std::int64_t shift) {
  for (int bit = 0; bit <= degree(pattern); ++bit) {
    if (((pattern >> bit) & 1) != 0) exponents.push_back(shift + bit);
  }
}

std::vector<std::int64_t> locate_wrapping(const Cell& cell, const std::vector<TailColumn>& tail,
                                          Polynomial syndrome) {
  Polynomial head = syndrome;
  Polynomial tail_bits = 0;
  for (std::size_t back = 0; back < tail.size(); ++back) {
    if (!odd_parity(syndrome & tail[back].mask)) continue;
    head ^= tail[back].column;
    tail_bits |= Polynomial{1} << back;
  }
  const int tail_width = degree(tail_bits) + 1;
  std::vector<std::int64_t> exponents;
  if (degree(head) + 1 + tail_width > cell.wrap) return exponents;
  append_exponents(exponents, head, 0);
  append_exponents(exponents, reflected(tail_bits, tail_width), cell.length - tail_width);
  return exponents;
}

/// Shifts the syndrome until it is a burst. It gives up where that burst would run into the
/// positions that shortening took away.
template <class Word>
std::vector<std::int64_t> trap(const Code& code, Word syndrome) {
  const Modulus<Word> modulus(code.generator);
  std::vector<std::int64_t> exponents;
  for (std::int64_t shift = 0; shift <= code.cell.length - code.cell.burst; ++shift) {
    if (syndrome >> code.cell.burst == 0) {
      append_exponents(exponents, syndrome, shift);
      break;
    }
    syndrome = modulus.over_x(syndrome);
  }
  return exponents;
}

}  // namespace

std::vector<TailColumn> tail_columns(const Code& code) {
  // The low bits are left out, since the burst's other part may fill those at will.
  const int count = code.cell.wrap - 1;
  std::vector<TailColumn> tail;
  Elimination elimination;
  for (int back = 0; back < count; ++back) {
    tail.push_back({power_of_x(code.cell.length - 1 - back, code.generator), 0});
    elimination.add(tail.back().column >> count << count);
  }
  for (int bit = count; bit < code.check_bits(); ++bit) {
    const Uint128 members = elimination.reduced({Polynomial{1} << bit, 0}).members;
    for (int back = 0; back < count; ++back) tail[back].mask |= ((members >> back) & 1) << bit;
  }
  return tail;
}

std::vector<std::int64_t> locate(const Code& code, const std::vector<TailColumn>& tail,
                                 Polynomial syndrome) {
  std::vector<std::int64_t> exponents = locate_wrapping(code.cell, tail, syndrome);
  if (!exponents.empty()) return exponents;
  return code.check_bits() < 64 ? trap(code, static_cast<std::uint64_t>(syndrome))
                                : trap(code, syndrome);
}

}  // namespace burstcode
