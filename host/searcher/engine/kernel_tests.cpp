// The batches were picked by trial, so that each kernel has good candidates in its first block and
// in later ones, and bad ones that no earlier kernel drops. What screen_wraps leaves to
// finish_wraps depends a little on the order of warps, so each window's batch has bad candidates
// that even a full screening lets through.
#include "searcher/engine/audit.h"

namespace burstcode {
namespace {

/// The candidates of a test, from the index `begin` on.
struct Sample {
  int burst;
  int degree;
  int detect = 0;
  std::uint64_t begin;
  /// By default two blocks' worth for wall_round.
  std::uint64_t count = 8192;
};

Batch batch_of(const Sample& sample, std::vector<Goal> goals) {
  return {.burst = sample.burst,
          .degree = sample.degree,
          .begin = sample.begin,
          .end = sample.begin + sample.count,
          .goals = std::move(goals),
          .detect = sample.detect};
}

/// For both wrap kernels, with no sieve to take their bad candidates. Its wrap is the
/// whole burst.
KernelTest whole_wraps(const Sample& sample, int length) {
  return {.batch = batch_of(sample, {{length, sample.burst}}), .sieves = false};
}

KernelTest sieved(const Sample& sample, int length) {
  return {batch_of(sample, {{length, sample.burst}})};
}

/// For a window whose wraps are so short that a random generator never fails. These generators are
/// a burst and a few low bits, so that many are themselves a burst and a wrapping burst.
KernelTest short_wraps(const Sample& sample, int longer_length) {
  return {
      .batch = batch_of(sample, {{sample.degree + 1, sample.burst}, {longer_length, sample.burst}}),
      .sieves = false};
}

/// With so few steps that the wall parks its unfinished work, and takes several launches.
KernelTest wall_in_rounds(const Sample& sample, Goal goal) {
  return {.batch = batch_of(sample, {goal}), .thread_steps = 96};
}

KernelTest gray_in_rounds(const Sample& sample, int length) {
  return {.batch = batch_of(sample, {{length, 1}}), .method = Method::gray, .thread_steps = 200};
}

}  // namespace

std::vector<KernelTest> kernel_tests(Method method) {
  std::vector<KernelTest> tests = {
      // One for each window of the wrap test.
      whole_wraps({.burst = 6, .degree = 15, .begin = 0x600}, 48),
      whole_wraps({.burst = 10, .degree = 23, .begin = 0x139B00}, 50),
      whole_wraps({.burst = 14, .degree = 31, .begin = 0x7D63900}, 53),
      whole_wraps({.burst = 15, .degree = 32, .begin = 0x1A2DB900}, 39),
      whole_wraps({.burst = 16, .degree = 35, .begin = 0xFA89E400}, 51),
      whole_wraps({.burst = 20, .degree = 43, .begin = 0xDCDF4B0600}, 57),
      whole_wraps({.burst = 24, .degree = 51, .begin = 0x12C0BE4B8CB00}, 65),
      whole_wraps({.burst = 30, .degree = 63, .begin = 0x1819FBEF26D9E600}, 76),
      short_wraps({.burst = 10, .degree = 33, .begin = 0x4DE00000, .count = 768}, 36),
      short_wraps({.burst = 12, .degree = 45, .begin = 0x65D8000000, .count = 768}, 47),
      // For each width of the sieve, and each slack of the elimination.
      sieved({.burst = 8, .degree = 19, .begin = 0x5300, .count = 28'672}, 60),
      sieved({.burst = 16, .degree = 36, .begin = 0x2B7E1500}, 80),
      // For each wall in registers.
      wall_in_rounds({.burst = 14, .degree = 30, .begin = 0x2B5A100, .count = 12'288}, {130, 1}),
      wall_in_rounds({.burst = 19, .degree = 40, .begin = 0x2B7E151600, .count = 12'288}, {140, 1}),
      wall_in_rounds({.burst = 25, .degree = 52, .begin = 0x2B7E151628A00, .count = 12'288},
                     {150, 1}),
      // For a wrap test that takes several launches.
      {.batch = batch_of({.burst = 8, .degree = 19, .begin = 0x2000, .count = 2048}, {{52, 7}}),
       .thread_steps = 8},
      // For the wall in shared memory: with detection, at a high degree, and with fewer walls than
      // threads.
      wall_in_rounds({.burst = 5, .degree = 24, .detect = 16, .begin = 0x2A000}, {110, 1}),
      wall_in_rounds({.burst = 35, .degree = 72, .begin = 0x1CBAD1900BBCD500, .count = 768},
                     {128, 1}),
      wall_in_rounds(
          {.burst = 4, .degree = 70, .detect = 63, .begin = 0x6B7E151628AED200, .count = 768},
          {90, 1})};
  if (method == Method::gray) {
    // With an exact bitmap, with a folded one, and with columns of 64 bits.
    tests.push_back(gray_in_rounds({.burst = 5, .degree = 13, .begin = 0x600, .count = 1024}, 48));
    tests.push_back(
        gray_in_rounds({.burst = 10, .degree = 22, .begin = 0x24D00, .count = 1024}, 28));
    tests.push_back(
        gray_in_rounds({.burst = 14, .degree = 33, .begin = 0x2B7E1500, .count = 1024}, 34));
  }
  return tests;
}

}  // namespace burstcode
