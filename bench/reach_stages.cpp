// The two walls beside each other. Both sides of each ratio take the same candidates.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <memory>

#include "filters/cpu/filters.h"
#include "jobs.h"

namespace burstcode::bench {
namespace {

/// A batch that starts at no round number, since sparse generators are not typical.
Batch typical_batch(int degree, int burst, int length, std::uint64_t size) {
  const std::uint64_t begin = 0x2B7E151628AED2A6 % (candidate_count(degree) / 2) / 32 * 32;
  return {.burst = burst,
          .degree = degree,
          .begin = begin,
          .end = begin + size,
          .goals = {{length, 1}}};
}

void add_filter(const std::string& name, const Batch& batch, ReachStage stage) {
  const std::shared_ptr<Filter> filter = make_lattice_filter({}, stage);
  add(name, 5, [=] { filter->run(batch); });
}

}  // namespace

void register_reach_stages() {
  for (const Batch& batch :
       {typical_batch(30, 15, 100, 1 << 25), typical_batch(30, 14, 1000, 1 << 24),
        typical_batch(28, 12, 2112, 1 << 23), typical_batch(26, 10, 8202, 1 << 21),
        typical_batch(25, 8, 90'000, 1 << 18)}) {
    const std::string name = fmt::format("reach/{}/{}/", batch.degree, batch.burst);
    add_filter(name + "lockstep", batch, ReachStage::lockstep_wall);
    add_filter(name + "refilled", batch, ReachStage::refilled_wall);
  }
  add_filter("reach/70/32/refilled", typical_batch(70, 32, 32'841, 1 << 20),
             ReachStage::refilled_wall);
  for (const int detect : {0, 15}) {
    Batch batch = typical_batch(33, 14, 2112, 1 << 21);
    batch.detect = detect;
    add_filter(fmt::format("detect/33/{}", detect), batch, ReachStage::cheapest);
  }

  // About the goals that the table of burst 14 has open for most of degree 30.
  Batch table = typical_batch(30, 14, 0, 1 << 23);
  table.goals.clear();
  for (int length = 70; length <= 114; ++length) table.goals.push_back({length, 14});
  add_filter("reach/table/lockstep", table, ReachStage::lockstep_wall);
  add_filter("reach/table/refilled", table, ReachStage::refilled_wall);
}

}  // namespace burstcode::bench
