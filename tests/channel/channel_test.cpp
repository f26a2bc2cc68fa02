// The failure on a channel, against a list of every pattern and against the real decoder.
#include <cmath>

#include "channel/links.h"
#include "common/table_shape.h"
#include "formats/write/reports.h"
#include "tools/channel/failures.h"

namespace burstcode::test {
namespace {

TEST(Channel, FailureMatchesAListOfEveryPattern) {
  for (const Channel& channel :
       {Channel{0.03, 0.3, 0.6, 0.01}, {1e-17, 0.6}, {1, 1, 0.2, 1}, {0, 0.5, 0.5, 1e-10}}) {
    for (int burst = 1; burst <= 6; ++burst) {
      for (int wrap = 1; wrap <= burst; ++wrap) {
        for (const int length :
             {std::max(2, burst + wrap - 1), std::min(burst + wrap + 1, 11), 12}) {
          const double expected = chance_by_listing(channel, length, [&](const Pattern& places) {
            return !is_correctable(places, {length, burst, wrap});
          });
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
  const Channel channel = channel_from({.mean_burst = 2, .bit_error_rate = 1e-6});
  EXPECT_NEAR(channel.bit_error_rate(), 1e-6, 1e-18);
  const ChannelReport report = Link(channel).choose_codes(1e-7, 3);
  ASSERT_EQ(report.codes.size(), 3U);
  for (const RatedCode& code : report.codes) {
    EXPECT_NEAR(code.failure, failure(channel, code.row.code.cell), 1e-18);
    EXPECT_TRUE(holds(code.row.code));
    EXPECT_NEAR(code.uncoded_failure, uncoded_failure(channel, code.row.code.data_bits()), 1e-15);
    EXPECT_LE(code.failure, 1e-7);
  }
  for (const Row& row : lookup({9, 10}, {60, 260}).rows)
    ASSERT_TRUE(row.code.rate() <= report.codes[0].row.code.rate() ||
                failure(channel, row.code.cell) > 1e-7);
  const ChannelReport none = Link(channel).choose_codes(1e-30);
  EXPECT_TRUE(none.codes.empty() && none.nearest.value().failure < report.codes[0].failure);
}

TEST(Channel, ChoosesAmongTheLongestBlocksToo) {
  const Channel channel = channel_from({.mean_burst = 2, .bit_error_rate = 1e-9});
  EXPECT_NEAR(failure(channel, {152'915, 11, 1}), 3.8e-8, 1e-9);
  const std::vector<RatedCode> codes = Link(channel).choose_codes(1e-7).codes;
  ASSERT_EQ(codes.size(), 5U);
  EXPECT_EQ(size_of(codes[0].row.code), "[208240,208208]");
  EXPECT_EQ(size_of(codes[1].row.code), "[104120,104092]");
  for (const RatedCode& code : codes) EXPECT_TRUE(holds(code.row.code));
}

/// Every row of the tables and every cut of a longest block, up to a length.
std::vector<Code> all_that_serve(const Channel& channel, double most_failure, int most_length) {
  std::vector<Code> codes;
  for (const RatedCode& rated : rate_catalogue(channel)) {
    if (rated.failure <= most_failure) codes.push_back(rated.row.code);
  }
  for (const Code& code : lookup_longest({2, 40}).codes) {
    const Failures failures(channel, code.cell.burst, 1, {1, most_length});
    EXPECT_GT(failures.at(most_length, 1), most_failure);
    for (Cell cell{code.check_bits() + 1, code.cell.burst, 1};
         cell.length <= std::min<std::int64_t>(code.cell.length, most_length); ++cell.length) {
      if (failures.at(cell.length, 1) <= most_failure) codes.push_back({code.generator, cell});
    }
  }
  return codes;
}

TEST(Channel, EachChoiceIsTheNextHighestRateForAShorterBlock) {
  for (const auto& [channel, most_failure, count, percent] :
       {std::tuple{channel_from({.mean_burst = 2, .bit_error_rate = 1e-6}), 1e-6, 5, 50},
        {channel_from({.mean_burst = 1.2, .bit_error_rate = 1e-4}), 1e-3, 20, 84},
        {Channel{0, 1, 0.5, 1e-3}, 1e-3, 1000, 99}}) {
    const ChannelReport report = Link(channel).choose_codes(most_failure, count);
    EXPECT_EQ(report.percent_of_length, percent);
    std::vector<Code> left = all_that_serve(channel, most_failure, 5000);
    for (const RatedCode& rated : report.codes) {
      const Code& chosen = rated.row.code;
      ASSERT_TRUE(holds(chosen) && rated.failure <= most_failure);
      const auto has_its_pair = [&](const Code& code) {
        return code.cell.burst == chosen.cell.burst && code.check_bits() == chosen.check_bits();
      };
      ASSERT_TRUE(std::ranges::any_of(
          left, [&](const Code& code) { return has_its_pair(code) && code.cell == chosen.cell; }));
      for (const Code& code : left)
        ASSERT_FALSE(has_higher_rate(code, chosen)) << size_of(code) << size_of(chosen);
      std::erase_if(left, [&](const Code& code) {
        return has_its_pair(code) || !has_higher_rate(chosen, code) ||
               100 * code.cell.length > report.percent_of_length * chosen.cell.length;
      });
    }
    EXPECT_TRUE(std::ssize(report.codes) == count || left.empty());
  }
}

TEST(Channel, AnyTwoFiguresFixIt) {
  const double rate = Channel{0.01, 0.25, 0.7, 0.001}.bit_error_rate();
  for (ChannelFigures figures : {ChannelFigures{.to_bad = 0.01, .to_good = 0.25},
                                 {.to_bad = 0.01, .mean_burst = 4},
                                 {.to_bad = 0.01, .bit_error_rate = rate},
                                 {.to_good = 0.25, .bit_error_rate = rate},
                                 {.mean_burst = 4, .bit_error_rate = rate}}) {
    figures.error_bad = 0.7;
    figures.error_good = 0.001;
    EXPECT_NEAR(channel_from(figures).to_bad, 0.01, 1e-15);
    EXPECT_NEAR(channel_from(figures).to_good, 0.25, 1e-14);
  }
}

TEST(Channel, RefusesWhatIsNoChannel) {
  EXPECT_TRUE(contains(error_of([] {
                         validate(Channel{1.5, 0.1});
                       }),
                       "`to_bad` must be a probability"));
  EXPECT_TRUE(contains(error_of([] { validate(Channel{0.1, 0.1, NAN}); }), "error_bad"));
  EXPECT_TRUE(contains(error_of([] { validate(Channel{0, 0}); }), "no steady state"));
  EXPECT_TRUE(contains(error_of([] { channel_from({.mean_burst = 4, .bit_error_rate = 0.45}); }),
                       "from 0 to 0.4"));
  EXPECT_TRUE(contains(error_of([] { channel_from({.mean_burst = 0.5, .bit_error_rate = 0.01}); }),
                       "mean_burst"));
}

}  // namespace
}  // namespace burstcode::test
