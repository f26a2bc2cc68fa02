// The three families of spelling that read_polynomial chooses among. All throw InputError.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "burstcode/model.h"
#include "tools/standards/names.h"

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

/// What a caller knows of a number, besides its Convention.
struct NumberUse {
  /// The degree that two sizes give. It adds no top term, and the caller refuses any other degree.
  std::optional<std::int64_t> degree{};
  bool changes_data = false;        ///< Then any degree but whole bytes must be given.
  bool is_confirmed_later = false;  ///< As a stream does, which holds its own generator.
};

/// Null unless read_polynomial takes the text for a name.
const Name* name_in(std::string_view text);

Reading read_polynomial(std::string_view text, const Convention& convention, const NumberUse& use);
ModelReading read_model(std::string_view text, const ModelOptions& options, const NumberUse& use);

/// Reads a generator from a cell of a table. Unlike read_polynomial, it accepts one with no
/// constant term or too high a degree, since that makes a row fail and does not make it unreadable.
Polynomial read_cell_polynomial(std::string_view text, const Convention& convention,
                                const NumberUse& use, const Base* bare_base);

/// The known generators that a number stands for in some notation, and how to write each.
std::string known_readings(Polynomial number, std::optional<int> width);

/// Refuses text such as 0d93 or 0b11, whose mark of another base is also two hexadecimal digits,
/// if it has as many digits as a register of that width is printed in.
void refuse_if_also_hexadecimal(std::string_view text, int width);

/// Refuses a number that was read in normal notation, if it is likely to be in another.
void refuse_if_shortened(const Numeral& numeral, const Convention& convention,
                         const NumberUse& use);

/// Koopman's tables print a generator twice, as (0x82608edb; 0x104c11db7).
std::optional<Polynomial> read_koopman_pair(std::string_view text);

Polynomial from_reversed(Polynomial number);

}  // namespace burstcode
