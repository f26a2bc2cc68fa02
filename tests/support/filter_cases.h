// Batches with their right survivors, for every filter on every backend.
#pragma once

#include <vector>

#include "support/oracles.h"

namespace burstcode::test {

struct FilterCase {
  Batch batch;
  std::vector<Survivor> survivors;
};

using FilterCases = std::vector<FilterCase>;

/// Every candidate of every small degree, for every wrap and length; by the definition.
const FilterCases& exhaustive_cases();

/// Seeded batches up to degree 63; by the definition.
const FilterCases& random_cases();

/// Both sides of each limit of a lane, a window or a bitmap; by the verifier, since their bursts
/// are too long to list.
const FilterCases& boundary_cases();

/// Batches of many chunks and blocks of many segments; by the verifier.
const FilterCases& long_cases();

/// Long blocks at many lengths, whose wrap is the burst or one less; by the verifier.
const FilterCases& full_wrap_cases();

/// Thousands of candidates at many short lengths, which fill the lanes of every test of the sieve
/// at every slack; by the walk and the verifier.
const FilterCases& full_sieve_cases();

/// Degrees above 63, and detection at any degree; by the verifier.
const FilterCases& wide_and_detecting_cases();

/// Cases with a burst over `most_burst` are left out, since gray costs 2^burst.
void expect_right_survivors(Filter& filter, const FilterCases& cases, int most_burst = 31);

}  // namespace burstcode::test
