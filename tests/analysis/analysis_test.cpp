// check and profile, against the definition and against codes from standards.
#include <algorithm>
#include <map>

#include "common/math/factoring.h"
#include "common/verifier/span_scan.h"
#include "searcher/lattice/math/reach.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

Polynomial named(const char* name) {
  return read_polynomial(name).generator;
}

int detection_span_by_definition(const Code& code) {
  std::map<Polynomial, Pattern> corrections = {{0, {}}};
  for (const Pattern& pattern : patterns_of(code.cell))
    corrections[syndrome_of(pattern, code.generator)] = pattern;
  for (int span = code.cell.burst;; ++span) {
    for (const Pattern& pattern : patterns_of({code.cell.length, span + 1, 1})) {
      const auto taken_for = corrections.find(syndrome_of(pattern, code.generator));
      if (taken_for != corrections.end() && taken_for->second != pattern) return span;
    }
  }
}

TEST(Check, MatchesTheDefinition) {
  std::mt19937_64 random(5);
  for (int turn = 0; turn < 300; ++turn) {
    const int degree = 1 + turn % 12;
    const Polynomial generator = random_generator(random, degree);
    const std::int64_t length = degree + 1 + static_cast<int>(random() % 14);
    SCOPED_TRACE(to_hex(generator) + " " + std::to_string(length));
    int burst = 0;
    while (2 * burst + 2 <= degree && holds_by_definition({generator, {length, burst + 1, 1}}))
      ++burst;
    int wrap = burst;
    while (wrap > 1 && !holds_by_definition({generator, {length, burst, wrap}})) --wrap;

    const CheckReport report =
        check(generator, length, Claim{std::max(burst, 1), std::max(wrap, 1)});
    ASSERT_EQ(report.burst, burst);
    ASSERT_EQ(report.wrap, wrap);
    ASSERT_EQ(report.cyclic, syndrome_of({0, length}, generator) == 0);
    ASSERT_EQ(report.collision.has_value(), burst == 0);
    ASSERT_EQ(std::ssize(report.trade), burst);
    for (const Safety& safety : report.trade) {
      ASSERT_EQ(safety.detection_span, detection_span_by_definition({generator, safety.cell}));
      ASSERT_DOUBLE_EQ(safety.miscorrection,
                       static_cast<double>(patterns_of(safety.cell).size()) / ((1 << degree) - 1));
    }
  }
}

TEST(Check, ItsFewPassesMatchAnEliminationForEachBurstAndWrap) {
  std::mt19937_64 random(18);
  ScanProgress unwatched;
  for (int turn = 0; turn < 2 * max_degree; ++turn) {
    const int degree = turn % 4 == 3 ? 63 + 64 * (turn / 4 % 2) : 2 + turn / 2 % (max_degree - 1);
    const Polynomial sparse = (Polynomial{1} << degree) | (Polynomial{1} << random() % degree) | 1;
    const Polynomial generator = turn % 5 == 0 ? sparse : random_generator(random, degree);
    const std::int64_t length =
        degree + 1 + static_cast<int>(random() % (turn % 7 == 0 ? 2500 : 150));
    SCOPED_TRACE(to_hex(generator) + " " + std::to_string(length));
    const CheckReport report = check(generator, length);
    ASSERT_FALSE(holds({generator, {length, report.burst + 1, 1}}));
    for (const Safety& safety : report.trade)
      ASSERT_EQ(safety.detection_span, detection_span({generator, safety.cell}))
          << safety.cell.burst;
    for (const int burst : {report.burst + 1, report.burst, report.burst - 1, report.burst - 7}) {
      if (burst < 1) continue;
      const int wrap = widest_wrap({generator, {length, burst, burst}}, unwatched);
      ASSERT_TRUE(wrap == 0 || holds({generator, {length, burst, wrap}})) << burst;
      ASSERT_TRUE(wrap == burst || !holds({generator, {length, burst, wrap + 1}})) << burst;
    }
  }
}

