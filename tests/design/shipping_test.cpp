// What a design promises by default: a limit on miscorrection, an end, and a safe model.
#include "searcher/engine/session.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

/// The smallest generator, if the size is within the limit by a count of its bursts.
std::optional<Code> within(double limit, const Cell& cell, int degree) {
  const auto syndromes = static_cast<double>((1 << degree) - 1);
  if (degree < 2 * cell.burst || static_cast<double>(patterns_of(cell).size()) / syndromes > limit)
    return std::nullopt;
  return smallest_by_definition(cell, degree);
}

void expect_within(double limit, DesignQuery query, const std::optional<Code>& expected) {
  query.prefer = Prefer::smallest;
  query.max_miscorrection = limit;
  for (const auto& [compute, prove] : {std::pair{false, false}, {true, false}, {true, true}}) {
    query.compute = compute;
    query.prove = prove;
    const DesignResult result = design(query);
    EXPECT_EQ(result.code, expected) << limit;
    EXPECT_EQ(result.optimal, expected.has_value());
    EXPECT_TRUE(contains(result.reason, "miscorrect at most"));
  }
}

TEST(Limit, EachQuestionMatchesBruteForce) {
  for (const double limit : {0.6, 0.25, 0.04}) {
    for (const int wrap : {1, 3}) {
      std::optional<Code> expected;
      for (int degree = 1; !expected; ++degree)
        expected = within(limit, {14 + degree, 3, wrap}, degree);
      expect_within(limit, {.data_bits = 14, .burst = 3, .wrap = wrap}, expected);
      for (int degree = 6; degree <= 11; ++degree) {
        expected.reset();
        for (int burst = 5; burst >= wrap && !expected; --burst)
          expected = within(limit, {24, burst, wrap}, degree);
        expect_within(limit, {.length = 24, .check_bits = degree, .wrap = wrap}, expected);
        if (degree > 9 && limit > 0.1) continue;
        expected.reset();
        for (int length = 80; length > degree && !expected; --length)
          expected = within(limit, {length, 3, wrap}, degree);
        expect_within(limit, {.check_bits = degree, .burst = 3, .wrap = wrap}, expected);
      }
    }
  }
}

TEST(Limit, IsATenthOfAPercentUnlessTheSizeIsGiven) {
  const auto cell_of = [](DesignQuery query) {
    query.prefer = Prefer::smallest;
    return design(query).code.value().cell;
  };
  EXPECT_EQ(cell_of({.data_bits = 2048, .burst = 8}).length, 2048 + 28);
  EXPECT_EQ(cell_of({.length = 2112, .check_bits = 32}).burst, 11);
  EXPECT_EQ(cell_of({.check_bits = 24, .burst = 6}).length, 528);
  EXPECT_EQ(cell_of({.length = 50, .check_bits = 16, .burst = 8}).length, 50);
  EXPECT_EQ(cell_of({.burst = 5, .guard = 48}), (Cell{48, 5, 1}));
  // With a wrap, this is found at the one length that the limit allows.
  EXPECT_EQ(cell_of({.check_bits = 28, .burst = 8, .wrap = 4}).length, 2103);
  for (const double limit : {0.0, 1.5})
    EXPECT_THROW(design({.length = 99, .burst = 3, .max_miscorrection = limit}), InputError);
}

TEST(Limit, TheBareMinimumIsWhatNoLimitWouldGive) {
  for (DesignQuery query : std::vector<DesignQuery>{{.data_bits = 2048, .burst = 8},
                                                    {.length = 60, .burst = 5, .wrap = 4},
                                                    {.length = 2112, .check_bits = 32},
                                                    {.check_bits = 16, .burst = 8}}) {
    query.prefer = Prefer::smallest;
    EXPECT_EQ(design(query).bare_minimum.value(), design_bare(query).code);
    EXPECT_FALSE(design_bare(query).bare_minimum);
  }
}

