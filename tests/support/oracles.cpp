// Nothing here is shared with the library's verifier or its filters.
#include "support/oracles.h"

#include <algorithm>
#include <fstream>
#include <sstream>

#include "searcher/lattice/math/reach.h"

namespace burstcode::test {
namespace {

Polynomial shifted(Polynomial residue, Polynomial generator) {
  residue <<= 1;
  return degree(residue) == degree(generator) ? residue ^ generator : residue;
}

/// Calls `each` with the start and the odd pattern of every burst.
template <class Each>
void for_each_burst(const Cell& cell, Each each) {
  for (std::int64_t start = 0; start < cell.length; ++start) {
    for (std::uint64_t bits = 1; bits >> cell.burst == 0; bits += 2) {
      if (start + degree(bits) < cell.length || degree(bits) < cell.wrap) each(start, bits);
    }
  }
}

}  // namespace

std::vector<Pattern> patterns_of(const Cell& cell) {
  std::vector<Pattern> patterns;
  for_each_burst(cell, [&](std::int64_t start, std::uint64_t bits) {
    Pattern& pattern = patterns.emplace_back();
    for (int bit = 0; bit <= degree(bits); ++bit) {
      if (((bits >> bit) & 1) != 0) pattern.push_back((start + bit) % cell.length);
    }
    std::sort(pattern.begin(), pattern.end());
  });
  return patterns;
}

Polynomial syndrome_of(const Pattern& pattern, Polynomial generator) {
  Polynomial rest = 0;
  for (std::int64_t exponent = pattern.empty() ? -1 : pattern.back(); exponent >= 0; --exponent) {
    rest = shifted(rest, generator) ^
           (std::binary_search(pattern.begin(), pattern.end(), exponent) ? 1 : 0);
  }
  return rest;
}

Columns columns_by_division(const Code& code) {
  Columns columns = {1};
  while (std::ssize(columns) < code.cell.length)
    columns.push_back(shifted(columns.back(), code.generator));
  return columns;
}

bool holds_by_definition(const Code& code) {
  const Columns columns = columns_by_division(code);
  std::vector<Polynomial> syndromes = {0};
  for_each_burst(code.cell, [&](std::int64_t start, std::uint64_t bits) {
    Polynomial syndrome = 0;
    for (std::int64_t at = start; bits != 0; bits >>= 1, ++at) {
      if ((bits & 1) != 0) syndrome ^= columns[at < code.cell.length ? at : at - code.cell.length];
    }
    syndromes.push_back(syndrome);
  });
  std::sort(syndromes.begin(), syndromes.end());
  return std::adjacent_find(syndromes.begin(), syndromes.end()) == syndromes.end();
}

bool is_correctable(const Pattern& pattern, const Cell& cell) {
  if (pattern.empty() || pattern.front() < 0 || pattern.back() >= cell.length) return false;
  for (std::size_t index = 1; index < pattern.size(); ++index) {
    if (cell.length - (pattern[index] - pattern[index - 1]) < cell.wrap) return true;
  }
  return pattern.back() - pattern.front() < cell.burst;
}

std::vector<Survivor> survivors_by(Judge judge, const Batch& batch) {
  std::vector<Survivor> survivors;
  for (std::uint32_t goal = 0; goal < batch.goals.size(); ++goal) {
    for (std::uint64_t index = batch.begin; index < batch.end; ++index) {
      const Polynomial generator = (Polynomial{1} << batch.degree) + 2 * index + 1;
      const bool wanted = batch.with_reversals || generator <= reversed(generator);
      if (wanted &&
          judge({generator, {batch.goals[goal].length, batch.burst, batch.goals[goal].wrap}})) {
        survivors.push_back({goal, generator});
      }
    }
  }
  return survivors;
}

std::vector<Polynomial> all_generators(const Cell& cell, int degree) {
  std::vector<Polynomial> generators;
  for (Polynomial generator = (Polynomial{1} << degree) + 1; generator >> degree == 1;
       generator += 2) {
    if (holds_by_definition({generator, cell})) generators.push_back(generator);
  }
  return generators;
}

std::optional<Code> smallest_by_definition(const Cell& cell, int degree) {
  if (degree >= cell.length || degree < 2 * cell.burst) return std::nullopt;
  const std::vector<Polynomial> generators = all_generators(cell, degree);
  return generators.empty() ? std::nullopt : std::optional(Code{generators.front(), cell});
}

Code optimal_by_definition(Cell cell, bool length_is_data) {
  for (int degree = 2 * cell.burst;; ++degree) {
    const Cell sized{cell.length + (length_is_data ? degree : 0), cell.burst, cell.wrap};
    if (const auto code = smallest_by_definition(sized, degree)) return *code;
  }
}

Polynomial random_generator(std::mt19937_64& random, int degree) {
  const Polynomial high = random();
  const Polynomial top = Polynomial{1} << degree;
  return (((high << 64) | random()) & (top - 1)) | top | 1;
}

Batch random_batch(std::mt19937_64& random, int burst, int degree, std::uint64_t size) {
  const std::uint64_t all = std::uint64_t{1} << (degree - 1);
  Batch batch{.burst = burst,
              .degree = degree,
              .begin = random() % all,
              .end = 0,
              .with_reversals = random() % 2 == 0};
  batch.end = std::min(all, batch.begin + size);
  int length = degree;
  for (auto count = 1 + random() % 5; count > 0; --count) {
    const std::uint64_t most_step = random() % 4 == 0 ? 70 : 6;
    length += static_cast<int>(1 + random() % most_step);
    const int least_wrap = random() % 2 == 0 ? 1 : std::max(1, burst - 2);
    batch.goals.push_back(
        {length, least_wrap + static_cast<int>(random() % (burst - least_wrap + 1))});
  }
  return batch;
}

Batch mixed_batch(int burst, int degree, Goal goal) {
  for (std::mt19937_64 random(burst);;) {
    Batch batch = random_batch(random, burst, degree, 6);
    batch.goals = {goal};
    batch.with_reversals = true;
    if (survivors_by(holds, batch).size() % 6 != 0) return batch;
  }
}

std::vector<Survivor> by_walk(const Batch& batch) {
  std::vector<Survivor> survivors;
  for (std::uint64_t index = batch.begin; index < batch.end; ++index) {
    const Polynomial generator = batch.shared_terms() + 2 * Polynomial{index} + 1;
    if (!batch.with_reversals && generator > reversed(generator)) continue;
    const std::int64_t reach = detecting_reach_of(
        generator, batch.burst, batch.burst + batch.skew(), batch.goals.back().length);
    for (std::uint32_t goal = 0; goal < batch.goals.size(); ++goal) {
      const auto [length, wrap] = batch.goals[goal];
      if (length <= reach &&
          (wrap == 1 || !batch.tests_wraps() || holds({generator, {length, batch.burst, wrap}})))
        survivors.push_back({goal, generator});
    }
  }
  std::sort(survivors.begin(), survivors.end());
  return survivors;
}

std::string describe(const Batch& batch) {
  std::ostringstream text;
  text << "burst " << batch.burst << ", degree " << batch.degree << ", indices " << batch.begin
       << ".." << batch.end << (batch.with_reversals ? " with reversals" : "") << ", goals";
  for (const Goal goal : batch.goals) text << ' ' << goal.length << '/' << goal.wrap;
  return text.str();
}

testing::AssertionResult contains(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return testing::AssertionSuccess();
  return testing::AssertionFailure() << "'" << part << "' is not in: " << text;
}

std::string read_file(const std::string& path) {
  std::ostringstream text;
  text << std::ifstream(path, std::ios::binary).rdbuf();
  return text.str();
}

std::vector<std::vector<std::string>> data_rows(const std::string& name) {
  std::ifstream file(BURSTCODE_SOURCE_DIR "/data/" + name);
  std::vector<std::vector<std::string>> rows;
  std::string line;
  for (std::getline(file, line); std::getline(file, line);) {
    std::istringstream fields(line);
    auto& row = rows.emplace_back();
    for (std::string field; std::getline(fields, field, ',');) row.push_back(field);
  }
  return rows;
}

}  // namespace burstcode::test
