// Each bit of a network is written as the parity of a wire under a mask, and synthesis shares the
// gates.
#include "tools/codec/export/networks.h"

#include <fmt/format.h>

#include <algorithm>

namespace burstcode {

std::string LinearMap::parity(Polynomial terms) const {
  std::string mask;
  for (std::size_t first = 0; first < images.size(); first += 4) {
    unsigned digit = 0;
    for (std::size_t bit = first; bit < std::min(first + 4, images.size()); ++bit)
      digit |= odd_parity(images[bit] & terms) ? 1U << (bit - first) : 0;
    mask += "0123456789ABCDEF"[digit];
  }
  mask.erase(std::max<std::size_t>(mask.find_last_not_of('0') + 1, 1));
  std::ranges::reverse(mask);
  return fmt::format("(^({} & {}'h{}))", wire, images.size(), mask);
}

std::string assignments(const std::string& result, int bits,
                        const std::function<std::string(int)>& value) {
  std::string text;
  for (int bit = 0; bit < bits; ++bit)
    text += fmt::format("  assign {}[{}] = {};\n", result, bit, value(bit));
  return text;
}

std::string sum_of(const std::string& result, int bits, const std::vector<LinearMap>& maps) {
  return assignments(result, bits, [&](int bit) {
    std::string text;
    for (const LinearMap& map : maps)
      text += (text.empty() ? "" : " ^ ") + map.parity(Polynomial{1} << bit);
    return text;
  });
}

Polynomial Networks::power(std::int64_t exponent) const {
  return exponent < 0 ? modulus_.power_of_inverse(-exponent) : modulus_.power_of_x(exponent);
}

LinearMap Networks::shifted(const std::string& wire, std::int64_t exponent, int bits) const {
  LinearMap map{wire, {power(exponent)}};
  while (std::ssize(map.images) < (bits == 0 ? width_ : bits))
    map.images.push_back(modulus_.times_x(map.images.back()));
  return map;
}

LinearMap Networks::as_sent(const std::string& wire, int bits, int used,
                            std::int64_t exponent) const {
  LinearMap map = shifted(wire, exponent, used);
  std::ranges::reverse(map.images);
  map.images.resize(bits);
  return map;
}

std::string Networks::sequence() const {
  const int zeros = width_ - code_.cell.burst;
  return assignments("low", bus_ + zeros - 1,
                     [&](int bit) { return shifted("turning", bit - (zeros - 1)).parity(1); });
}

std::string Networks::pattern() const {
  return assignments("pattern", bus_, [&](int bit) {
    LinearMap map{"turning", std::vector<Polynomial>(width_)};
    for (int back = 0; back < code_.cell.burst; ++back) {
      if (((code_.generator >> (width_ - back)) & 1) == 0) continue;
      const LinearMap term = shifted("turning", bit - back);
      for (int from = 0; from < width_; ++from) map.images[from] ^= term.images[from];
    }
    return map.parity(Polynomial{1} << (width_ - 1));
  });
}

}  // namespace burstcode
