// The wall and the sieve's elimination against a loop of independent additions, on the fastest
// vector target.
// clang-format off
#include "filters/cpu/targets.h"
// clang-format on

#include <benchmark/benchmark.h>

#include "filters/filter.h"
#include "jobs.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "inner_loops.cpp"
#include <hwy/foreach_target.h>

#include "filters/cpu/bits-inl.h"
#include "filters/cpu/lanes-inl.h"

HWY_BEFORE_NAMESPACE();
namespace burstcode::HWY_NAMESPACE {

constexpr std::size_t operations = 300'000'000;

void run_peak() {
  // With other lanes than these, GCC adds a copy to each addition.
  const hn::ScalableTag<std::uint64_t> tag;
  constexpr std::size_t ways = 12;
  Lanes<std::uint64_t> memory(ways * lanes_of<std::uint64_t>);
  benchmark::ClobberMemory();
  hn::Vec<decltype(tag)> words[ways];
  for (std::size_t way = 0; way < ways; ++way)
    words[way] = hn::Load(tag, memory.at(way * lanes_of<std::uint64_t>));
  for (std::size_t turn = 0; turn < operations / ways; ++turn) {
    BURSTCODE_UNROLL
    for (std::size_t way = 0; way < ways; ++way)
      words[way] = hn::Add(words[way], words[(way + ways / 2) % ways]);
  }
  for (std::size_t way = 0; way < ways; ++way)
    hn::Store(words[way], tag, memory.at(way * lanes_of<std::uint64_t>));
  benchmark::DoNotOptimize(memory.at(0));
}

// The time of these two does not depend on their data. A gate is counted as one operation, which it
// is only with AVX-512.
void run_wall() {
  constexpr int burst = 14;
  constexpr std::size_t gates_per_step = 8 * (burst - 2) + 8;
  const Batch batch{.burst = burst, .degree = 30, .goals = {{100, 1}}};
  const WallLayout layout(wall_question(batch, 0, 1), wall_unrolled, wall_width);
  WallMemory memory;
  LaneBits* const words = memory.zeroed(layout.words);
  const WallRows<wall_width> rows(layout, words);
  for (std::size_t step = 0; step < operations / gates_per_step; step += wall_width) {
    rows.add_diagonals(words, 0, words + wall_width);
    benchmark::ClobberMemory();
  }
}

void run_elimination() {
  constexpr int slack = 3;
  constexpr int depth = 12;
  std::size_t gates = 0;
  for (int pivot = 0; pivot < depth; ++pivot)
    gates += slack + 1 + (depth - 1 - pivot) * (2 * slack + depth - 1 - pivot);
  WallMemory memory;
  LaneBits* const words = memory.zeroed((slack + depth) * depth);
  int opaque_depth = depth;
  benchmark::DoNotOptimize(opaque_depth);
  for (std::size_t done = 0; done < operations; done += gates) {
    words[0] = passes_elimination<depth>(FixedSlack<slack>(), opaque_depth,
                                         [words](int back, auto& rows) HWY_ATTR {
                                           BURSTCODE_UNROLL
                                           for (int row = 0; row < slack + depth; ++row)
                                             rows[row] = words[back * (slack + depth) + row];
                                         });
    benchmark::ClobberMemory();
  }
}

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace burstcode {

HWY_EXPORT(run_peak);
HWY_EXPORT(run_wall);
HWY_EXPORT(run_elimination);

void bench::register_inner_loops() {
  const auto add = [](const char* name, void (*loop)()) {
    benchmark::RegisterBenchmark(name,
                                 [loop](benchmark::State& state) {
                                   while (state.KeepRunning()) loop();
                                 })
        ->Iterations(1)
        ->Repetitions(9)
        ->UseRealTime();
  };
  add("loop/peak", [] { HWY_DYNAMIC_DISPATCH(run_peak)(); });
  add("loop/wall", [] { HWY_DYNAMIC_DISPATCH(run_wall)(); });
  add("loop/elimination", [] { HWY_DYNAMIC_DISPATCH(run_elimination)(); });
}

}  // namespace burstcode
#endif
