// Designs, against brute force and known codes.
#include <memory>

#include "common/verifier/span_scan.h"
#include "searcher/lattice/math/reach.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

/// longest_test.cpp holds the catalogue's answers to those that are computed.
void expect_design(DesignQuery query, const std::optional<Code>& expected) {
  query.compute = true;
  std::vector<Code> steps;
  const DesignResult result =
      design_bare(query, {}, [&](const Code& code) { steps.push_back(code); });
  EXPECT_EQ(result.code, expected);
  EXPECT_TRUE(result.complete);
  EXPECT_EQ(result.optimal, expected.has_value());
  EXPECT_EQ(steps.empty(), !expected);
  for (const Code& step : steps) EXPECT_TRUE(holds(step));
}

TEST(Design, FewestCheckBitsMatchBruteForce) {
  for (int burst = 1; burst <= 4; ++burst) {
    for (const int wrap : {1, burst}) {
      for (const int size : {9, 15, 16, 31}) {
        expect_design({.length = size, .burst = burst, .wrap = wrap},
                      optimal_by_definition({size, burst, wrap}));
        expect_design({.data_bits = size, .burst = burst, .wrap = wrap},
                      optimal_by_definition({size, burst, wrap}, true));
      }
    }
  }
  expect_design({.length = 8, .burst = 4}, std::nullopt);
}

TEST(Design, LongestBurstMatchesBruteForce) {
  for (int degree = 1; degree <= 10; ++degree) {
    for (const int wrap : {1, 3}) {
      std::optional<Code> expected;
      for (int burst = wrap; burst <= 5; ++burst) {
        if (const auto code = smallest_by_definition({24, burst, wrap}, degree)) expected = code;
      }
      expect_design({.length = 24, .check_bits = degree, .wrap = wrap}, expected);
      expect_design({.data_bits = 24 - degree, .check_bits = degree, .wrap = wrap}, expected);
    }
  }
}

TEST(Design, LongestBlockMatchesBruteForce) {
  for (const auto& [burst, degree] : {std::pair{1, 5}, {2, 3}, {2, 8}, {3, 7}, {3, 9}, {4, 9}}) {
    for (int wrap = 1; wrap <= burst; ++wrap) {
      std::optional<Code> expected;
      for (int length = (2 << (degree - burst)) + burst; length > degree && !expected; --length) {
        expected = smallest_by_definition({length, burst, wrap}, degree);
      }
      expect_design({.check_bits = degree, .burst = burst, .wrap = wrap}, expected);
    }
  }
}

TEST(Design, FindsTheKnownLongestBlocks) {
  EXPECT_EQ(design_bare({.check_bits = 10, .burst = 5, .compute = true}).code.value().cell.length,
            27);
  EXPECT_EQ(design_bare({.check_bits = 16, .burst = 8, .compute = true}).code.value().cell.length,
            50);
}

TEST(Design, FindsTheKnownCodesThatDetect) {
  for (const auto& [length, burst, detect, generator] :
       {std::tuple{26, 2, 5, 0x237}, {88, 5, 7, 0x4AF5}, {255, 5, 10, 0x4D379}}) {
    const DesignResult result =
        design_bare({.length = length, .burst = burst, .conditions = {.detect = detect}});
    EXPECT_EQ(result.code, (Code{static_cast<Polynomial>(generator), {length, burst, 1}}));
    EXPECT_TRUE(result.optimal && result.safety.value().detection_span >= detect);
  }
}

TEST(Design, WithDetectionMatchesBruteForce) {
  const auto smallest = [](const Cell& cell, int degree, int detect) -> std::optional<Code> {
    if (degree < 2 * cell.burst) return std::nullopt;
    for (const Polynomial generator : all_generators(cell, degree)) {
      if (safety_of({generator, cell}).detection_span >= detect) return Code{generator, cell};
    }
    return std::nullopt;
  };
  for (const int wrap : {1, 2}) {
    std::optional<Code> expected;
    for (int degree = 4; !expected; ++degree) expected = smallest({18, 2, wrap}, degree, 4);
    expect_design({.length = 18, .burst = 2, .wrap = wrap, .conditions = {.detect = 4}}, expected);
    expected.reset();
    for (int burst = 5; !expected; --burst) expected = smallest({18, burst, wrap}, 10, 5);
    expect_design({.length = 18, .check_bits = 10, .wrap = wrap, .conditions = {.detect = 5}},
                  expected);
    expected.reset();
    for (int length = 130; !expected; --length) expected = smallest({length, 2, wrap}, 8, 4);
    expect_design({.check_bits = 8, .burst = 2, .wrap = wrap, .conditions = {.detect = 4}},
                  expected);
  }
}

