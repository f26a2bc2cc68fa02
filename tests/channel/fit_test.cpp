// Fits to simulated channels, and the choices that are made from them.
#include "tools/channel/fit.h"
#include "channel/links.h"

namespace burstcode::test {
namespace {

Parameters parameters_of(const Channel& channel) {
  return {std::log(channel.to_bad), std::log(channel.to_good), std::log(channel.error_bad),
          channel.error_good};
}

TEST(Fit, TheLikelihoodAndItsSlopesAreThoseOfEveryBit) {
  const Pattern places = {0, 1, 4, 5, 9, 300, 302, 1900, 1901, 1903};
  const Trace trace = trace_of(places, 3100);
  for (const Channel& channel : {Channel{1e-3, 0.3, 0.6, 1e-4},
                                 {1e-4, 1e-3, 0.01, 1e-3},
                                 {0.9, 0.8, 0.02, 0.01},
                                 {0.01, 1e-3, 1e-3, 0.05}}) {
    const Likelihood found = likelihood_of(trace, parameters_of(channel));
    EXPECT_NEAR(found.logarithm, std::log(chance_of(channel, places, 3100)), 1e-9);
    for (int at = 0; double Channel::*figure : {&Channel::to_bad, &Channel::to_good,
                                                &Channel::error_bad, &Channel::error_good}) {
      Channel more = channel;
      Channel less = channel;
      more.*figure *= 1 + 1e-5;
      less.*figure *= 1 - 1e-5;
      const double slope =
          std::log(chance_of(more, places, 3100) / chance_of(less, places, 3100)) / 2e-5;
      EXPECT_NEAR(found.slope[at] * (at == plain_error_good ? channel.error_good : 1), slope, 1e-5);
      ++at;
    }
  }
}

TEST(Fit, RecoversSimulatedChannelsWithinItsIntervals) {
  std::mt19937_64 random(3);
  int trials = 0;
  int covered = 0;
  for (const Channel& channel : {Channel{1e-5, 0.5},
                                 {1e-4, 0.1, 0.3, 2e-4},
                                 {1e-11, 0.2, 0.9, 1e-11},
                                 {1e-6, 1e-3, 0.02, 1e-6},
                                 {1e-3, 0.4, 1, 0},
                                 {0.02, 0.1, 0.4, 0.01}}) {
    const auto bits = static_cast<std::int64_t>(4000 / channel.bit_error_rate());
    for (int run = 0; run < 5; ++run, trials += 6) {
      const Trace trace = trace_of(simulate(channel, bits, random), bits);
      const ChannelFit fit = fit_channel(trace);
      Parameters truth = parameters_of(channel);
      truth[log_error_bad] = std::min(truth[log_error_bad], -1e-9);
      EXPECT_GE(fit.log_likelihood, likelihood_of(trace, truth).logarithm - 0.01) << channel.to_bad;
      EXPECT_LT(fit.to_good.high, 2.2 * fit.to_good.low) << channel.to_bad;
      for (const auto& [estimate, value] : {std::pair{fit.to_bad, channel.to_bad},
                                            {fit.to_good, channel.to_good},
                                            {fit.error_bad, channel.error_bad},
                                            {fit.error_good, channel.error_good},
                                            {fit.mean_burst, 1 / channel.to_good},
                                            {fit.bit_error_rate, channel.bit_error_rate()}})
        covered += estimate.low <= value && value <= estimate.high ? 1 : 0;
    }
  }
  EXPECT_GE(covered, 0.9 * trials);
}

TEST(Fit, ALongTraceIsFittedWholeAndItsLengthsAgree) {
  std::mt19937_64 random(4);
  const Channel channel{1e-4, 0.2, 0.5, 2e-5};
  const Trace trace = trace_of(simulate(channel, 400'000'000, random), 400'000'000);
  const TraceReport report = Link(trace).describe().trace.value();
  EXPECT_TRUE(report.fits);
  const Likelihood peak = likelihood_of(trace, parameters_of(report.fit.channel));
  for (int at = 0; at < 4; ++at)
    EXPECT_LT(std::abs(peak.slope[at]), 0.05 * std::sqrt(peak.information[at][at]));
  for (const std::vector<LengthBin>& bins : {report.bursts, report.gaps}) {
    EXPECT_GT(bins.size(), 15U);
    for (const LengthBin& bin : bins)
      EXPECT_NEAR(bin.observed, bin.predicted.value(), 3 + 4.5 * std::sqrt(bin.predicted.value()))
          << bin.first;
  }
}

TEST(Fit, KeepsKnownChancesAndSeesNoBurstsWhereThereAreNone) {
  std::mt19937_64 random(6);
  const Trace bursty = trace_of(simulate({1e-4, 0.25}, 10'000'000, random), 10'000'000);
  const Channel held = fit_channel(bursty, {0.5, 0}).channel;
  EXPECT_TRUE(held.error_bad == 0.5 && held.error_good == 0);
  EXPECT_NEAR(held.to_good, 0.25, 0.03);
  EXPECT_EQ(fit_channel(trace_of({}, 1000), {.error_good = 1e-9}).channel.error_good, 1e-9);
  for (const Pattern& places :
       {simulate({0, 1, 0, 1e-4}, 10'000'000, random), Pattern{}, Pattern{77}}) {
    const ChannelFit fit = fit_channel(trace_of(places, 10'000'000));
    EXPECT_FALSE(fit.has_bursts);
    EXPECT_DOUBLE_EQ(fit.channel.bit_error_rate(), static_cast<double>(places.size()) / 1e7);
    EXPECT_GT(fit.bit_error_rate.high, fit.bit_error_rate.value);
  }
}

TEST(FrameChoice, OnAChannelItIsTheLeastBurstThatServes) {
  const Channel channel = channel_from({.mean_burst = 2, .bit_error_rate = 1e-6});
  const auto safest = [](int burst) {
    return design({.data_bits = 64, .burst = burst}).code.value();
  };
  const ChannelReport report = Link(channel).choose_for_frame({64, 2e-6});
  const Code code = report.code.value();
  EXPECT_EQ(code, safest(code.cell.burst));
  EXPECT_LE(failure(channel, code.cell), 2e-6);
  EXPECT_GT(failure(channel, safest(code.cell.burst - 1).cell), 2e-6);
  const ChannelReport none = Link(channel).choose_for_frame({64, 1e-12});
  EXPECT_TRUE(!none.code && none.codes.empty() && none.failure > 1e-12);
}

TEST(FrameChoice, ItSaysIfABurstWasPassedOverWithNoProof) {
  // Only burst 26 with 52 check bits would meet this limit. The bounds allow that, and no machine
  // gets far with its search in the time.
  const Channel channel = channel_from({.mean_burst = 2, .bit_error_rate = 1e-8});
  const double limit = failure(channel, {200 + 52, 26, 1});
  const ChannelReport report = Link(channel).choose_for_frame({200, limit, 1e-6});
  EXPECT_TRUE(!report.code && report.shorter_burst_may_serve);
  EXPECT_TRUE(contains(verdict_of(report), "No code that was found"));

  // Here the proof ends: burst 4 needs 11 check bits, where the bounds allow 10.
  const ChannelReport proved =
      Link(channel).choose_for_frame({.data_bits = 100,
                                      .most_failure = failure(channel, {100 + 10, 4, 1}),
                                      .max_miscorrection = 1});
  EXPECT_EQ(proved.code.value().cell.burst, 5);
  EXPECT_FALSE(proved.shorter_burst_may_serve);
}

TEST(FrameChoice, CheckBitsAreAddedUntilSilentErrorsAreRareEnough) {
  const Channel channel = channel_from({.mean_burst = 2, .bit_error_rate = 1e-4});
  FrameQuery query{.data_bits = 16, .most_failure = 1e-3, .max_miscorrection = 1};
  const ChannelReport bare = Link(channel).choose_for_frame(query);
  query.max_silent = bare.silent.value().high / 100;
  const ChannelReport report = Link(channel).choose_for_frame(query);
  const Code code = report.code.value();
  EXPECT_LE(report.silent.value().high, query.max_silent);
  EXPECT_LE(report.failure, query.most_failure);
  EXPECT_EQ(report.model.value().generator, code.generator);
  const Code shorter =
      design({.data_bits = 16, .check_bits = code.check_bits() - 1, .burst = code.cell.burst})
          .code.value();
  EXPECT_GT(silent_chance(channel, shorter).high, query.max_silent);
}

TEST(FrameChoice, TheTraceDecidesWhereTheModelIsWrong) {
  // Every burst has exactly five bits, and none shares a block. The fit expects longer ones too.
  Pattern places;
  for (std::int64_t start = 11; start < 4'000'000; start += 997)
    places.insert(places.end(), {start, start + 1 + start % 3, start + 4});
  const Link link(trace_of(places, 4'000'000));
  const ChannelReport report = link.choose_for_frame({64, 1e-4});
  EXPECT_EQ(report.code.value().cell.burst, 5);
  EXPECT_TRUE(report.trace_decided && !report.trace.value().fits && report.failure > 1e-3);
  EXPECT_TRUE(contains(error_of([&] { (void)link.choose_codes(1e-4); }), "size of a frame"));
}

TEST(FrameChoice, TheModelDecidesWhereTheTraceIsTooShort) {
  std::mt19937_64 random(8);
  const Link link(trace_of(simulate({1e-8, 0.7}, 100'000'000'000, random), 100'000'000'000));
  const ChannelReport report = link.choose_for_frame({32, 1e-10});
  EXPECT_TRUE(!report.trace_decided && report.failure <= 1e-10);
  EXPECT_GT(report.measured.value().rate().high, 1e-10);
}

}  // namespace
}  // namespace burstcode::test
