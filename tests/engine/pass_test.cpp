// The bookkeeping of one pass.
#include "searcher/engine/pass.h"

#include "common/math/candidate.h"
#include "common/system/json.h"
#include "searcher/engine/task.h"
#include "searcher/filter/cpu_filters.h"
#include "support/oracles.h"

namespace burstcode::test {
namespace {

/// Takes many batches at once, finishes a few of them in any order, and loses the rest.
std::vector<Finding> run_with_losses(const PassSpec& spec, std::mt19937_64& random) {
  const auto filter = make_lattice_filter();
  for (PassRecord saved{spec, {}, {}};;) {
    Pass pass(saved, Method::lattice, true);
    if (pass.finished()) return pass.result();
    std::vector<Task> tasks;
    for (std::optional<Task> task;
         tasks.size() < 12 && (task = pass.next_task(static_cast<double>(random() % 20'000)));) {
      tasks.push_back(*task);
    }
    std::shuffle(tasks.begin(), tasks.end(), random);
    tasks.resize((tasks.size() + 1) / 2);
    for (const Task& task : tasks)
      pass.absorb({0, task.begin, task.end, 0, run_task(task, *filter, {})});
    saved = pass.record();
  }
}

TEST(Pass, DoesNotDependOnTheOrderOrLossOfBatches) {
  std::mt19937_64 random(4);
  PassSpec spec{.burst = 5, .degree = 12, .aim = &Aim::smallest};
  std::vector<Finding> expected;
  for (const int length : {40, 48, 55, 90}) {
    for (int wrap = 3; wrap <= 5; ++wrap) {
      spec.goals.push_back({length, wrap});
      const auto code = search_smallest({{length, 5, wrap}, 12}, {.threads = 1}).code;
      if (code) expected.push_back({code->generator, {length, wrap}});
    }
  }
  for (int turn = 0; turn < 20; ++turn) {
    EXPECT_TRUE(run_with_losses(spec, random) == expected);
    EXPECT_TRUE(run_with_losses(
                    {.burst = 5, .degree = 10, .aim = &Aim::longest, .goals = {{11, 1}}}, random) ==
                (std::vector<Finding>{{0x4ED, {27, 1}}}));
  }
}

TEST(Pass, KeepsEveryConstraintOnItsWayToAFileOrARank) {
  const PassSpec spec{.burst = 3,
                      .degree = 70,
                      .aim = &Aim::longest,
                      .goals = {{80, 1}, {81, 3}},
                      .conditions = {.cyclic = true, .detect = 9}};
  EXPECT_TRUE(spec_from_json(Json::parse(dump(json_of(spec)))) == spec);
  EXPECT_EQ(dump(json_of(PassSpec{.goals = {{9, 1}}})),
            R"({"burst":1,"degree":2,"aim":"smallest","cyclic":false,"cells":[[9,1]]})");
}

TEST(Pass, NoGeneratorIsBelowTheBoundOfItsCell) {
  int met = 0;
  for (int burst = 1; burst <= 5; ++burst) {
    for (int degree = 2 * burst; degree <= 11; ++degree) {
      for (int length = degree + 1; length <= degree + 6; ++length) {
        for (int wrap = 1; wrap <= burst; ++wrap) {
          const std::uint64_t bound = least_index(burst, degree, {length, wrap});
          const auto fills = [&](std::uint64_t index) {
            return holds({candidate_at(index, degree), {length, burst, wrap}});
          };
          for (std::uint64_t index = 0; index < bound; ++index)
            ASSERT_FALSE(fills(index)) << burst << ' ' << degree << ' ' << length << ' ' << wrap;
          met += bound > 0 && (fills(bound) || fills(bound + 1)) ? 1 : 0;
        }
      }
    }
  }
  EXPECT_GT(met, 20);
}

TEST(Pass, CellsThatJoinLateLoseNothing) {
  std::mt19937_64 random(5);
  PassSpec spec{.burst = 10, .degree = 20, .aim = &Aim::smallest};
  std::vector<Finding> expected;
  for (const Goal cell : {Goal{21, 8}, {21, 9}, {21, 10}, {22, 10}, {23, 10}}) {
    spec.goals.push_back(cell);
    std::uint64_t index = 0;
    while (!holds({candidate_at(index, 20), {cell.length, 10, cell.wrap}})) ++index;
    expected.push_back({candidate_at(index, 20), cell});
  }
  for (int turn = 0; turn < 3; ++turn) EXPECT_TRUE(run_with_losses(spec, random) == expected);
}

}  // namespace
}  // namespace burstcode::test
