// Finds the reach of each candidate by the walk and by the wall, which share no mathematics, for
// one pair of the catalogue of longest blocks. They must agree with each other and with the pair's
// records. scripts/catalogue/recheck-longest runs it.
#include <fmt/format.h>

#include <algorithm>
#include <cstdio>
#include <exception>
#include <span>
#include <string>

#include "catalogue/vector_walk.h"
#include "searcher/catalogue/longest_records.h"
#include "searcher/filter/cpu_filters.h"

namespace burstcode {
namespace {

constexpr std::uint64_t slice_size = 1 << 16;

class Recheck {
 public:
  Recheck(int degree, int burst)
      : records_(longest_records(degree, burst)), batch_{.burst = burst, .degree = degree} {
    if (records_.empty()) throw InputError("the catalogue does not have that pair");
    // The last goal is past the longest block, so that no reach is cut off.
    batch_.goals = {{degree + 1, 1}, {static_cast<int>(records_.back().cell.length) + 1, 1}};
  }

  bool run() {
    const std::uint64_t all = candidate_count(batch_.degree);
    for (std::uint64_t begin = 0; begin < all; begin += slice_size) compare(begin);
    faults_ += static_cast<int>(std::ranges::count_if(records_, [this](const Code& record) {
      return std::ranges::count(met_, record.generator) == 0;
    }));
    fmt::print("{} check bits, burst {}: {} reaches, {} faults\n", batch_.degree, batch_.burst,
               reaches_, faults_);
    return faults_ == 0;
  }

 private:
  /// For each index of the batch. It is 0 for a reversal, and where there is no code at any length.
  [[nodiscard]] std::vector<int> by_index(const std::vector<CandidateReach>& reaches) const {
    std::vector<int> lengths(batch_.end - batch_.begin);
    for (const auto& [generator, length] : reaches)
      lengths.at(index_of(generator, batch_.degree) - batch_.begin) = length;
    return lengths;
  }

  void compare(std::uint64_t begin) {
    batch_.begin = begin;
    batch_.end = std::min(begin + slice_size, candidate_count(batch_.degree));
    const std::vector<int> walked = by_index(reaches_by_walk(batch_));
    faults_ += walked == by_index(reaches_by_wall(batch_)) ? 0 : 1;
    auto next_record = records_.begin();
    std::int64_t record_length = 0;
    for (std::uint64_t index = begin; index < batch_.end; ++index) {
      const Polynomial generator = wide_candidate_at(index, batch_.degree);
      const int length = walked[index - begin];
      for (; next_record != records_.end() && next_record->generator <= generator; ++next_record) {
        record_length = next_record->cell.length;
        if (next_record->generator == generator && length == record_length)
          met_.push_back(generator);
      }
      faults_ += length > record_length ? 1 : 0;
      reaches_ += length > 0 ? 1 : 0;
    }
  }

  std::span<const Code> records_;
  Batch batch_;
  std::vector<Polynomial> met_;  ///< The records that the walk has confirmed.
  std::uint64_t reaches_ = 0;
  int faults_ = 0;
};

}  // namespace
}  // namespace burstcode

int main(int count, char** arguments) try {
  if (count != 3) throw burstcode::InputError("Usage: recheck_longest CHECK_BITS BURST");
  return burstcode::Recheck(std::stoi(arguments[1]), std::stoi(arguments[2])).run() ? 0 : 1;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
