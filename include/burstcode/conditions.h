// Which generators count, beyond those that fill their cell, and which of them is preferred.
#pragma once

#include <compare>
#include <cstdint>

namespace burstcode {

/// With none set, every code counts. "Optimal" and "none" are about the codes that meet them all.
struct Conditions {
  bool cyclic = false;    ///< The generator divides x^n + 1.
  int detect = 0;         ///< No single burst of up to so many bits is taken for another.
  int distance = 0;       ///< No codeword has fewer ones.
  int detect_errors = 0;  ///< No error of up to so many bits is miscorrected or undetected.

  auto operator<=>(const Conditions&) const = default;  // NOLINT(modernize-use-nullptr): Clang 14
};

/// Which of the generators that count is handed out. Ties go to the smaller one.
enum class Prefer {
  smallest,
  /// The fewest two-bit errors that go wrong; then the fewest three-bit ones, where those are quick
  /// to count.
  safest,
  sparsest,  ///< The fewest terms.
};

/// How a generator was chosen, unless it is simply the smallest.
struct Ranking {
  Prefer prefer = Prefer::safest;
  std::uint64_t ranked = 0;  ///< How many generators that count were compared.
  bool all_ranked = false;   ///< Whether it is certain that none of the others is better.
  bool by_three_bits = false;
  bool is_flawless = false;   ///< None of the errors that the ranking counts goes wrong.
  bool is_cut_short = false;  ///< By a stop or a limit, so a whole run may choose another.
};

}  // namespace burstcode
