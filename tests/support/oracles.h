// Plain answers to hold the fast ones against.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <ostream>
#include <random>
#include <string>
#include <vector>

#include "burstcode/burstcode.h"
#include "searcher/filter/filter.h"

namespace burstcode {

// For GoogleTest's messages.
inline void PrintTo(const Survivor& survivor, std::ostream* out) {
  *out << to_hex(survivor.generator) << " for goal " << survivor.goal;
}

inline void PrintTo(const Code& code, std::ostream* out) {
  *out << to_hex(code.generator) << " n " << code.cell.length << " burst " << code.cell.burst
       << " wrap " << code.cell.wrap;
}

namespace test {

using Pattern = std::vector<std::int64_t>;
using Columns = std::vector<Polynomial>;

/// Every nonzero error that the cell asks for, each once, as ascending exponents.
std::vector<Pattern> patterns_of(const Cell& cell);

/// By long division.
Polynomial syndrome_of(const Pattern& pattern, Polynomial generator);

/// The syndrome of each single bit of the block, by exponent.
Columns columns_by_division(const Code& code);

/// The definition: lists every syndrome, and looks for a repeat or a zero.
bool holds_by_definition(const Code& code);

/// Whether the ascending exponents are a burst that the cell asks for.
bool is_correctable(const Pattern& pattern, const Cell& cell);

using Judge = bool (*)(const Code&);
std::vector<Survivor> survivors_by(Judge judge, const Batch& batch);

/// The generators of one degree that fill the cell by the definition, ascending.
std::vector<Polynomial> all_generators(const Cell& cell, int degree);

std::optional<Code> smallest_by_definition(const Cell& cell, int degree);
Code optimal_by_definition(Cell cell, bool length_is_data = false);

/// The published kind of answer: the smallest generator, and a proved size with no limit on its
/// risk.
inline SearchResult search_smallest(SearchQuery query, const SearchOptions& options = {}) {
  query.prefer = Prefer::smallest;
  return search(query, options);
}

inline DesignResult design_bare(DesignQuery query, const SearchOptions& options = {},
                                const std::function<void(const Code&)>& on_improvement = {}) {
  query.prefer = Prefer::smallest;
  query.max_miscorrection = 1;
  query.prove = true;
  return design(query, options, on_improvement);
}

Polynomial random_generator(std::mt19937_64& random, int degree);

/// `size` candidates from anywhere, with lengths both dense and far apart, and any wraps.
Batch random_batch(std::mt19937_64& random, int burst, int degree, std::uint64_t size);

/// A few candidates, among which are both good and bad ones for the goal.
Batch mixed_batch(int burst, int degree, Goal goal);

/// What a lattice filter must pass: the walk gives each reach, and the verifier tries the wraps.
std::vector<Survivor> by_walk(const Batch& batch);

std::string describe(const Batch& batch);

/// The message of the Error that the action throws; or a text that says it threw none.
template <class Error = InputError, class Action>
std::string error_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(nothing was thrown)";
}

testing::AssertionResult contains(const std::string& text, const std::string& part);

std::string read_file(const std::string& path);

/// The rows of a file of plain CSV under data/, without its header.
std::vector<std::vector<std::string>> data_rows(const std::string& name);

}  // namespace test
}  // namespace burstcode
