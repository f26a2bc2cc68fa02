// Silent errors and Reed-Solomon's failures, against lists of every pattern.
#include "tools/channel/silent.h"

#include <set>

#include "channel/links.h"
#include "tools/channel/reed_solomon_rating.h"

namespace burstcode::test {
namespace {

/// By the definition, with no decoder.
class SilentErrors {
 public:
  explicit SilentErrors(const Code& code) : code_(code) {
    if (code.cell.burst == 0) return;
    for (const Pattern& burst : patterns_of(code.cell))
      accepted_.insert(syndrome_of(burst, code.generator));
  }

  bool operator()(const Pattern& places) const {
    Pattern exponents;
    for (const std::int64_t place : places)
      exponents.insert(exponents.begin(), code_.cell.length - 1 - place);
    return (code_.cell.burst == 0 || !is_correctable(exponents, code_.cell)) &&
           accepted_.contains(syndrome_of(exponents, code_.generator));
  }

 private:
  Code code_;
  std::set<Polynomial> accepted_ = {0};
};

const std::vector<Channel> varied_channels = {
    {0.03, 0.3, 0.6, 0.01}, {1e-15, 0.6}, {0, 0.5, 0.5, 1e-7}, {0.9, 1, 1, 0.1}};

void expect_within(const Estimate& estimate, double truth, const Code& code) {
  EXPECT_LE(estimate.low, truth) << testing::PrintToString(code);
  EXPECT_GE(estimate.high, truth) << testing::PrintToString(code);
}

TEST(Silent, BothMethodsMatchAListOfEveryPattern) {
  std::vector<Code> codes = {{0xB, {7, 1, 1}}, {0x13, {12, 0, 1}}, {0x1D7, {13, 0, 1}}};
  // With distance 7, a silent error can be 10^-20 as likely as a burst that wraps.
  codes.push_back({0x4B7, {13, 2, 2}});
  for (const Cell cell :
       {Cell{12, 1, 1}, {12, 2, 1}, {13, 2, 2}, {12, 3, 2}, {13, 3, 3}, {12, 4, 4}}) {
    codes.push_back(optimal_by_definition(cell));
    codes.push_back({all_generators(cell, 9).end()[-3], cell});
  }
  for (const Code& code : codes) {
    for (const Channel& channel : varied_channels) {
      const double truth = chance_by_listing(channel, code.cell.length, SilentErrors(code));
      const SilentChance exact = silent_chance(channel, code);
      EXPECT_TRUE(exact.exact);
      EXPECT_NEAR(exact.value, truth, 1e-7 * truth) << testing::PrintToString(code);
      expect_within(exact, truth, code);
      expect_within(silent_by_sampling(channel, Receiver(code), 2e6), truth, code);
    }
  }
}

TEST(Silent, SamplesAreTightEvenForATinyChance) {
  for (const Code& code : {Code{0x4ED, {27, 5, 2}}, {0x1051F, {60, 7, 1}}, {0x107, {100, 0, 1}}}) {
    for (const Channel& channel :
         {Channel{1e-15, 0.25}, {1e-2, 0.2, 0.4, 1e-3}, {0, 1, 0.5, 1e-6}}) {
      const double truth = silent_by_syndromes(channel, code).value;
      const SilentChance sampled = silent_by_sampling(channel, Receiver(code), 1e8);
      expect_within(sampled, truth, code);
      EXPECT_LT(sampled.high, 2.5 * sampled.low) << testing::PrintToString(code) << channel.to_bad;
    }
  }
}

TEST(Silent, WithNoHitItGivesABoundAndNeverZero) {
  const Channel channel = channel_from({.mean_burst = 4, .bit_error_rate = 1e-6});
  const Code code{read_polynomial("CRC-64-ECMA").generator, {999, 8, 1}};
  const SilentChance chance = silent_by_sampling(channel, Receiver(code), 1e7);
  EXPECT_TRUE(chance.low == 0 && chance.value > 0 && chance.value < chance.high && !chance.exact);
  EXPECT_LT(chance.high, failure(channel, code.cell) / 1000);
  EXPECT_TRUE(contains(error_of([&] {
                         silent_chance(channel, {0x13, {30, 3, 1}});
                       }),
                       "cannot correct"));
}

TEST(Replay, CountsEveryBlockAsTheDefinitionDoes) {
  std::mt19937_64 random(5);
  const Pattern places = simulate({0.01, 0.3, 0.6, 0.002}, 100'003, random);
  for (const Code& code : {Code{0x4ED, {27, 5, 2}}, {0x79, {15, 3, 3}}, {0x13, {40, 0, 1}}}) {
    const std::int64_t length = code.cell.length;
    std::vector<Pattern> blocks(100'003 / length);
    for (const std::int64_t place : places) {
      if (place / length < std::ssize(blocks)) blocks[place / length].push_back(place % length);
    }
    const SilentErrors is_silent(code);
    Replay expected{std::ssize(blocks)};
    for (const Pattern& block : blocks) {
      const bool is_burst =
          !block.empty() && code.cell.burst > 0 && is_correctable(block, code.cell);
      ++(block.empty()      ? expected.clean
         : is_burst         ? expected.corrected
         : is_silent(block) ? expected.silent
                            : expected.detected);
    }
    EXPECT_GT(expected.silent, 10);
    const ChannelReport report = Link(trace_of(places, 100'003)).judge_code(code);
    EXPECT_TRUE(report.replay == expected);
    EXPECT_EQ(report.measured.value().failed, expected.detected + expected.silent);
  }
}

TEST(ReedSolomonOnALink, FailsAsTheDefinitionSays) {
  std::mt19937_64 random(9);
  const Pattern places = simulate(varied_channels[0], 13'000, random);
  for (const RatedReedSolomon& code :
       {RatedReedSolomon{{3, 1}, 1, 13}, {{2, 3}, 1, 13}, {{2, 2}, 2, 13}, {{4, 2}, 1, 12}}) {
    // Symbols are numbered from the block's end here, so that no padding is needed.
    const auto fails = [&](const Pattern& block) {
      std::vector<std::set<std::int64_t>> wrong(code.depth);
      for (const std::int64_t place : block) {
        const std::int64_t symbol = (code.length - 1 - place) / code.symbol_bits;
        wrong[symbol % code.depth].insert(symbol);
      }
      return std::ranges::any_of(wrong,
                                 [&](const auto& one) { return std::ssize(one) > code.corrects; });
    };
    for (const Channel& channel : varied_channels) {
      const double truth = chance_by_listing(channel, code.length, fails);
      EXPECT_NEAR(reed_solomon_failure(channel, code), truth, 1e-10 * truth);
    }
    std::vector<Pattern> blocks(13'000 / code.length + 1);
    for (const std::int64_t place : places)
      blocks[place / code.length].push_back(place % code.length);
    EXPECT_EQ(reed_solomon_tally(trace_of(places, 13'000), code).failed,
              std::count_if(blocks.begin(), blocks.end() - 1, fails));
  }
}

TEST(ReedSolomonOnALink, HasNoMoreCheckBitsAndCanNumberItsSymbols) {
  const Channel scattered{0, 1, 0.5, 1e-6};
  EXPECT_FALSE(best_reed_solomon(scattered, nullptr, false, 2048, 17));
  const RatedReedSolomon code = best_reed_solomon(scattered, nullptr, false, 2048, 37).value();
  EXPECT_EQ(std::tuple(code.symbol_bits, code.corrects, code.depth, code.length),
            std::tuple(9, 2, 1, 2084));
}

}  // namespace
}  // namespace burstcode::test
