// The Reed-Solomon code that a design names, against a search of all its parameters.
#include "support/oracles.h"

namespace burstcode::test {
namespace {

/// Tries the burst at each offset in a symbol, and codes that correct more than one symbol too.
std::int64_t fewest_check_bits_by_trial(std::int64_t data_bits, int burst) {
  std::int64_t fewest = INT64_MAX;
  for (std::int64_t symbol = 2; symbol <= 32; ++symbol) {
    std::int64_t touched = 0;
    for (int offset = 0; offset < symbol; ++offset)
      touched = std::max(touched, (offset + burst - 1) / symbol + 1);
    for (std::int64_t corrected = 1; corrected <= 8; ++corrected) {
      for (std::int64_t depth = 1; depth <= 200; ++depth) {
        if (depth * corrected >= touched &&
            depth * symbol * ((std::int64_t{1} << symbol) - 1 - 2 * corrected) >= data_bits)
          fewest = std::min(fewest, 2 * corrected * depth * symbol);
      }
    }
  }
  return fewest;
}

TEST(RatedReedSolomon, HasTheFewestCheckBitsOfAnyInterleaving) {
  for (const std::int64_t data_bits : {1, 100, 2048, 32768, 1 << 23}) {
    for (const int burst : {1, 2, 8, 9, 32, 63, 200}) {
      const ReedSolomon code = reed_solomon(data_bits, true, burst).value();
      EXPECT_EQ(code.check_bits, fewest_check_bits_by_trial(data_bits, burst));
      EXPECT_EQ(code.check_bits, 2 * code.depth * code.symbol_bits);
    }
  }
  EXPECT_FALSE(reed_solomon(100, false, 60));
}

TEST(RatedReedSolomon, IsNamedWhereABurstIsRefused) {
  for (const int burst : {64, 100}) {
    const std::string error = error_of([burst] { design({.data_bits = 32768, .burst = burst}); });
    EXPECT_TRUE(
        contains(error, "Reed-Solomon") &&
        contains(error, std::to_string(fewest_check_bits_by_trial(32768, burst)) + " check bits"))
        << error;
  }
}

}  // namespace
}  // namespace burstcode::test
