// A number from a table of CRCs is often not the whole polynomial. This says what else it may be.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

#include "burstcode/notation.h"
#include "formats/read/spelling.h"

namespace burstcode {
namespace {

/// Whether the count of its digits suggests a CRC of four bits to a digit, with a term left out.
/// Two digits are as often a whole generator of degree 7, so those must be in small letters, as
/// Koopman prints them.
bool has_digits_of_a_table(const Numeral& numeral) {
  const int digits = numeral.hex_digits;
  const int bits = degree(numeral.value) + 1;
  if (digits == 0 || digits % 2 != 0 || digits > 30) return false;
  if (bits == 4 * digits) return digits > 2 || numeral.lower_case;
  return digits == 8 || digits == 16 || (digits >= 6 && bits <= 4 * (digits - 1));
}

}  // namespace

std::vector<Polynomial> other_notations(const Numeral& numeral, std::optional<int> width) {
  if (doubts_about(numeral, width).empty()) return {};
  const Polynomial number = numeral.value;
  std::vector<Polynomial> others;
  if (degree(number) < max_degree) others = {(number << 1) | 1, from_reversed(number)};
  if (!width && has_digits_of_a_table(numeral))
    others.push_back(number | (Polynomial{1} << (4 * numeral.hex_digits)));
  for (const KnownCode& code : known_codes()) {
    if (number == (code.generator ^ (Polynomial{1} << degree(code.generator))))
      others.push_back(code.generator);
  }
  return others;
}

std::string known_readings(Polynomial number, std::optional<int> width) {
  std::vector<std::string> readings;
  for (const KnownCode& code : known_codes()) {
    const int check_bits = degree(code.generator);
    if (width.value_or(check_bits) != check_bits) continue;
    const auto offer = [&](const char* form, const std::string& options) {
      readings.push_back(fmt::format("{} {}: write {} or {}, or add {}", code.name, form, code.name,
                                     to_hex(code.generator), options));
    };
    if (number == (code.generator ^ (Polynomial{1} << check_bits))) {
      offer("without its top term", fmt::format("`width = {}`", check_bits));
    } else if (number == code.generator >> 1) {
      offer("in Koopman's notation", "`notation = koopman`");
    } else if (number == reflected(code.generator, check_bits)) {
      offer("in reversed notation", "`notation = reversed`");
    }
  }
  return fmt::format("{}", fmt::join(readings, "; or "));
}

std::string doubts_about(const Numeral& numeral, std::optional<int> width) {
  const Polynomial number = numeral.value;
  const int top = degree(number);
  const Polynomial taken = number | (Polynomial{1} << width.value_or(top));
  if (width == top || find_known_code(taken) != nullptr) return {};
  if (const std::string known = known_readings(number, width); !known.empty()) {
    return fmt::format("{} was read as {}, of degree {}, but it is also {}", to_hex(number),
                       to_hex(taken), degree(taken), known);
  }
  const int digits = numeral.hex_digits;
  if (width || !has_digits_of_a_table(numeral)) return {};
  std::string text = fmt::format(
      "it has {} digits but degree {}; if the top term was left out, add `width = {}` to get {}",
      digits, top, 4LL * digits, to_hex(number | (Polynomial{1} << (4 * digits))));
  if (top + 1 < 4 * digits) return text;
  return text + fmt::format(
                    "; if it is from Koopman's tables, `notation = koopman` to get {}; if it is "
                    "reversed, `notation = reversed` to get {}",
                    to_hex((number << 1) | 1), to_hex(from_reversed(number)));
}

Polynomial from_reversed(Polynomial number) {
  return (Polynomial{2} << degree(number)) | reversed(number);
}

}  // namespace burstcode