TEST(Design, GivesTheSmallestGeneratorOfAHighDegree) {
  for (const auto& [burst, degree] : {std::pair{32, 67}, {63, 127}}) {
    const Cell cell{degree + 70, burst, 9};
    Polynomial generator = (Polynomial{1} << degree) | (Polynomial{1} << burst) | 1;
    while (!holds({generator, cell})) generator += 2;
    EXPECT_EQ(search_smallest({cell, degree}).code, (Code{generator, cell}));
  }
}

TEST(Design, GivesUpAProofThatCannotEnd) {
  const DesignResult result = design_bare({.data_bits = 4096, .check_bits = 64, .time_limit = 600});
  EXPECT_GE(result.code.value().cell.burst, 29);
  EXPECT_TRUE(holds(*result.code) && result.complete && result.out_of_time && !result.optimal);
  EXPECT_EQ(result.bound, 32);
}

TEST(Design, GivesTheHighestRateWithinAGuard) {
  const DesignResult result = design_bare({.burst = 5, .guard = 48, .compute = true});
  EXPECT_EQ(result.code.value().cell, (Cell{48, 5, 1}));
  EXPECT_TRUE(result.optimal && result.code->data_bits() == 37);
  EXPECT_EQ(design_bare({.burst = 3, .guard = 25}).code, (Code{0x93, {27, 3, 2}}));
  EXPECT_FALSE(design_bare({.burst = 5, .guard = 5}).code);
}

TEST(Design, BreaksATieInRateTowardsTheShorterBlock) {
  for (int burst = 1; burst <= 4; ++burst) {
    const std::vector<Row> rows = table({burst, burst}, {1, 40}).rows;
    for (int guard = burst + 1; guard <= 40; ++guard) {
      std::optional<Code> expected;
      const auto rank = [](const Code& code) { return std::pair(code.rate(), -code.cell.length); };
      for (const Row& row : rows) {
        if (row.code.cell.guard() <= guard && (!expected || rank(row.code) > rank(*expected)))
          expected = row.code;
      }
      const Code code = design_bare({.burst = burst, .guard = guard, .compute = true}).code.value();
      EXPECT_EQ(rank(code), rank(expected.value())) << burst << ' ' << guard;
    }
  }
  EXPECT_EQ(design_bare({.burst = 2, .guard = 16}).code, (Code{0x2B, {15, 2, 1}}));
}

TEST(Design, StatesABoundPastEveryIntegerInFull) {
  const DesignResult result = design_bare({.check_bits = 64, .burst = 1, .time_limit = 1e-9});
  EXPECT_TRUE(contains(result.reason, "past 18446744073709551615 bits"));
  EXPECT_FALSE(result.bound);
  EXPECT_EQ(design_bare({.check_bits = 63, .burst = 1, .time_limit = 1e-9}).bound, INT64_MAX);
}

// Each of these would take seconds or years to find a code in its own order. It is stopped at its
// first, so no clock is needed.
TEST(Design, GetsAnEasyCodeFirst) {
  const auto first_code = [](DesignQuery query) {
    query.time_limit = 20;
    std::atomic<bool> stop = false;
    std::optional<Code> first;
    const DesignResult result = design_bare(query, {.stop = &stop}, [&](const Code& code) {
      first = first.value_or(code);
      stop = true;
    });
    EXPECT_TRUE(holds(result.code.value()) && !result.optimal);
    return first.value();
  };
  EXPECT_EQ(first_code({.check_bits = 64, .burst = 16}).cell.length, 1024);
  EXPECT_EQ(first_code({.burst = 20, .guard = 5000}).cell, (Cell{5001, 20, 1}));
  EXPECT_EQ(first_code({.burst = 13, .guard = 1000, .compute = true}).check_bits(), 35);
}

