// A few wrong bits anywhere. They are found by meeting in the middle, so two errors take time
// linear in the frame, three or four quadratic, and five or six cubic.
#include <utility>

#include "burstcode/frame.h"
#include "common/distance/sums.h"
#include "tools/codec/frames/fits.h"

namespace burstcode {
namespace {

template <class Word>
class ScatteredSearch {
 public:
  ScatteredSearch(const Wire& wire, std::span<const Range> runs, Fits& fits)
      : runs_(runs), check_bits_(wire.check_bits()), fits_(fits) {
    columns_.reserve(places_in(runs));
    for (const Range run : runs) {
      for_each_column(wire, run, [this](std::int64_t /*place*/, Polynomial column) {
        columns_.push_back(static_cast<Word>(column));
        return true;
      });
    }
  }

  /// The fewest errors come first, so it may stop once it has found more than are kept.
  void run(int most_errors, Word syndrome) {
    for (int errors = 1; errors <= most_errors && found_ <= max_candidates; ++errors)
      extend(0, errors, syndrome);
  }

 private:
  /// Adds `errors` more places to `chosen_`, from the index `first` on, which must give `rest`. A
  /// list that is cut keeps the earliest places, but meeting in the middle has no such order. So if
  /// too many fit to list them all, each first place is taken in turn.
  void extend(int first, int errors, Word rest) {
    const auto left = static_cast<double>(std::ssize(columns_) - first);
    if (errors == 0) {
      fits_.add(chosen_);
      ++found_;
      return;
    }
    if (errors > 1 && choices(left, errors) < std::ldexp(most_listed, check_bits_) &&
        list(first, errors, rest))
      return;
    for (int index = first; index < std::ssize(columns_) && found_ <= max_candidates; ++index) {
      if (errors == 1 && columns_[index] != rest) continue;
      chosen_.push_back(place_of(index));
      extend(index + 1, errors - 1, rest ^ columns_[index]);
      chosen_.pop_back();
    }
  }

  /// False if it gave up. Those that it added by then do no harm, since `fits_` drops repeats.
  bool list(int first, int errors, Word rest) {
    std::size_t listed = 0;
    const auto add = [&](std::span<const int> indices, Word /*low*/) {
      Places pattern = chosen_;
      for (const int index : indices) pattern.push_back(place_of(first + index));
      fits_.add(std::move(pattern));
      return ++listed <= most_listed;
    };
    StepBudget unbounded;
    const bool is_whole =
        SumSearch<Word>(std::span(columns_).subspan(first), {errors, rest}, unbounded).run(add);
    if (is_whole) found_ += listed;
    return is_whole;
  }

  [[nodiscard]] std::int64_t place_of(std::int64_t index) const {
    auto run = runs_.begin();
    for (; index > run->last - run->first; ++run) index -= run->last - run->first + 1;
    return run->first + index;
  }

  static constexpr std::size_t most_listed = 8 * max_candidates;

  std::span<const Range> runs_;
  int check_bits_;
  Fits& fits_;
  std::vector<Word> columns_;
  Places chosen_;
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
