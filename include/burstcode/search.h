// Exhaustive searches for codes. Every code that they return has passed the verifier.
// All of them throw InputError for a bad request, and RunError if they cannot finish.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "burstcode/code.h"
#include "burstcode/conditions.h"
#include "burstcode/options.h"

namespace burstcode {

inline constexpr int max_search_degree = max_degree;
inline constexpr int max_search_burst = max_search_degree / 2;

/// For tables, rivals and cyclic searches, which need every candidate tried.
inline constexpr int max_proof_degree = 63;
inline constexpr int max_table_burst = max_proof_degree / 2;
inline constexpr std::int64_t max_table_cells = 100'000;

struct SearchQuery {
  Cell cell;
  int check_bits = 0;
  Conditions conditions{};

  // These three are not for search_all.
  /// If it is not set: that of the checkpoint that is resumed, or else Prefer::safest.
  std::optional<Prefer> prefer{};
  std::optional<double> time_limit{};  ///< In seconds. It can only cut the search short.
  int effort = 1;  ///< Prefer::safest ranks at least so many times its usual sample.
};

struct SearchResult {
  std::optional<Code> code;  ///< The one that is preferred, or the first that was listed.
  std::uint64_t count = 0;   ///< How many codes were listed.
  bool complete = false;     ///< False if the search was stopped.
  std::string reason;        ///< If it is complete and found none: the proof, in a sentence.
  std::optional<Ranking> ranking{};
  bool out_of_time = false;  ///< The time limit left no code, and no proof. It is not `complete`.
};

/// The preferred generator with so many check bits that fills the cell.
SearchResult search(const SearchQuery& query, const SearchOptions& options = {});

/// Hands every such generator to `each`, in ascending order, reversals included.
SearchResult search_all(const SearchQuery& query, const std::function<void(const Code&)>& each,
                        const SearchOptions& options = {});

/// Both ends are included.
struct Range {
  std::int64_t first = 0;
  std::int64_t last = 0;
};

struct Row {
  Code code;
  bool best = false;  ///< It has the highest rate for its burst and guard; on a tie, the least n.

  bool operator==(const Row&) const = default;
};

struct Table {
  Range bursts;
  Range guards;
  std::vector<Row> rows;  ///< By burst, guard and wrap. A cell with n <= 2 * burst has none.
  bool complete = false;  ///< If not, only settled cells have rows, and only whole guards a best.
};

/// For every burst, guard and wrap: the fewest check bits, and the smallest such generator.
Table table(Range bursts, Range guards, const SearchOptions& options = {});

struct Best {
  Table table;  ///< Of the one burst and guard, as the paper defines it.

  /// A code with a shorter guard would also serve. This is the one with the highest rate, if that
  /// beats the table.
  std::optional<Code> better;
};

Best best(int burst, std::int64_t guard, const SearchOptions& options = {});

/// For each code, one with fewer check bits for the same cell, if there is one.
struct Rivals {
  std::vector<std::optional<Code>> better;  ///< In the order of the codes.
  bool complete = false;                    ///< If not, a missing rival proves nothing.
};

Rivals find_rivals(const std::vector<Code>& codes, const SearchOptions& options = {});

}  // namespace burstcode
