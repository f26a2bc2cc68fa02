// These are read here and not by CLI11, which takes 010 for eight and has no ranges.
#include "formats/read/quantity.h"

#include <fmt/format.h>

#include <charconv>
#include <cmath>
#include <map>
#include <optional>

#include "burstcode/errors.h"
#include "common/system/text.h"
#include "formats/read/spelling.h"

namespace burstcode {
namespace {

constexpr std::int64_t too_large = std::int64_t{1} << 40;

std::optional<std::int64_t> digits(std::string_view text) {
  text = trimmed(text);
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || value < 0 || value > too_large)
    return std::nullopt;
  return value;
}

std::optional<std::int64_t> power_or_digits(std::string_view text) {
  const std::size_t sign = std::min(text.find('^'), text.find("**"));
  if (sign == std::string_view::npos) return digits(text);
  const std::string_view rest = text.substr(sign + (text[sign] == '^' ? 1 : 2));
  const std::size_t minus = rest.find('-');
  const auto base = digits(text.substr(0, sign));
  const auto exponent = digits(rest.substr(0, minus));
  const auto less = minus == std::string_view::npos ? 0 : digits(rest.substr(minus + 1));
  if (!base || !exponent || !less) return std::nullopt;
  const double power = std::pow(static_cast<double>(*base), static_cast<double>(*exponent));
  if (power > static_cast<double>(too_large)) return std::nullopt;
  return std::llround(power) - *less;
}

std::optional<std::int64_t> within(std::string_view text, Range allowed, std::int64_t unit = 1) {
  const auto value = power_or_digits(text);
  if (!value || *value > allowed.last / unit || *value * unit < allowed.first) return std::nullopt;
  return *value * unit;
}

std::optional<double> real_number(std::string_view text) {
  text = trimmed(text);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value))
    return std::nullopt;
  return value;
}

/// Also a power such as 10^-10, or a multiple of one, such as 2.5*10^-10.
std::optional<double> real_or_power(std::string_view text) {
  const std::size_t sign = std::min(text.find('^'), text.find("**"));
  if (sign == std::string_view::npos) return real_number(text);
  std::string_view exponent = trimmed(text.substr(sign + (text[sign] == '^' ? 1 : 2)));
  if (exponent.starts_with('(') && exponent.ends_with(')'))
    exponent = exponent.substr(1, exponent.size() - 2);
  std::string_view base = text.substr(0, sign);
  std::string_view factor = "1";
  for (const std::string_view times : {"*", "x", "×"}) {
    const std::size_t at = base.find(times);
    if (at == std::string_view::npos) continue;
    factor = trimmed(base.substr(0, at));
    base.remove_prefix(at + times.size());
    break;
  }
  const std::optional<double> parts[] = {real_number(factor), real_number(base),
                                         real_number(exponent)};
  if (!parts[0] || !parts[1] || !parts[2] || *parts[1] <= 0) return std::nullopt;
  // This rounds once, so that 10^-10 is the same number as 1e-10.
  const auto decimal = real_number(fmt::format("{}e{}", factor, exponent));
  if (*parts[1] == 10 && decimal) return decimal;
  const double value = *parts[0] * std::pow(*parts[1], *parts[2]);
  return std::isfinite(value) && (value != 0 || *parts[0] == 0) ? std::optional(value)
                                                                : std::nullopt;
}

std::optional<double> real_or_fraction(std::string_view text) {
  const std::size_t bar = text.find('/');
  const std::optional<double> above = real_or_power(text.substr(0, bar));
  if (!above || bar == std::string_view::npos) return above;
  const std::optional<double> below = real_or_power(text.substr(bar + 1));
  return below && std::isfinite(*above / *below) ? std::optional(*above / *below) : std::nullopt;
}

struct Measure {
  std::string_view number;
  std::int64_t bits_each;  ///< It is 0 for a unit that is not known.
};

/// A number with no unit counts `plain_bits`.
Measure split_unit(const std::string& name, std::string_view text, int plain_bits) {
  static const std::map<std::string, std::int64_t, std::less<>> units = {
      {"bit", 1},         {"bits", 1},        {"B", 8},           {"byte", 8},
      {"bytes", 8},       {"Kibit", 1 << 10}, {"KiB", 8 << 10},   {"kiB", 8 << 10},
      {"Mibit", 1 << 20}, {"MiB", 8 << 20},   {"Gibit", 1 << 30}, {"GiB", std::int64_t{8} << 30}};
  const std::size_t end = text.find_last_of("0123456789)") + 1;
  const std::string_view number = trimmed(text.substr(0, end));
  const std::string_view unit = trimmed(text.substr(end));
  if (unit.empty()) return {number, plain_bits};
  if (const auto known = units.find(unit); known != units.end()) return {number, known->second};
  const std::size_t prefix = std::string_view("kKmMgG").find(unit.front());
  if (number.empty() || prefix == std::string_view::npos) return {number, 0};
  throw InputError(
      fmt::format("{0} {1} is ambiguous: it may be bits or bytes, in thousands or in 1,024s. Write "
                  "it in digits, or as {2}{3}iB or {2}{3}ibit",
                  name, quoted_text(text), number, "KMG"[prefix / 2]));
}

