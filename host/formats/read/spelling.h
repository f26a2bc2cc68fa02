// The three families of spelling that read_polynomial chooses among. All throw InputError.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "burstcode/notation.h"

namespace burstcode {

struct Base {
  int radix;
  const char* name;
  char prefix;  ///< After "0", as in C.
  char letter;  ///< In Verilog.
};

inline constexpr Base hexadecimal{16, "hexadecimal", 'x', 'h'};
inline constexpr Base octal{8, "octal", 'o', 'o'};
inline constexpr Base decimal{10, "decimal", 'd', 'd'};
inline constexpr Base binary{2, "binary", 'b', 'b'};

struct Numeral {
  Polynomial value = 0;
  std::string base;
  int hex_digits = 0;       ///< As typed, leading zeros too; 0 in another base.
  bool lower_case = false;  ///< Whether its hexadecimal digits have a small letter.
};

/// Nothing if the text is no kind of number. Digits with no mark of their base are in `bare_base`.
std::optional<Numeral> read_numeral(std::string_view text, const Base* bare_base = nullptr);

/// Sums and products of powers of one variable.
Polynomial read_algebra(std::string_view text);

/// Exponents or coefficients between commas or spaces. Nothing if the text is no such list.
std::optional<Polynomial> read_list(std::string_view text);

struct CellReading {
  Reading reading;
  bool top_term_added = false;  ///< Because the width asked for it.
};

/// Reads a generator from a cell of a table. Unlike read_polynomial, it accepts one with no
/// constant term or too high a degree, since that makes a row fail and does not make it unreadable.
CellReading read_cell_polynomial(std::string_view text, const Convention& convention,
                                 const Base* bare_base);

/// The known generators that a number stands for in some notation, and how to write each.
std::string known_readings(Polynomial number, std::optional<int> width);

/// The value as hexadecimal of text such as 0d93 or 0b11, whose mark of another base is also two
/// hexadecimal digits. It counts only with as many digits as a register of that width is printed
/// in.
std::optional<Polynomial> value_if_hexadecimal(std::string_view text, int width);

/// What a number is in the notations that leave a term out, if it looks like one from such a table.
std::vector<Polynomial> other_notations(const Numeral& numeral, std::optional<int> width);

/// The other generators that the text of a polynomial may well stand for.
std::vector<Polynomial> other_generators(std::string_view text, const Convention& convention);

/// Koopman's tables print a generator twice, as (0x82608edb; 0x104c11db7).
std::optional<Polynomial> read_koopman_pair(std::string_view text);

/// A warning, if a number that was read in normal notation is likely to be in another.
std::string doubts_about(const Numeral& numeral, std::optional<int> width);

Polynomial from_reversed(Polynomial number);

}  // namespace burstcode
