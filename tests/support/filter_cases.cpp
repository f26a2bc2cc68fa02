// Each list is made once for all the filters of a test program.
#include "support/filter_cases.h"

#include "searcher/engine/audit.h"

namespace burstcode::test {
namespace {

void add(FilterCases& cases, Judge judge, const Batch& batch) {
  cases.push_back({batch, survivors_by(judge, batch)});
}

}  // namespace

const FilterCases& full_sieve_cases() {
  static const FilterCases all = [] {
    FilterCases cases;
    // The wraps go round the `wraps` longest, so that most slacks are met beside others.
    const auto add_run = [&](int burst, int spare, std::uint64_t begin, int size, int first,
                             int lengths, int wraps) {
      Batch batch{.burst = burst,
                  .degree = 2 * burst + spare,
                  .begin = begin,
                  .end = begin + size,
                  .with_reversals = spare % 2 == 0};
      for (int turn = 0; turn < lengths; ++turn)
        batch.goals.push_back(
            {batch.degree + first + turn + turn / 9 * 2, burst - turn * 7 % wraps});
      cases.push_back({batch, by_walk(batch)});
    };
    add_run(6, 0, 0, 2048, 1, 12, 1);
    add_run(9, 0, 50'001, 30'000, 1, 10, 2);
    add_run(8, 1, 9001, 9000, 1, 20, 1);
    add_run(7, 2, 5, 9000, 3, 40, 2);
    add_run(5, 3, 0, 4096, 2, 70, 3);
    add_run(6, 4, 7777, 3000, 30, 30, 1);
    add_run(4, 5, 99, 2000, 1, 40, 4);
    add_run(14, 2, 123'456'789, 9000, 1, 14, 1);
    add_run(15, 3, 987'654'321, 4000, 6, 10, 5);
    // The catalogue's last bursts, at the degrees where most of its cells are decided.
    add_run(17, 1, 0x10A4DD6D1, 4000, 1, 10, 10);
    add_run(18, 2, 0x11D39E2E1E, 4000, 1, 10, 10);
    add_run(19, 1, 0x10A4DD6D65, 4000, 1, 10, 10);
    add_run(20, 2, 0x11D39E2E220, 4000, 1, 10, 10);
    add_run(20, 3, 0x429375B5A3, 4000, 2, 6, 2);
    add_run(29, 4, 0x6D2E2BBB86AC12C, 2000, 8, 3, 2);
    // This one crosses a multiple of 2^32.
    add_run(29, 5, (std::uint64_t{0x6D2E2B9} << 32) - 1000, 2000, 1, 4, 2);
    return cases;
  }();
  return all;
}

const FilterCases& exhaustive_cases() {
  static const FilterCases all = [] {
    FilterCases cases;
    for (int burst = 1; burst <= 4; ++burst) {
      for (int degree = 2 * burst; degree <= 10; ++degree) {
        for (int wrap = 1; wrap <= burst; ++wrap) {
          Batch batch{.burst = burst,
                      .degree = degree,
                      .begin = 0,
                      .end = std::uint64_t{1} << (degree - 1),
                      .with_reversals = (degree + wrap) % 2 == 0};
          for (int length = degree + 1; length <= 36; ++length)
            batch.goals.push_back({length, wrap});
          add(cases, holds_by_definition, batch);
        }
      }
    }
    return cases;
  }();
  return all;
}

const FilterCases& random_cases() {
  static const FilterCases all = [] {
    FilterCases cases;
    std::mt19937_64 random(1);
    for (int turn = 0; turn < 120; ++turn) {
      const int burst = 1 + turn % 9;
      const int degree =
          2 * burst + static_cast<int>(random() % (turn % 4 == 0 ? 64 - 2 * burst : 6));
      add(cases, holds_by_definition,
          random_batch(random, burst, degree, 1 + random() % (burst < 7 ? 90 : 20)));
    }
    return cases;
  }();
  return all;
}

const FilterCases& boundary_cases() {
  static const FilterCases all = [] {
    FilterCases cases;
    std::mt19937_64 random(2);
    const auto add_near = [&](int burst, int degree) {
      if (degree >= 2 * burst && degree <= 63)
        add(cases, holds, random_batch(random, burst, degree, 150));
    };
    for (int burst = 1; burst <= 31; ++burst) {
      for (int spare = 0; spare <= 5; ++spare) add_near(burst, 2 * burst + spare);
      for (const int rest : {13, 14, 15, 16, 17, 29, 30, 31, 32, 33, 34, 35})
        add_near(burst, burst + rest);
      for (const int degree : {19, 20, 26, 27, 31, 32, 33, 62, 63}) add_near(burst, degree);
    }
    // Sparse generators have the most lopsided bases, which fill their lanes to the top.
    for (const int degree : {15, 16, 17, 18, 31, 32, 33, 34, 62, 63}) {
      for (int burst = 1; burst <= 3; ++burst) {
        add(cases, holds,
            {.burst = burst,
             .degree = degree,
             .begin = 0,
             .end = 40,
             .with_reversals = true,
             .goals = {{degree + 1, burst}, {3 * degree, burst}}});
        const std::uint64_t all_indices = std::uint64_t{1} << (degree - 1);
        add(cases, holds,
            {.burst = burst,
             .degree = degree,
             .begin = all_indices - 40,
             .end = all_indices,
             .with_reversals = burst != 2,
             .goals = {{3 * degree, 1}}});
      }
    }
    return cases;
  }();
  return all;
}

const FilterCases& long_cases() {
  static const FilterCases all = [] {
    FilterCases cases;
    add(cases, holds,
        {.burst = 7,
         .degree = 17,
         .begin = 3000,
         .end = 17'003,
         .goals = {{22, 7}, {23, 6}, {24, 7}, {40, 5}, {41, 1}, {60, 4}}});
    add(cases, holds,
        {.burst = 14,
         .degree = 31,
         .begin = 77'000'001,
         .end = 77'009'000,
         .goals = {{50, 14}, {51, 14}, {66, 13}}});
    Batch dense{.burst = 5, .degree = 17, .begin = 9000, .end = 9060, .with_reversals = true};
    for (int length = 18; length < 300; ++length) dense.goals.push_back({length, 1 + length % 5});
    add(cases, holds, dense);
    add(cases, holds,
        {.burst = 4,
         .degree = 26,
         .begin = 5'000'000,
         .end = 5'000'006,
         .with_reversals = true,
         .goals = {{70'000, 4}, {(1 << 20) + 1, 2}}});
    return cases;
  }();
  return all;
}

const FilterCases& full_wrap_cases() {
  static const FilterCases all = [] {
    FilterCases cases;
    // Among the goals that the series sieve takes, every fifth is one that it does not.
    const auto add_run = [&](int burst, int wrap, int spare, std::uint64_t begin, int size,
                             int lengths, int stride) {
      Batch batch{.burst = burst,
                  .degree = burst + wrap + spare,
                  .begin = begin,
                  .end = begin + size,
                  .with_reversals = true};
      for (int turn = 0; turn < lengths; ++turn)
        batch.goals.push_back(
            {batch.degree + (4 << spare) + turn * stride, turn % 5 == 4 ? 1 : wrap});
      add(cases, holds, batch);
    };
    add_run(2, 2, 5, 0, 256, 140, 1);
    add_run(3, 3, 6, 1000, 70, 120, 5);
    add_run(4, 3, 7, 5000, 40, 60, 3);
    add_run(2, 2, 8, 1500, 20, 40, 5);
    add_run(3, 2, 9, 7000, 20, 30, 1);
    add_run(4, 3, 5, 0, 600, 30, 1);
    add_run(7, 7, 4, 100'001, 300, 30, 2);
    add_run(7, 6, 5, 100'001, 300, 40, 2);
    // The last degree of 32-bit lanes, and the first of 64-bit ones.
    add_run(13, 13, 6, 1'234'567'890, 1500, 12, 3);
    add_run(14, 14, 5, 2'345'678'901, 3000, 14, 5);
    add_run(15, 14, 5, 2'345'678'901, 3000, 12, 2);
    Batch mixed{.burst = 6, .degree = 17, .begin = 30'000, .end = 30'100};
    for (int length = 200; length < 340; ++length) mixed.goals.push_back({length, 6 - length % 3});
    add(cases, holds, mixed);
    return cases;
  }();
  return all;
}

const FilterCases& wide_and_detecting_cases() {
  static const FilterCases all = [] {
    FilterCases cases;
    std::mt19937_64 random(3);
    const auto add_near = [&](int burst, int degree, int detect) {
      Batch batch = random_batch(random, burst, std::min(degree, 64), degree < 64 ? 150 : 36);
      for (Goal& goal : batch.goals) goal.length += degree - batch.degree;
      batch.degree = degree;
      batch.detect = detect;
      cases.push_back({batch, by_verifier(batch)});
      // The first candidates are sparse, and are those that a search of a high degree tries.
      batch.begin = std::uint64_t{1} << (burst - 1);
      batch.end = std::min(batch.begin + 20, candidate_count(degree));
      cases.push_back({batch, by_verifier(batch)});
    };
    for (const auto& [burst, degree] : {std::pair{32, 64},
                                        {31, 65},
                                        {1, 64},
                                        {2, 64},
                                        {3, 66},
                                        {32, 73},
                                        {45, 93},
                                        {59, 121},
                                        {59, 122},
                                        {60, 123},
                                        {60, 124},
                                        {63, 126},
                                        {63, 127},
                                        {1, 127}}) {
      add_near(burst, degree, 0);
    }
    for (int turn = 0; turn < 40; ++turn) {
      const int burst = 1 + static_cast<int>(random() % (turn % 2 == 0 ? 7 : 40));
      const int detect = burst + 1 + static_cast<int>(random() % (turn % 3 == 0 ? 2 : 30));
      add_near(burst, burst + detect + turn % 6, detect);
    }
    for (const int rest : {30, 31, 62, 63}) add_near(4, 4 + rest, rest - 4);
    add_near(1, 127, 121);
    const Batch whole{.burst = 3,
                      .degree = 12,
                      .begin = 0,
                      .end = 2048,
                      .goals = {{13, 3}, {20, 1}, {25, 2}},
                      .detect = 5};
    cases.push_back({whole, by_verifier(whole)});
    return cases;
  }();
  return all;
}

void expect_right_survivors(Filter& filter, const FilterCases& cases, int most_burst) {
  std::size_t good = 0;
  std::size_t tried = 0;
  for (const auto& [batch, survivors] : cases) {
    if (batch.burst > most_burst) continue;
    ASSERT_EQ(filter.run(batch), survivors) << describe(batch);
    good += survivors.size();
    tried += (batch.end - batch.begin) * batch.goals.size();
  }
  // A filter that passes all, or none, must not get through.
  EXPECT_GT(good, 1000U);
  EXPECT_LT(good, tried);
}

}  // namespace burstcode::test
