// A few wrong bits anywhere. All but the last are tried in turn, and the last is looked up by its
// syndrome, so two errors take time linear in the frame, and three quadratic.
#include <bit>
#include <utility>

#include "burstcode/frame.h"
#include "codec/frames/fits.h"

namespace burstcode {
namespace {

template <class Word>
class ScatteredSearch {
 public:
  ScatteredSearch(const Wire& wire, std::span<const Range> runs, Fits& fits)
      : runs_(runs), fits_(fits) {
    columns_.reserve(places_in(runs));
    for (const Range run : runs) {
      for_each_column(wire, run, [this](std::int64_t /*place*/, Polynomial column) {
        columns_.push_back(static_cast<Word>(column));
        return true;
      });
    }
    // A small table is kept nearly empty, since a look-up that finds a bucket in use is slow.
    bucket_bits_ = std::bit_width(columns_.size()) + (columns_.size() < 1 << 16 ? 2 : -1);
    latest_.assign(std::size_t{1} << bucket_bits_, none);
    earlier_.reserve(columns_.size());
    for (int index = 0; index < std::ssize(columns_); ++index)
      earlier_.push_back(std::exchange(latest_[bucket_of(columns_[index])], index));
  }

  /// The fewest errors come first, so it may stop once it has found more than are kept.
  void run(int most_errors, Word syndrome) {
    for (int errors = 1; errors <= most_errors && errors <= std::ssize(columns_); ++errors)
      extend(0, errors, syndrome);
  }

 private:
  static constexpr int none = -1;

  [[nodiscard]] std::size_t bucket_of(Word column) const {
    constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    const auto folded = static_cast<std::uint64_t>(column ^ (Polynomial{column} >> 64));
    return (folded * golden_ratio) >> (64 - bucket_bits_);
  }

  /// Adds `errors` more places to `chosen_`, from the index `first` on, which must give `rest`.
  void extend(int first, int errors, Word rest) {
    if (errors == 1) return finish(first, rest);
    for (int index = first; index < std::ssize(columns_) && found_ <= max_candidates; ++index) {
      if (errors == 2 && latest_[bucket_of(rest ^ columns_[index])] <= index) continue;
      chosen_.push_back(index);
      extend(index + 1, errors - 1, rest ^ columns_[index]);
      chosen_.pop_back();
    }
  }

  void finish(int first, Word rest) {
    for (int index = latest_[bucket_of(rest)]; index >= first; index = earlier_[index]) {
      if (columns_[index] != rest) continue;
      Places pattern = {place_of(index)};
      for (const int other : chosen_) pattern.push_back(place_of(other));
      fits_.add(std::move(pattern));
      ++found_;
    }
  }

  [[nodiscard]] std::int64_t place_of(std::int64_t index) const {
    auto run = runs_.begin();
    for (; index > run->last - run->first; ++run) index -= run->last - run->first + 1;
    return run->first + index;
  }

  std::span<const Range> runs_;
  Fits& fits_;
  std::vector<Word> columns_;
  int bucket_bits_;
  std::vector<int> latest_;   ///< For each bucket, the last column in it.
  std::vector<int> earlier_;  ///< For each column, the one before it in its bucket.
  std::vector<int> chosen_;
  std::size_t found_ = 0;
};

}  // namespace

void add_scattered(const Wire& wire, std::span<const Range> runs, int errors, Polynomial syndrome,
                   Fits& fits) {
  if (wire.check_bits() > 64)
    return ScatteredSearch<Polynomial>(wire, runs, fits).run(errors, syndrome);
  ScatteredSearch<std::uint64_t>(wire, runs, fits)
      .run(errors, static_cast<std::uint64_t>(syndrome));
}

}  // namespace burstcode
