// Holds the lattice filter against the walk and the verifier, which share no code with its wall or
// its sieve, on seeded random slices of every degree that the catalogue's tables went through.
// scripts/catalogue/recheck-tables runs it.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <random>
#include <string>

#include "burstcode/burstcode.h"
#include "searcher/filter/cpu_filters.h"
#include "support/oracles.h"

namespace burstcode {
namespace {

/// A slice with real goals must be large enough to fill the vectors of every stage. With easy
/// goals, the verifier has to accept most pairs, which is slow.
constexpr std::uint64_t real_slice = 1 << 17;
constexpr std::uint64_t easy_slice = 1 << 12;

/// As in a pass: the cells that are still open at a generator, each length with its least wrap.
std::vector<Goal> real_goals(const Table& table, Polynomial generator) {
  std::map<int, int> least_wraps;
  for (const Row& row : table.rows) {
    const Cell& cell = row.code.cell;
    if (row.code.generator < generator || cell.length <= degree(generator) ||
        least_check_bits(cell) > degree(generator))
      continue;
    int& wrap = least_wraps.try_emplace(static_cast<int>(cell.length), cell.wrap).first->second;
    wrap = std::min(wrap, cell.wrap);
  }
  std::vector<Goal> goals;
  goals.reserve(least_wraps.size());
  for (const auto& [length, wrap] : least_wraps) goals.push_back({length, wrap});
  return goals;
}

/// Long and short blocks, with wraps that many candidates pass and many fail.
std::vector<Goal> easy_goals(int burst, int degree) {
  std::vector<Goal> goals;
  goals.reserve(10);
  for (int turn = 0; turn < 10; ++turn)
    goals.push_back(
        {degree + 1 + turn * (turn + 1) / 2, burst - (turn % 2 == 0 ? 9 - turn : turn % 3)});
  return goals;
}

struct Tally {
  std::size_t pairs = 0;
  std::size_t survivors = 0;
  int differences = 0;

  void compare(Filter& filter, const Batch& batch) {
    if (batch.goals.empty()) return;
    const std::vector<Survivor> expected = test::by_walk(batch);
    pairs += (batch.end - batch.begin) * batch.goals.size();
    survivors += expected.size();
    if (filter.run(batch) == expected) return;
    ++differences;
    fmt::print("DIFFERENT: burst {}, degree {}, from index {}\n", batch.burst, batch.degree,
               batch.begin);
  }
};

bool recheck(int burst, int slices, std::mt19937_64& random) {
  const Table table = lookup({burst, burst}, {1, catalogue_extent().at(burst - 1)});
  Polynomial last = 0;
  for (const Row& row : table.rows) last = std::max(last, row.code.generator);
  const auto filter = make_lattice_filter();
  bool agreed = true;
  for (int check_bits = 2 * burst; check_bits <= degree(last); ++check_bits) {
    const std::uint64_t all = candidate_count(check_bits);
    const std::uint64_t end = check_bits < degree(last) ? all : index_of(last, check_bits) + 1;
    Tally real;
    Tally easy;
    Batch batch{.burst = burst, .degree = check_bits, .begin = 0, .end = 0};
    const auto compare_real = [&](std::uint64_t begin, std::uint64_t size) {
      batch.begin = begin;
      batch.end = std::min(all, begin + size);
      batch.goals = real_goals(table, wide_candidate_at(begin, check_bits));
      real.compare(*filter, batch);
    };
    for (int slice = 0; slice < slices; ++slice) {
      compare_real(random() % end, real_slice);
      batch.end = std::min(batch.end, batch.begin + easy_slice);
      batch.goals = easy_goals(burst, check_bits);
      easy.compare(*filter, batch);
    }
    // Random slices almost never have a real survivor, so the latest that there is gets one too.
    Polynomial latest = 0;
    for (const Row& row : table.rows)
      latest = std::max(latest, row.code.check_bits() == check_bits ? row.code.generator : 0);
    if (latest != 0) compare_real(index_of(latest, check_bits) / 64 * 64, 64);
    fmt::print(
        "burst {}, degree {}: real goals {} of {} survive, easy goals {} of {}; {} slices differ\n",
        burst, check_bits, real.survivors, real.pairs, easy.survivors, easy.pairs,
        real.differences + easy.differences);
    std::fflush(stdout);
    agreed = agreed && real.differences + easy.differences == 0;
  }
  return agreed;
}

}  // namespace
}  // namespace burstcode

int main(int count, char** arguments) try {
  const auto number = [&](int index, int otherwise) {
    return index < count ? std::stoi(arguments[index]) : otherwise;
  };
  const int last = number(2, static_cast<int>(burstcode::catalogue_extent().size()));
  std::mt19937_64 random(number(4, 1));
  bool agreed = true;
  for (int burst = number(1, 17); burst <= last; ++burst)
    agreed = burstcode::recheck(burst, number(3, 32), random) && agreed;
  return agreed ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\nUsage: recheck_catalogue [FIRST_BURST [LAST_BURST [SLICES [SEED]]]]\n",
               error.what());
  return 2;
}
