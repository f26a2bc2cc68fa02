// The XOR networks of the Verilog that moves many bits a clock. docs/mathematics.md derives them.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "burstcode/code.h"
#include "common/math/residue.h"

namespace burstcode {

/// A linear map from a wire to residues, as the image of each of the wire's bits.
struct LinearMap {
  std::string wire;
  std::vector<Polynomial> images;

  /// The bit of the result that is the parity of the residue's terms in `terms`.
  [[nodiscard]] std::string parity(Polynomial terms) const;
};

/// A line of Verilog for each bit of `result`.
std::string assignments(const std::string& result, int bits,
                        const std::function<std::string(int)>& value);

/// The lowest `bits` terms of the sum of the maps.
std::string sum_of(const std::string& result, int bits, const std::vector<LinearMap>& maps);

class Networks {
 public:
  Networks(const Code& code, int bus)
      : code_(code), modulus_(code.generator), width_(code.check_bits()), bus_(bus) {}

  /// x^exponent, which may be negative.
  [[nodiscard]] Polynomial power(std::int64_t exponent) const;

  /// A wire whose bit i stands for x^(exponent + i). By default it is as wide as the check bits.
  [[nodiscard]] LinearMap shifted(const std::string& wire, std::int64_t exponent,
                                  int bits = 0) const;

  /// A wire of `bits` in the order of sending, of which the first `used` count, and the last of
  /// those stands for x^exponent.
  [[nodiscard]] LinearMap as_sent(const std::string& wire, int bits, int used,
                                  std::int64_t exponent) const;

  [[nodiscard]] std::string sum(const std::string& result,
                                const std::vector<LinearMap>& maps) const {
    return sum_of(result, width_, maps);
  }

  /// `low`: the constant terms of the syndrome as it is multiplied by x, once for each place. A run
  /// of zeros among them shows where the burst is.
  [[nodiscard]] std::string sequence() const;

  /// `pattern`: the burst's bit at each place, if it was trapped at most BURST - 1 places before.
  [[nodiscard]] std::string pattern() const;

 private:
  Code code_;
  Modulus<Polynomial> modulus_;
  int width_;
  int bus_;
};

}  // namespace burstcode
