// Small helpers for text that a user supplied.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace burstcode {

/// Without white space at its ends, no-break spaces included.
std::string_view trimmed(std::string_view text);

/// Only the ASCII letters, digits and `kept` characters, in lower case.
std::string simplified(std::string_view text, std::string_view kept = {});

/// In quotes and safe to print: cut short if it is long, with backquotes and every byte outside
/// ASCII escaped.
std::string quoted_text(std::string_view text);

/// A parameter's name as a message has it, between backquotes: see burstcode/errors.h.
inline std::string marked(std::string_view name) {
  return std::string("`").append(name).append("`");
}

/// Empty parts are kept.
std::vector<std::string_view> split(std::string_view text, char separator);

/// With ASCII letters for the mathematical ones of PDFs, such as an italic x or a script l.
std::string with_plain_letters(std::string_view text);

/// The first of the choices that are nearest to a mistyped word, or nothing if none is near.
std::string nearest(std::string_view typed, const std::vector<std::string>& choices);

/// As a percentage, unless it is tiny.
std::string share(double fraction, int digits = 3);

/// In the largest unit that suits it, such as "3 min".
std::string duration(double seconds);

/// "; did you mean X?", or nothing for an empty X.
std::string suggesting(const std::string& choice);

inline constexpr std::string_view stopped_mark = "search was stopped";

}  // namespace burstcode
