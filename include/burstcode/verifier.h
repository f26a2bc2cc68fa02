// The judge of every code: Gaussian elimination on the columns of H, independent of the filters.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "burstcode/code.h"

namespace burstcode {

/// Two different error patterns with the same syndrome, each as ascending exponents.
struct Collision {
  std::vector<std::int64_t> first;
  std::vector<std::int64_t> second;
};

/// "errors at x^{0, 2} and at x^{11, 13} have the same syndrome".
std::string describe(const Collision& collision);

/// The proof that a code does not fill its cell, or nothing if it does. Throws InputError.
std::optional<Collision> find_collision(const Code& code);

/// Whether every burst that the cell asks for has its own nonzero syndrome.
bool holds(const Code& code);

}  // namespace burstcode