TEST(Design, CanEndTheVerifierAndTheWalkOfALongBlock) {
  const Code code{(Polynomial{1} << 64) | 0x10023, {max_length, 16, 1}};
  const auto at_third_look = [] {
    return ScanProgress::cancelled_if([looks = std::make_shared<int>()] { return ++*looks == 3; });
  };
  EXPECT_THROW(holds_and_detects(code, 0, at_third_look()), ScanCancelled);
  EXPECT_THROW(detection_span(code, max_degree, at_third_look()), ScanCancelled);
  EXPECT_THROW(reach_of(code.generator, 16, max_length, at_third_look()), ScanCancelled);
  EXPECT_THROW(detecting_reach_of(code.generator, 16, 17, max_length, at_third_look()),
               ScanCancelled);
}

TEST(Design, NamesTheLimitThatItMeets) {
  EXPECT_TRUE(contains(error_of([] { design_bare({.data_bits = max_length - 6, .burst = 2}); }),
                       "limit of 16777216 bits on a block"));
  EXPECT_TRUE(contains(error_of([] { design_bare({.burst = 32, .guard = 100}); }),
                       "`burst` must be from 1 to 31, not 32"));
}

TEST(Design, ShowsFireCodesThatDoWhatTheyPromise) {
  const auto generator_of = [](const FireCode& fire) {
    return product((Polynomial{1} << fire.cycle) | 1, fire.factor);
  };
  EXPECT_EQ(degree(generator_of(fire_code(32'768, true, 32).value())), 95);
  EXPECT_EQ(degree(generator_of(fire_code(4096, true, 29).value())), 86);
  EXPECT_EQ(to_hex(generator_of(fire_code(2112, false, 11).value())), "0x100A00805");
  for (int burst = 1; burst <= 9; ++burst) {
    for (const int length : {40, 300, 5000}) {
      const Code code{generator_of(fire_code(length, false, burst, burst + length % 7).value()),
                      {length, burst, 1}};
      EXPECT_TRUE(holds(code) && safety_of(code).detection_span >= burst + length % 7)
          << testing::PrintToString(code);
    }
  }
}

TEST(Design, StopsAtAPerfectCode) {
  const DesignResult result = design_bare({.check_bits = 18, .burst = 1, .compute = true});
  EXPECT_EQ(result.code.value().cell.length, (1 << 18) - 1);
  EXPECT_TRUE(contains(result.reason, "counting bound"));
}

TEST(Design, LeavesTheBestSoFarWhenStopped) {
  std::atomic<bool> stop = false;
  const DesignResult result =
      design_bare({.length = 2112, .check_bits = 32, .compute = true}, {.stop = &stop},
                  [&](const Code& code) { stop = code.cell.burst == 13; });
  EXPECT_EQ(result.code, (Code{0x100002101, {2112, 13, 1}}));
  EXPECT_FALSE(result.optimal || result.complete);
}

TEST(Design, NeedsTwoFigures) {
  EXPECT_THROW(design({.burst = 3}), InputError);
  EXPECT_THROW(design({.length = 30, .data_bits = 20}), InputError);
  EXPECT_THROW(design({.length = 30, .data_bits = 22, .burst = 3}), InputError);
}

TEST(Design, AStopLeavesFiresCodeForEveryKindOfQuestion) {
  const std::atomic<bool> stop = true;
  for (DesignQuery query :
       std::vector<DesignQuery>{{.length = 3000, .burst = 9},
                                {.data_bits = 3000, .burst = 5, .conditions = {.detect = 14}},
                                {.length = 500, .burst = 9, .wrap = 2},
                                {.length = 700, .check_bits = 41},
                                {.data_bits = 90, .check_bits = 30},
                                {.check_bits = 27, .burst = 8},
                                {.burst = 12, .guard = 300}}) {
    query.compute = true;
    const DesignResult result = design(query, {.stop = &stop});
    ASSERT_TRUE(result.code && result.from_fire && !result.optimal);
    const Code& code = result.code.value();
    EXPECT_TRUE(holds(code) && safety_of(code).detection_span >= query.conditions.detect);
    EXPECT_EQ(code.check_bits(), query.check_bits.value_or(code.check_bits()));
    EXPECT_EQ(code.data_bits(), query.data_bits.value_or(code.data_bits()));
    EXPECT_EQ(code.cell, (Cell{query.length.value_or(code.cell.length),
                               query.burst.value_or(code.cell.burst), query.wrap}));
  }
}

}  // namespace
}  // namespace burstcode::test