TEST(Check, FindsTheWrapOfLongBlocks) {
  std::mt19937_64 random(19);
  for (const int degree : {48, 72}) {
    const CheckReport report = check(random_generator(random, degree), 100'000);
    EXPECT_TRUE(holds({report.generator, {report.length, report.burst, report.wrap}}));
    EXPECT_FALSE(report.wrap < report.burst &&
                 holds({report.generator, {report.length, report.burst, report.wrap + 1}}));
  }
}

TEST(Check, KnowsTheLargestBurstOfCodesInUse) {
  const std::vector<std::tuple<const char*, int, int>> codes = {
      {"RDS", 26, 5},      {"GSM", 224, 17},
      {"DAB+", 88, 5},     {"IEEE-802.3-74", 2112, 11},
      {"WD-32", 4128, 12}, {"CRC-32", 4128, 11},
      {"WD-56", 4152, 22}, {"0x4308C0111011401440411", 272, 40},
      {"0x1D1", 15, 4},    {"0x100002101", 2112, 13}};
  for (const auto& [name, length, burst] : codes)
    EXPECT_EQ(check(named(name), length).burst, burst) << name;
}

TEST(Check, KnowsTheRisksOfCodesInUse) {
  const auto safety = [](const char* name, int length, int burst) {
    return check(named(name), length, Claim{burst}).trade.at(0);
  };
  EXPECT_TRUE(safety("RDS", 26, 5).correctable == 367);
  EXPECT_TRUE(safety("RDS", 26, 2).correctable == 51);
  EXPECT_EQ(safety("GSM", 224, 12).detection_span, 23);
  EXPECT_EQ(safety("IEEE-802.3-74", 2112, 11).detection_span, 13);
  EXPECT_EQ(safety("WD-32", 4128, 5).detection_span, 19);
  EXPECT_TRUE(safety("WD-32", 4128, 5).correctable == 65'999);
}

TEST(Check, ShowsWhyDabDoesNotCorrectSix) {
  const Collision collision = check(named("DAB+"), 88, Claim{6}).collision.value();
  EXPECT_EQ(collision.first, (Pattern{0, 1, 2, 3, 5}));
  EXPECT_EQ(collision.second, (Pattern{11, 12, 13, 14, 16}));
}

TEST(Profile, FindsByTheWallWhatTheWalkDoes) {
  constexpr std::int64_t limit = 150'001;
  std::mt19937_64 random(7);
  int past_the_walk = 0;
  for (int turn = 0; turn < 60; ++turn) {
    const int degree =
        turn < 4 ? 63 + turn % 2 + turn / 2 * 63 : 15 + static_cast<int>(random() % 60);
    Polynomial middle = (Polynomial{random()} << 64) | random();
    // Sparse generators have large windows.
    if (turn % 3 == 2) middle &= middle >> 64;
    const Polynomial generator =
        (Polynomial{1} << degree) | (middle % (Polynomial{1} << degree)) | 1;
    const std::vector<Reach> reaches = profile(generator, limit).reach;
    // The walk stops soon for long bursts, and all bursts under one that gets to the limit do too.
    for (auto reach = reaches.rbegin(); reach != reaches.rend(); ++reach) {
      const std::int64_t walked = reach_of(generator, reach->burst, limit + 1);
      ASSERT_EQ(*reach, (Reach{reach->burst, std::min(walked, limit), walked <= limit}))
          << to_hex(generator);
      past_the_walk += reach->exact && walked > least_wall_scan ? 1 : 0;
      if (!reach->exact) break;
    }
  }
  EXPECT_GT(past_the_walk, 60);
}

TEST(Profile, KnowsTheReachOfCodesInUse) {
  const std::vector<std::tuple<const char*, int, int>> reaches = {
      {"RDS", 5, 27},         {"RDS", 4, 48},       {"RDS", 3, 132},      {"RDS", 2, 341},
      {"GSM", 12, 3'014'633}, {"GSM", 13, 637'100}, {"GSM", 14, 154'400}, {"GSM", 15, 7802},
      {"GSM", 17, 690},       {"CRC-32", 13, 730},  {"CRC-32", 12, 1729}, {"CRC-32", 11, 5680},
      {"CRC-32", 10, 11'993}};
  for (const auto& [name, burst, length] : reaches) {
    EXPECT_EQ(profile(named(name), length).reach.at(burst - 1), (Reach{burst, length, true}))
        << name;
  }
  EXPECT_EQ(profile(named("RDS"), 340).reach.at(1), (Reach{2, 340, false}));
}

TEST(Profile, AgreesWithTheVerifierAtEveryDegree) {
  std::mt19937_64 random(6);
  for (int degree = 1; degree <= max_degree; ++degree) {
    const Polynomial generator =
        degree % 3 == 0 ? (Polynomial{1} << degree) | 3 : random_generator(random, degree);
    const std::vector<Reach> reach = profile(generator, 400).reach;
    for (const auto [burst, length, exact] : reach) {
      ASSERT_TRUE(holds({generator, {length, burst, 1}})) << to_hex(generator);
      ASSERT_EQ(holds({generator, {length + 1, burst, 1}}), !exact) << to_hex(generator);
    }
    ASSERT_FALSE(holds({generator, {degree + 1, static_cast<int>(reach.size()) + 1, 1}}))
        << to_hex(generator);
  }
}

TEST(Profile, FactorsAndPeriodsMatchBruteForce) {
  for (Polynomial generator = 3; generator < 2048; generator += 2) {
    const Profile found = profile(generator, 20);
    Polynomial whole = 1;
    for (const Polynomial factor : found.factors) whole = product(whole, factor);
    ASSERT_TRUE(whole == generator);
    Uint128 period = 1;
    while (power_of_x(period, generator) != 1) ++period;
    ASSERT_TRUE(found.period == period) << to_hex(generator);
  }
}

TEST(Profile, FindsAPeriodInEveryField) {
  std::mt19937_64 random(7);
  for (int degree = 65; degree <= max_degree; ++degree) {
    // x^(2^degree) = x is a quick first test for an irreducible polynomial.
    Polynomial generator = 0;
    do {
      generator = random_generator(random, degree);
    } while (power_of_x(Uint128{1} << degree, generator) != 2 ||
             irreducible_factors(generator).size() > 1);
    EXPECT_TRUE(power_of_x(period_of({generator}), generator) == 1) << degree;
  }
  EXPECT_TRUE(period_of({(Polynomial{1} << 127) | 3}) == (Uint128{1} << 127) - 1);
  // The sum of all powers below 101 is irreducible, and far from primitive.
  EXPECT_TRUE(period_of({(Polynomial{1} << 101) - 1}) == 101);
}

TEST(Profile, RecognisesFireCodes) {
  const Profile ethernet = profile(named("IEEE-802.3-74"), 100);
  EXPECT_TRUE(ethernet.period == 42'987);
  EXPECT_EQ(ethernet.fire.value().cycle, 21);
  EXPECT_EQ(ethernet.fire.value().designed_burst, 11);
  EXPECT_EQ(profile(named("GSM"), 100).fire.value().designed_burst, 12);
  EXPECT_FALSE(profile(named("CRC-32"), 100).fire);
  EXPECT_FALSE(profile(named("(x^7+1)(x^3+x+1)"), 100).fire);
}

}  // namespace
}  // namespace burstcode::test
