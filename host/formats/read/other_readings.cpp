// A number from a table of CRCs is often not the whole polynomial. This says what else it may be.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <vector>

#include "burstcode/notation.h"
#include "formats/read/spelling.h"
#include "system/argument_names.h"

namespace burstcode {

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
      offer("without its top term", setting("--width", check_bits));
    } else if (number == code.generator >> 1) {
      offer("in Koopman's notation", setting("--notation", "koopman"));
    } else if (number == reflected(code.generator, check_bits)) {
      offer("in reversed notation", setting("--notation", "reversed"));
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
  const bool padded = digits > top / 4 + 1 && digits % 2 == 0 && digits >= 6 && digits <= 30;
  if (width || (digits != 8 && digits != 16 && !padded)) return {};
  std::string text = fmt::format(
      "it has {} digits but degree {}; if the top term was left out, add {} to get {}", digits, top,
      setting("--width", 4LL * digits), to_hex(number | (Polynomial{1} << (4 * digits))));
  if (top + 1 < 4 * digits) return text;
  return text + fmt::format(
                    "; if it is from Koopman's tables, {} to get {}; if it "
                    "is reversed, {} to get {}",
                    setting("--notation", "koopman"), to_hex((number << 1) | 1),
                    setting("--notation", "reversed"), to_hex(from_reversed(number)));
}

Polynomial from_reversed(Polynomial number) {
  return (Polynomial{2} << degree(number)) | reversed(number);
}

}  // namespace burstcode