TEST(WorkLimit, EndsAPassAtOneCandidateHoweverItIsRun) {
  // The first has a code within the limit, and the second would need more work to settle.
  const PassSpec specs[] = {{8, 18, &Aim::smallest, {{150, 1}}},
                            {11, 24, &Aim::longest, {{100, 1}}}};
  const auto run = [&](const SearchOptions& options) {
    Session session({"test"}, options);
    session.limit_work(3e5);
    EXPECT_TRUE(session.run(specs[0]).complete);
    const PassResult result = session.run(specs[1]);
    EXPECT_FALSE(result.complete);
    return std::pair(result.candidates,
                     code_of(result.findings.at(result.findings.size() - 1), 11));
  };
  const auto expected = run({.threads = 1});
  EXPECT_EQ(run({.threads = 5, .vector_target = "portable"}), expected);
  EXPECT_EQ(run({.threads = 2}), expected);
}

TEST(WorkLimit, ADesignThatCannotBeProvedEndsAndSaysSo) {
  const DesignResult result = design({.data_bits = 32'768, .burst = 24});
  EXPECT_EQ(result.code, (Code{0x2106F8B96823605, {32'825, 24, 1}}));
  EXPECT_TRUE(result.complete && result.out_of_time && !result.optimal);
  EXPECT_EQ(result.bound, 48);
  EXPECT_TRUE(result.risks.value().scattered.at(0).miscorrected == 0);
}

TEST(Safest, AStopStillRanksTheSizeThatWasFound) {
  std::atomic<bool> stop = false;
  std::vector<PassReport> passes;
  SearchOptions options{.stop = &stop};
  options.on_pass = [&](const PassReport& pass) { passes.push_back(pass); };
  Code smallest;
  const DesignResult result =
      design({.data_bits = 512, .burst = 24, .prove = true}, options, [&](const Code& code) {
        smallest = code;
        stop = true;
      });
  EXPECT_FALSE(result.complete || result.optimal);
  EXPECT_EQ(result.code.value().cell, smallest.cell);
  // How far the ranking gets depends on the machine, but it has been given to the workers.
  EXPECT_TRUE(passes.back().aim == "safest" && !passes.back().engine.empty());
  EXPECT_TRUE(two_bit_errors(*result.code).miscorrected <= two_bit_errors(smallest).miscorrected);
}

TEST(DeadLine, ItsFramesAreUncorrectableAtEveryLength) {
  for (DesignQuery query :
       std::vector<DesignQuery>{{.data_bits = 128, .burst = 4},
                                {.data_bits = 1024, .burst = 6, .reflect = true},
                                {.data_bits = 203, .burst = 1},
                                {.data_bits = 64, .check_bits = 90, .burst = 40}}) {
    query.prefer = Prefer::smallest;
    const DesignResult result = design(query);
    const Code code = result.code.value();
    const Framer framer(result.model.value());
    EXPECT_TRUE(result.rejects_dead_line && framer.model().reflect_in == query.reflect);
    for (std::int64_t data = 0; data < code.data_bits() + 8; data += 8) {
      const std::int64_t length = std::min(data, code.data_bits()) + code.check_bits();
      for (const std::uint8_t level : {0x00, 0xFF}) {
        std::vector<std::uint8_t> frame((length + 7) / 8, level);
        EXPECT_EQ(framer.repair(frame, {.burst = code.cell.burst, .length = length}).status,
                  WordStatus::uncorrectable)
            << length << ' ' << int{level};
      }
    }
  }
}

TEST(DeadLine, APerfectCodeCannotRejectItAndSaysSo) {
  const DesignResult result = design_bare({.check_bits = 5, .burst = 1});
  EXPECT_FALSE(result.rejects_dead_line);
  EXPECT_TRUE(contains(verdict_of(result), "too few spare syndromes"));
}

}  // namespace
}  // namespace burstcode::test
