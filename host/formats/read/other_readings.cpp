// A number from a table of CRCs is often not the whole polynomial. This says what else it may be.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "burstcode/errors.h"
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

void refuse_if_shortened(const Numeral& numeral, const Convention& convention,
                         const NumberUse& use) {
  const Polynomial number = numeral.value;
  const int top = degree(number);
  const std::optional<int> width = convention.width;
  if (number % 2 == 0 || (width ? *width <= top || convention.notation : use.degree.has_value()))
    return;
  const Polynomial taken = number | (Polynomial{1} << width.value_or(top));
  const bool is_known = find_known_code(taken) != nullptr;
  const std::string known = is_known ? "" : known_readings(number, width);
  if (width) {
    if (known.empty()) return;
    throw InputError(fmt::format(
        "its notation is in doubt\n  if it is {}, add `notation = normal`\n  it is also {}",
        to_hex(taken), known));
  }
  if (known.empty() && (is_known || !has_digits_of_a_table(numeral)) &&
      (!use.changes_data || top % 8 == 0))
    return;

  std::string message = fmt::format(
      "its degree is in doubt\n  if it is whole, as burstcode prints it, add `width = {}`", top);
  const int wider = std::max(4 * numeral.hex_digits, top / 4 * 4 + 4);
  if (wider <= max_degree) {
    message += fmt::format("\n  if its top term was left out, add `width = {}`  ({})", wider,
                           to_hex(number | (Polynomial{1} << wider)));
  }
  if (wider <= max_degree && wider == top + 1) {
    message += fmt::format(
        "\n  if Koopman's, add `notation = koopman`  ({})\n  if reversed, add `notation = "
        "reversed`  ({})",
        to_hex((number << 1) | 1), to_hex(from_reversed(number)));
  }
  throw InputError(message + (known.empty() ? "" : "\n  it is also " + known));
}

Polynomial from_reversed(Polynomial number) {
  return (Polynomial{2} << degree(number)) | reversed(number);
}

}  // namespace burstcode
