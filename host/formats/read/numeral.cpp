// Polynomials written as one number, or as a list of numbers.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <vector>

#include "burstcode/errors.h"
#include "common/system/text.h"
#include "formats/read/spelling.h"

namespace burstcode {
namespace {

constexpr std::array<Base, 4> bases = {hexadecimal, octal, decimal, binary};

bool all_in(std::string_view digits, int radix) {
  return !digits.empty() && digits.find_first_not_of(std::string_view("0123456789abcdef", radix)) ==
                                std::string_view::npos;
}

/// Nothing if it needs more than 128 bits.
std::optional<Polynomial> value_of(std::string_view digits, int radix) {
  Polynomial value = 0;
  for (const char digit : digits) {
    const Polynomial next = digit <= '9' ? digit - '0' : digit - 'a' + 10;
    if (value > (~Polynomial{0} - next) / radix) return std::nullopt;
    value = value * radix + next;
  }
  return value;
}

std::optional<Numeral> numeral_in(std::string_view digits, const Base& base) {
  if (!all_in(digits, base.radix)) return std::nullopt;
  const auto value = value_of(digits, base.radix);
  if (!value) throw InputError(fmt::format("its degree is past the limit of {}", max_degree));
  return Numeral{*value, base.name, base.radix == 16 ? static_cast<int>(digits.size()) : 0};
}

void offer(std::string& message, const std::string& way, const std::string& spelling,
           std::optional<Polynomial> value) {
  if (value) message += fmt::format("\n  if {}, write {}  ({})", way, spelling, to_terms(*value));
}

[[noreturn]] void refuse_bare_digits(std::string digits) {
  std::string message = "its base is ambiguous";
  for (const Base& base : bases) {
    if (!all_in(digits, base.radix)) continue;
    offer(message, base.radix == 2 ? "binary, highest power first" : base.name,
          fmt::format("0{}{}", base.prefix, digits), value_of(digits, base.radix));
  }
  std::reverse(digits.begin(), digits.end());
  if (all_in(digits, 2))
    offer(message, "binary, lowest power first", "0b" + digits, value_of(digits, 2));
  throw InputError(message);
}

/// Refuses text such as 1011b and 0B11. It has two readings, because the letter that marks its base
/// is also a hexadecimal digit.
[[noreturn]] void refuse_marked(const std::string& whole, const std::string& digits,
                                const Base& base) {
  std::string message = "its base is ambiguous";
  offer(message, hexadecimal.name, "0x" + whole, value_of(whole, 16));
  offer(message, base.name, fmt::format("0{}{}", base.prefix, digits),
        value_of(digits, base.radix));
  throw InputError(message);
}

/// 1.00E+43, 1E+43, 523.0 and 523,00.
bool is_spreadsheet_number(std::string_view text) {
  const std::size_t mark = text.find_first_of(".,e");
  if (mark == 0 || mark == std::string_view::npos || !all_in(text.substr(0, mark), 10))
    return false;
  const std::size_t exponent = text.find('e');
  if (exponent == std::string_view::npos) {
    return all_in(text.substr(mark + 1), text[mark] == '.' ? 10 : 1) &&
           text.size() > mark + (text[mark] == ',' ? 2 : 1);
  }
  const bool signed_exponent = text.substr(exponent + 1).starts_with('+');
  return (signed_exponent || mark < exponent) &&
         all_in(text.substr(exponent + (signed_exponent ? 2 : 1)), 10);
}

/// In lower case, without separators, and with 0x(1)1021 as 0x11021.
std::string normalised(std::string_view text) {
  std::string plain;
  for (const char letter : text) {
    if (letter == '_' || letter == ' ') continue;
    plain += letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  if (plain.starts_with("0x(1)")) plain.replace(2, 3, "1");
  return plain;
}

std::optional<Numeral> read_marked(std::string_view typed, const std::string& text) {
  // The suffixes of C's integer types.
  const std::string unsuffixed = text.substr(0, text.find_last_not_of("ul") + 1);
  const std::size_t apostrophe = text.find('\'');
  for (const Base& base : bases) {
    if (unsuffixed.starts_with(std::string{'0', base.prefix}) &&
        all_in(unsuffixed.substr(2), base.radix)) {
      // Four or eight characters in capitals may be hexadecimal with a leading zero.
      if ((typed.starts_with("0B") || typed.starts_with("0D")) &&
          (typed.size() == 4 || typed.size() == 8)) {
        refuse_marked(text, unsuffixed.substr(2), base);
      }
      return numeral_in(unsuffixed.substr(2), base);
    }
    if (apostrophe != std::string::npos && text[apostrophe + 1] == base.letter &&
        (apostrophe == 0 || all_in(text.substr(0, apostrophe), 10))) {
      return numeral_in(text.substr(apostrophe + 2), base);
    }
  }
  if (text.starts_with('$')) return numeral_in(text.substr(1), hexadecimal);
  if (text.ends_with('h')) return numeral_in(text.substr(0, text.size() - 1), hexadecimal);
  return std::nullopt;
}

/// x"11021", 17x"11021" and 16#11021#; and x11021, which is what a shell leaves of the first.
std::optional<Numeral> read_vhdl(std::string_view text) {
  const std::size_t size_digits = std::min(text.find_first_not_of("0123456789"), text.size());
  const std::string_view rest = text.substr(size_digits);
  for (const Base& base : bases) {
    if (rest.size() > 3 && rest[0] == base.prefix && rest[1] == '"' && rest.back() == '"')
      return numeral_in(rest.substr(2, rest.size() - 3), base);
    if (rest.size() > 2 && text.starts_with(std::to_string(base.radix) + "#") && rest.back() == '#')
      return numeral_in(rest.substr(1, rest.size() - 2), base);
  }
  return text.size() > 3 && text.front() == 'x' ? numeral_in(text.substr(1), hexadecimal)
                                                : std::nullopt;
}

std::optional<std::vector<int>> list_items(std::string_view text) {
  const std::size_t bracket =
      text.empty() ? std::string_view::npos : std::string_view("[({").find(text.front());
  if (bracket != std::string_view::npos && text.size() > 1 && text.back() == "])}"[bracket]) {
    text = text.substr(1, text.size() - 2);
  } else if (text.find(',') == std::string_view::npos) {
    return std::nullopt;
  }
  std::vector<int> items;
  for (std::size_t at = 0; (at = text.find_first_not_of(", ;\t", at)) != std::string_view::npos;) {
    const std::string_view item = text.substr(at, text.find_first_of(", ;\t", at) - at);
    if (!all_in(item, 10)) return std::nullopt;
    int value = max_degree + 1;
    std::from_chars(item.data(), item.data() + item.size(), value);
    if (value > max_degree)
      throw InputError(fmt::format("an exponent is past the limit of {}", max_degree));
    items.push_back(value);
    at += item.size();
  }
  if (items.empty()) return std::nullopt;
  return items;
}

}  // namespace

std::optional<Numeral> read_numeral(std::string_view text, const Base* bare_base) {
  const std::string plain = normalised(text);
  if (is_spreadsheet_number(plain)) {
    throw InputError(
        "a spreadsheet has turned this generator into a number, and its digits may be lost. "
        "Format the column as text, or write generators with 0x, and enter it again");
  }
  if (bare_base != nullptr && all_in(plain, bare_base->radix)) return numeral_in(plain, *bare_base);
  if (auto marked = read_marked(text, plain)) return marked;
  if (auto vhdl = read_vhdl(plain)) return vhdl;
  if (plain.starts_with("0b") && all_in(plain.substr(2), 10)) {
    throw InputError(
        fmt::format("0b marks binary, but it has digits other than 0 and 1; if it is "
                    "hexadecimal, write 0x{} or 0x{}",
                    plain.substr(2), plain));
  }
  if (all_in(plain, 10) && plain.size() > 1) refuse_bare_digits(plain);
  if (const std::string head = plain.substr(0, plain.size() - 1);
      plain.ends_with('b') && all_in(head, 2)) {
    refuse_marked(plain, head, binary);
  }
  return numeral_in(plain, hexadecimal);
}

void refuse_if_also_hexadecimal(std::string_view text, int width) {
  const std::string plain = normalised(trimmed(text));
  const auto digits = static_cast<int>(plain.size());
  if (digits != (width + 3) / 4 && digits != (width + 7) / 8 * 2) return;
  for (const Base& base : {decimal, binary}) {
    if (!plain.starts_with(std::string{'0', base.prefix}) || !all_in(plain.substr(2), base.radix))
      continue;
    const auto value = value_of(plain, 16);
    if (!value || degree(*value) >= width) continue;
    throw InputError(
        fmt::format("it has two readings, since it has the hexadecimal digits of {} bits\n"
                    "  if hexadecimal, write 0x{:0{}X}\n  if {}, write {}",
                    width, *value, (width + 3) / 4, base.name,
                    to_hex(value_of(plain.substr(2), base.radix).value_or(0))));
  }
}

std::optional<Polynomial> read_koopman_pair(std::string_view text) {
  std::string plain = normalised(text);
  if (plain.starts_with('(') && plain.ends_with(')')) plain = plain.substr(1, plain.size() - 2);
  const std::vector<std::string_view> parts = split(plain, ';');
  if (parts.size() != 2 || !parts[0].starts_with("0x") || !parts[1].starts_with("0x"))
    return std::nullopt;
  const auto shortened = numeral_in(parts[0].substr(2), hexadecimal);
  const auto whole = numeral_in(parts[1].substr(2), hexadecimal);
  if (!shortened || !whole) return std::nullopt;
  if (whole->value >> 1 == shortened->value && whole->value % 2 == 1) return whole->value;
  throw InputError(fmt::format(
      "as a pair from Koopman's tables, its second number would be twice the first and one more; "
      "{} and {} are different polynomials",
      to_hex(shortened->value), to_hex(whole->value)));
}

std::optional<Polynomial> read_list(std::string_view text) {
  const auto items = list_items(text);
  if (!items) return std::nullopt;
  const bool only_bits = *std::max_element(items->begin(), items->end()) <= 1;
  if (only_bits && (items->size() > 2 || *items == std::vector{1, 1})) {
    std::string digits = fmt::format("{}", fmt::join(*items, ""));
    const std::string backwards(digits.rbegin(), digits.rend());
    if (digits == backwards) return numeral_in(digits, binary).value().value;
    std::string message = "the order of these coefficients is ambiguous";
    offer(message, "the highest power is first", "0b" + digits, value_of(digits, 2));
    offer(message, "the lowest power is first", "0b" + backwards, value_of(backwards, 2));
    throw InputError(message);
  }
  Polynomial sum = 0;
  for (const int exponent : *items) {
    if (((sum >> exponent) & 1) != 0) throw InputError(fmt::format("x^{} stands twice", exponent));
    sum |= Polynomial{1} << exponent;
  }
  return sum;
}

}  // namespace burstcode
