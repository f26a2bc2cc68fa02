// The quick searches for two and three columns, against trying every set.
#include "common/distance/short_sums.h"

#include <random>
#include <tuple>

#include "support/oracles.h"

namespace burstcode::test {
namespace {

using Sets = std::vector<std::tuple<int, int, Polynomial>>;

/// They have only `bits` bits in use, which are spread over the word, so that many sums match.
template <class Word>
std::vector<Word> random_columns(std::mt19937_64& random, int count, int bits) {
  Word used = 0;
  while (std::popcount(static_cast<std::uint64_t>(used)) +
             std::popcount(static_cast<std::uint64_t>(Polynomial{used} >> 64)) <
         bits)
    used |= Word{1} << random() % (8 * sizeof(Word));
  std::vector<Word> columns(count);
  for (Word& column : columns)
    column = static_cast<Word>(Polynomial{random()} << 64 | random()) & used;
  return columns;
}

template <class Word>
void expect_every_set(std::mt19937_64& random, int count) {
  const int bits =
      2 * std::bit_width(static_cast<unsigned>(count)) + static_cast<int>(random() % 3);
  const std::vector<Word> columns = random_columns<Word>(random, count, bits);
  const int low_bits = static_cast<int>(random() % 20);
  const Word target = random() % 2 == 0 ? 0 : columns.front();
  Sets pairs;
  Sets triples;
  for (int first = 0; first < count; ++first) {
    for (int last = first + 1; last < count; ++last) {
      const Word pair = columns[first] ^ columns[last];
      if (pair >> low_bits == 0) pairs.emplace_back(first, last, pair);
      for (const Word *middle = &columns[first] + 1, *end = &columns[last]; middle < end;
           ++middle) {
        if ((pair ^ *middle ^ target) >> low_bits == 0)
          triples.emplace_back(first, last, pair ^ *middle ^ target);
      }
    }
  }
  Sets found;
  const auto visit = [&found](int first, int last, Word low) {
    found.emplace_back(first, last, low);
    return true;
  };
  StepBudget unbounded;
  for_each_short_pair<Word>(
      count, low_bits, [next = columns.data()]() mutable { return *next++; }, unbounded, visit);
  EXPECT_TRUE(std::ranges::is_permutation(found, pairs)) << count;
  found.clear();
  for_each_triple<Word>(columns, target, low_bits, unbounded, visit);
  std::ranges::sort(found);
  std::ranges::sort(triples);
  EXPECT_TRUE(found == triples) << count;
  EXPECT_TRUE(count < 100 || !triples.empty()) << count;
}

// The sizes give one bucket and several, and a table of pairs that grows and is then used again.
TEST(ShortSums, AreEverySetOfTwoAndOfThree) {
  std::mt19937_64 random(1);
  for (const int count : {1, 2, 3, 9, 130, 257, 700, 300, 40}) {
    expect_every_set<std::uint64_t>(random, count);
    expect_every_set<Polynomial>(random, count);
  }
}

}  // namespace
}  // namespace burstcode::test
