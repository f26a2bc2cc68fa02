// The failure on a channel, against a list of every pattern and against the real decoder.
#include <cmath>

#include "support/words.h"

namespace burstcode::test {
namespace {

double failure_by_listing(const Channel& channel, const Cell& cell) {
  double sum = 0;
  for (unsigned errors = 1; errors >> cell.length == 0; ++errors) {
    Pattern pattern;
    double good = channel.to_good / (channel.to_bad + channel.to_good);
    double bad = channel.to_bad / (channel.to_bad + channel.to_good);
    for (int place = 0; place < cell.length; ++place) {
      const bool wrong = ((errors >> place) & 1) != 0;
      if (wrong) pattern.push_back(place);
      good *= wrong ? channel.error_good : 1 - channel.error_good;
      bad *= wrong ? channel.error_bad : 1 - channel.error_bad;
      const double next_bad = good * channel.to_bad + bad * (1 - channel.to_good);
      good = good * (1 - channel.to_bad) + bad * channel.to_good;
      bad = next_bad;
    }
    sum += is_correctable(pattern, cell) ? 0 : good + bad;
  }
  return sum;
}

TEST(Channel, FailureMatchesAListOfEveryPattern) {
  for (const Channel& channel :
       {Channel{0.03, 0.3, 0.6, 0.01}, {1e-17, 0.6}, {1, 1, 0.2, 1}, {0, 0.5, 0.5, 1e-10}}) {
    for (int burst = 1; burst <= 6; ++burst) {
      for (int wrap = 1; wrap <= burst; ++wrap) {
        for (const int length :
             {std::max(2, burst + wrap - 1), std::min(burst + wrap + 1, 11), 12}) {
          const double expected = failure_by_listing(channel, {length, burst, wrap});
          ASSERT_NEAR(failure(channel, {length, burst, wrap}), expected, 1e-11 * expected)
              << length << ' ' << burst << ' ' << wrap;
        }
      }
    }
  }
}

TEST(Channel, TinyFailuresOfLongBlocksKeepTheirDigits) {
  // Errors are independent here, and so rare that only pairs count.
  constexpr double length = max_length;
  const double expected = (length - 8) * (length - 7) / 2 * 1e-32;
  EXPECT_NEAR(failure({0.2, 0.3, 1e-16, 1e-16}, {max_length, 8, 1}), expected, 1e-6 * expected);
}

TEST(Channel, FailureMatchesASimulationThroughTheDecoder) {
  const Channel channel{0.02, 0.4, 0.7, 0.003};
  const Codec codec(lookup({4, 4}, {20, 20}).rows.back().code);
  const Cell cell = codec.code().cell;
  std::mt19937_64 random(23);
  const auto happens = [&](double chance) {
    return static_cast<double>(random() >> 11) < std::ldexp(chance, 53);
  };
  constexpr int blocks = 100'000;
  int failures = 0;
  for (int block = 0; block < blocks; ++block) {
    Bytes word(codec.word_bytes());
    bool bad = happens(channel.to_bad / (channel.to_bad + channel.to_good));
    for (int place = 0; place < cell.length; ++place) {
      if (happens(bad ? channel.error_bad : channel.error_good)) flip(word, place);
      bad = bad != happens(bad ? channel.to_good : channel.to_bad);
    }
    (void)codec.decode(word);
    failures += word == Bytes(word.size()) ? 0 : 1;
  }
  const double expected = blocks * failure(channel, cell);
  EXPECT_NEAR(failures, expected, 4 * std::sqrt(expected));
}

TEST(Channel, ChoosesTheHighestRatesThatAreGoodEnough) {
  const Channel channel = channel_from_bursts(2, 1e-6);
  EXPECT_NEAR(channel.bit_error_rate(), 1e-6, 1e-18);
  const ChannelReport report = choose_codes(channel, 1e-7, 3);
  ASSERT_EQ(report.codes.size(), 3U);
  for (const RatedCode& code : report.codes) {
    EXPECT_DOUBLE_EQ(code.failure, failure(channel, code.row.code.cell));
    EXPECT_DOUBLE_EQ(code.uncoded_failure, uncoded_failure(channel, code.row.code.data_bits()));
    EXPECT_LE(code.failure, 1e-7);
  }
  for (const Row& row : lookup({9, 10}, {60, 260}).rows)
    ASSERT_TRUE(row.code.rate() <= report.codes[0].row.code.rate() ||
                failure(channel, row.code.cell) > 1e-7);
  const ChannelReport none = choose_codes(channel, 1e-30);
  EXPECT_TRUE(none.codes.empty() && none.nearest.value().failure < report.codes[0].failure);
}

TEST(Channel, RefusesWhatIsNoChannel) {
  EXPECT_TRUE(contains(error_of([] {
                         validate(Channel{1.5, 0.1});
                       }),
                       "`to_bad` must be a probability"));
  EXPECT_TRUE(contains(error_of([] { validate(Channel{0.1, 0.1, NAN}); }), "error_bad"));
  EXPECT_TRUE(contains(error_of([] { validate(Channel{0, 0}); }), "no steady state"));
  EXPECT_TRUE(contains(error_of([] { channel_from_bursts(4, 0.45); }), "from 0 to 0.4"));
  EXPECT_TRUE(contains(error_of([] { channel_from_bursts(0.5, 0.01); }), "mean_burst"));
}

}  // namespace
}  // namespace burstcode::test
