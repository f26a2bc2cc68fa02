// Polynomials as people write them. docs/polynomials.md lists the forms.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "burstcode/polynomial.h"

namespace burstcode {

enum class Notation {
  normal,    ///< Bit i is the coefficient of x^i.
  reversed,  ///< The top term is left out, and the highest bit is the constant term.
  koopman,   ///< The constant term is left out.
};

struct Convention {
  std::optional<int> width;            ///< The degree; with it, the top term may be left out.
  std::optional<Notation> notation{};  ///< Without one it is normal, unless another is likely.
};

struct Reading {
  Polynomial generator = 0;  ///< It has a constant term, and a degree from 1 to max_degree.
  std::string form;          ///< How the text was taken, such as "hexadecimal".
};

inline constexpr std::size_t max_polynomial_text = 4096;

/// Throws InputError for text that is wrong or ambiguous, and says how to write each reading. With
/// no width or notation, that includes a number which looks like one from a table of CRCs.
Reading read_polynomial(std::string_view text, const Convention& convention = {});

/// The generator in each notation, as pairs of name and text.
std::vector<std::pair<std::string, std::string>> notations(Polynomial generator);

struct KnownCode {
  std::string_view name;
  Polynomial generator;
  std::string_view use;
};

/// One name for each known generator. read_polynomial takes these and those of known_models(), in
/// either case and with or without the hyphens.
std::span<const KnownCode> known_codes();

/// Null if it is not one of them.
const KnownCode* find_known_code(Polynomial generator);

}  // namespace burstcode
