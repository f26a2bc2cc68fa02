// Reads whole numbers from any locale, so a point and a comma may each mark a fraction or a group
// of thousands.
#include <algorithm>
#include <charconv>
#include <string>

#include "common/system/text.h"
#include "formats/read/quantity.h"

namespace burstcode {
namespace {

std::size_t digit_run(std::string_view text) {
  return std::min(text.find_first_not_of("0123456789"), text.size());
}

std::optional<std::int64_t> plain_count(std::string_view text) {
  std::int64_t value = 0;
  const auto parsed = std::from_chars(text.data(), text.data() + text.size(), value);
  if (parsed.ec != std::errc() || digit_run(text) != text.size()) return std::nullopt;
  return value;
}

std::optional<std::int64_t> grouped_count(std::string_view text) {
  for (const std::string_view fraction : {".0", ".00", ",0", ",00"}) {
    if (text.ends_with(fraction)) text.remove_suffix(fraction.size());
  }
  std::string digits(text.substr(0, digit_run(text)));
  text.remove_prefix(digits.size());
  if (text.empty()) return plain_count(digits);
  if (digits.empty() || digits.size() > 3 || digits.front() == '0' || text == ".000" ||
      text == ",000")
    return std::nullopt;
  while (!text.empty()) {
    const std::string_view group = trimmed(text.substr(text.find_first_of(".,'") == 0 ? 1 : 0));
    if (group.size() == text.size() || digit_run(group) != 3) return std::nullopt;
    digits += group.substr(0, 3);
    text = group.substr(3);
  }
  return plain_count(digits);
}

std::optional<std::int64_t> scientific_count(std::string mantissa, std::string_view exponent) {
  // In a form such as 1E+02, a spreadsheet would have shown up to three digits if they were not
  // zeros. So a number of that size has lost none.
  constexpr std::size_t digits_shown = 3;
  const auto power = plain_count(exponent);
  const bool one_leading_digit = mantissa.size() == 1 || mantissa.find_first_of(".,") == 1;
  if (!one_leading_digit || !power || *power > 18) return std::nullopt;
  mantissa.erase(1, 1);
  const auto size = static_cast<std::size_t>(*power) + 1;
  if (size > std::max(mantissa.size(), digits_shown) ||
      mantissa.find_first_not_of('0', size) != std::string::npos)
    return std::nullopt;
  mantissa.resize(size, '0');
  return plain_count(mantissa);
}

}  // namespace

std::optional<std::int64_t> read_count(std::string_view text) {
  if (text.starts_with("0d")) return plain_count(text.substr(2));
  if (text.starts_with('+')) text.remove_prefix(1);
  const std::size_t mark = std::min(text.find("E+"), text.find("e+"));
  if (mark == std::string_view::npos) return grouped_count(text);
  return scientific_count(std::string(text.substr(0, mark)), text.substr(mark + 2));
}

}  // namespace burstcode