[[noreturn]] void refuse(const std::string& name, const char* kind, Range allowed,
                         std::string_view text) {
  throw InputError(fmt::format("{} must be {} from {} to {}, not {}", name, kind, allowed.first,
                               allowed.last, quoted_text(text)));
}

}  // namespace

std::int64_t read_number(const std::string& name, std::string_view text, Range allowed) {
  const auto value = within(text, allowed);
  if (!value) refuse(name, "a whole number", allowed, text);
  return *value;
}

std::int64_t read_length(const std::string& name, std::string_view text, Range allowed,
                         int bits_each) {
  const auto [number, size] = split_unit(name, text, bits_each);
  const auto value = size == 0 ? std::nullopt : within(number, allowed, size);
  if (!value)
    refuse(name, "a length (such as 4128, 2^12, 516B or 4KiB) of a number of bits", allowed, text);
  return *value;
}

std::int64_t read_big_length(const std::string& name, std::string_view text, std::int64_t most) {
  const auto [number, size] = split_unit(name, text, 1);
  std::string plain(number);
  std::erase(plain, '_');
  const std::optional<std::int64_t> count =
      plain.find('.') == std::string::npos ? read_count(plain) : std::nullopt;
  const double bits = static_cast<double>(size) *
                      (count ? static_cast<double>(*count) : real_or_power(plain).value_or(0));
  if (bits < 1 || bits > static_cast<double>(most) || bits != std::floor(bits))
    refuse(name, "a whole number of bits (such as 4096, 1e10 or 2GiB)", {1, most}, text);
  return static_cast<std::int64_t>(bits);
}

Range read_range(const std::string& name, std::string_view text, Range allowed) {
  if (const auto single = within(text, allowed)) return {*single, *single};
  for (const std::string_view mark : {"...", "..", ":", "–", "…", "-"}) {
    const std::size_t at = text.find(mark);
    if (at == std::string_view::npos) continue;
    const auto first = within(text.substr(0, at), allowed);
    const auto last = within(text.substr(at + mark.size()), allowed);
    if (first && last && *first <= *last) return {*first, *last};
    break;
  }
  refuse(name, "a number or an ascending range such as 5..10,", allowed, text);
}

Polynomial read_value(const std::string& name, std::string_view text) {
  text = trimmed(text);
  if (!text.empty() && text.find_first_not_of('0') == std::string_view::npos) return 0;
  try {
    if (const auto numeral = text.empty() ? std::nullopt : read_numeral(text))
      return numeral->value;
  } catch (const InputError&) {
    // Its advice is about polynomials.
  }
  throw InputError(fmt::format(
      "{} must be a number of up to 127 bits that shows its base, such as 0xFFFF, not {}", name,
      quoted_text(text)));
}

double read_seconds(const std::string& name, std::string_view text) {
  static const std::map<std::string, double, std::less<>> units = {
      {"", 1}, {"ms", 1e-3}, {"s", 1}, {"m", 60}, {"min", 60}, {"h", 3600}};
  const std::size_t end = text.find_last_of("0123456789.") + 1;
  const auto unit = units.find(trimmed(text.substr(end)));
  const std::optional<double> count = real_number(text.substr(0, end));
  if (!count || unit == units.end()) {
    throw InputError(
        fmt::format("{} must be a number of seconds, or a time such as 500ms, 2min or 1.5h, not {}",
                    name, quoted_text(text)));
  }
  return *count * unit->second;
}

double read_probability(const std::string& name, std::string_view text) {
  text = trimmed(text);
  // A division would round twice, and 5% must be the same number as 0.05.
  const bool percent = text.ends_with('%');
  const std::string digits(trimmed(text.substr(0, text.size() - (percent ? 1 : 0))));
  std::optional<double> value = real_or_fraction(digits);
  if (value && percent) value = real_number(digits + "e-2").value_or(*value / 100);
  if (!value)
    throw InputError(fmt::format("{} must be a number such as 0.5, 1e-6, 10^-6, 1/3 or 5%, not {}",
                                 name, quoted_text(text)));
  return *value;
}

double read_real(const std::string& name, std::string_view text) {
  const std::optional<double> value = real_or_fraction(text);
  if (!value)
    throw InputError(fmt::format("{} must be a number such as 0.5 or 1e-6, not {}", name,
                                 quoted_text(trimmed(text))));
  return *value;
}

}  // namespace burstcode
