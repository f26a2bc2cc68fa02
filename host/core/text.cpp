// Trimming, folding and quoting, without regard to the locale.
#include "core/text.h"

#include <fmt/format.h>

#include <array>

namespace burstcode {

std::string_view trimmed(std::string_view text) {
  constexpr std::array<std::string_view, 8> spaces = {" ",      "\t",     "\r",     "\n",
                                                      "\u00A0", "\u202F", "\u200B", "\uFEFF"};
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
    result += byte >= ' ' && byte <= '~' ? std::string(1, letter) : fmt::format("\\x{:02X}", byte);
  }
  return result + (text.size() > most ? "...'" : "'");
}

}  // namespace burstcode
