// The walk and the sieve against a loop of independent additions, on the fastest vector target.
// clang-format off
#include "filters/cpu/targets.h"
// clang-format on

#include <benchmark/benchmark.h>

#include "filters/filter.h"
#include "jobs.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "inner_loops.cpp"
#include <hwy/foreach_target.h>

#include "filters/cpu/lanes-inl.h"
#include "filters/cpu/sieve-inl.h"
#include "filters/cpu/walk-inl.h"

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

/// With so many spare check bits, all but a few candidates walk the whole way.
void run_walk() {
  constexpr std::size_t operations_per_step = 30;
  constexpr auto steps =
      static_cast<int>(operations / operations_per_step / (chunk_size / lanes_of<std::uint32_t>));
  const std::uint64_t base = 0x2B5A6C7 * chunk_size;
  Reached reached;
  Walk().run({.burst = 10,
              .degree = 40,
              .begin = base,
              .end = base + chunk_size,
              .with_reversals = true,
              .goals = {{40 + steps, 1}}},
             base, {}, reached);
  benchmark::DoNotOptimize(reached.count);
}

void run_sieve() {
  // Three operations and one comparison for each level of the window, and half that while it fills.
  constexpr std::size_t columns = 64;
  constexpr std::size_t operations_per_run =
      std::size_t{4} * max_sieve_depth * (columns - max_sieve_depth / 2);
  SieveSegment segment;
  segment.plan({.burst = 14, .degree = 31, .begin = 0, .end = 0, .goals = {{100, 14}}}, 0);
  for (auto& passed : segment.passed) passed = hn::FirstN(SieveSegment::Tag(), SieveSegment::lanes);
  for (std::size_t run = 0; run < operations / operations_per_run; ++run) {
    segment.test(0, columns);
    benchmark::ClobberMemory();
  }
}

}  // namespace burstcode::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace burstcode {

HWY_EXPORT(run_peak);
HWY_EXPORT(run_walk);
HWY_EXPORT(run_sieve);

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
  add("loop/walk", [] { HWY_DYNAMIC_DISPATCH(run_walk)(); });
  add("loop/sieve", [] { HWY_DYNAMIC_DISPATCH(run_sieve)(); });
}

}  // namespace burstcode
#endif
