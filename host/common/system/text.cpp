// Trimming, folding and quoting, without regard to the locale.
#include "common/system/text.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace burstcode {
namespace {

/// Letters added, dropped, changed, or swapped with a neighbour.
std::size_t typing_errors(std::string_view typed, std::string_view meant) {
  std::vector errors(typed.size() + 1, std::vector<std::size_t>(meant.size() + 1));
  for (std::size_t row = 0; row <= typed.size(); ++row) {
    for (std::size_t column = 0; column <= meant.size(); ++column) {
      std::size_t& least = errors[row][column] = std::max(row, column);
      if (row == 0 || column == 0) continue;
      least =
          std::min({errors[row - 1][column] + 1, errors[row][column - 1] + 1,
                    errors[row - 1][column - 1] + (typed[row - 1] == meant[column - 1] ? 0 : 1)});
      if (row > 1 && column > 1 && typed[row - 1] == meant[column - 2] &&
          typed[row - 2] == meant[column - 1])
        least = std::min(least, errors[row - 2][column - 2] + 1);
    }
  }
  return errors.back().back();
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  constexpr std::array<std::string_view, 8> spaces = {" ",      "\t",     "\r",     "\n",
                                                      "\u00A0", "\u202F", "\u200B", "\uFEFF"};
  const auto is_plain = [](char letter) { return letter > ' ' && letter <= '~'; };
  if (!text.empty() && is_plain(text.front()) && is_plain(text.back())) return text;
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : spaces) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

std::string simplified(std::string_view text, std::string_view kept) {
  std::string result;
  for (const char letter : text) {
    if (letter >= 'A' && letter <= 'Z') {
      result += static_cast<char>(letter - 'A' + 'a');
    } else if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
               kept.find(letter) != std::string_view::npos) {
      result += letter;
    }
  }
  return result;
}

std::string quoted_text(std::string_view text) {
  constexpr std::size_t most = 60;
  std::string result = "'";
  for (const char letter : text.substr(0, most)) {
    const auto byte = static_cast<unsigned char>(letter);
    result += byte >= ' ' && byte <= '~' && byte != '`' ? std::string(1, letter)
                                                        : fmt::format("\\x{:02X}", byte);
  }
  return result + (text.size() > most ? "...'" : "'");
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1)
    parts.push_back(text.substr(start, text.find(separator, start) - start));
  return parts;
}

std::string with_plain_letters(std::string_view text) {
  // From U+1D400 on, Unicode has 13 styles of A to Z and a to z.
  constexpr unsigned styled_letters = 13 * 52;
  std::string result;
  while (!text.empty()) {
    std::size_t bytes = 1;
    char letter = text.front();
    if (text.starts_with("ℓ")) {
      bytes = 3;
      letter = 'l';
    } else if (text.size() >= 4 && text.starts_with("\xF0\x9D")) {
      const unsigned index = (((text[2] & 0x3FU) << 6) | (text[3] & 0x3FU)) - 0x400;
      if (index < styled_letters) {
        bytes = 4;
        letter = static_cast<char>((index % 52 < 26 ? 'A' : 'a') + index % 26);
      }
    }
    result += letter;
    text.remove_prefix(bytes);
  }
  return result;
}

std::string nearest(std::string_view typed, const std::vector<std::string>& choices) {
  const std::string word = simplified(typed.substr(0, 64));
  std::size_t fewest = 2 + word.size() / 5;
  std::string best;
  for (const std::string& choice : choices) {
    const std::string meant = simplified(choice);
    std::size_t errors = typing_errors(word, meant);
    if (word.size() > 2 && meant.starts_with(word)) errors = std::min<std::size_t>(errors, 1);
    if (errors >= std::min(fewest, std::max(word.size(), meant.size()))) continue;
    fewest = errors;
    best = choice;
  }
  return best;
}

std::string share(double fraction, int digits) {
  return fraction >= 1e-4 ? fmt::format("{:.{}g}%", 100 * fraction, digits)
                          : fmt::format("{:.{}e}", fraction, digits - 1);
}

std::string duration(double seconds) {
  if (seconds < 100) return fmt::format("{:.0f} s", seconds);
  if (seconds < 6000) return fmt::format("{:.0f} min", seconds / 60);
  if (seconds < 172'800) return fmt::format("{:.1f} h", seconds / 3600);
  if (seconds < 63e6) return fmt::format("{:.0f} days", seconds / 86'400);
  return fmt::format("{:.3g} years", seconds / 31.6e6);
}

std::string suggesting(const std::string& choice) {
  return choice.empty() ? "" : "; did you mean " + choice + "?";
}

}  // namespace burstcode
