// Gaussian elimination over GF(2) that remembers which columns each row is the sum of.
#pragma once

#include <array>
#include <vector>

#include "burstcode/polynomial.h"

namespace burstcode {

/// It takes up to 128 columns. Bit i of a set of `members` stands for the i-th that was added.
class Elimination {
 public:
  struct Sum {
    Polynomial bits;
    Uint128 members;
  };

  /// Takes from the bits what the columns can give, and adds those to the members. It is linear.
  [[nodiscard]] Sum reduced(Sum sum) const {
    for (int index = 0; index < rank_; ++index) {
      const Sum& row = rows_[index];
      if ((sum.bits ^ row.bits) < sum.bits) sum = {sum.bits ^ row.bits, sum.members ^ row.members};
    }
    return sum;
  }

  void add(Polynomial column) {
    const Sum sum = reduced({column, Uint128{1} << count_++});
    if (sum.bits != 0) rows_[rank_++] = sum;
    if (sum.bits == 0) zero_sums_.push_back(sum.members);
  }

  [[nodiscard]] int count() const { return count_; }

  /// A basis of the sets of columns whose sum is zero. Each ends with a column that no other has.
  [[nodiscard]] const std::vector<Uint128>& zero_sums() const { return zero_sums_; }

  /// One set of columns with this sum, or 0 if there is none.
  [[nodiscard]] Uint128 solve(Polynomial bits) const {
    const Sum rest = reduced({bits, 0});
    return rest.bits == 0 ? rest.members : 0;
  }

 private:
  std::array<Sum, 128> rows_;  ///< Not cleared, since a repair makes one for each damaged frame.
  int count_ = 0;
  int rank_ = 0;
  std::vector<Uint128> zero_sums_;
};

/// A linear map, which is applied a byte at a time.
template <class From, class To>
class TabulatedMap {
 public:
  TabulatedMap() = default;

  /// image_of(i) is what bit i becomes. It is asked once for each of `bits`, in ascending order.
  template <class Image>
  TabulatedMap(int bits, Image image_of) : tables_((bits + 7) / 8) {
    for (int bit = 0; bit < bits; ++bit) {
      const auto image = static_cast<To>(image_of(bit));
      const int below = 1 << (bit % 8);
      for (int byte = 0; byte < below; ++byte)
        tables_[bit / 8][below + byte] = tables_[bit / 8][byte] ^ image;
    }
  }

  To operator()(From value) const {
    To image = 0;
    for (const auto& table : tables_) {
      image ^= table[static_cast<std::uint8_t>(value)];
      value >>= 8;
    }
    return image;
  }

 private:
  std::vector<std::array<To, 256>> tables_;
};

}  // namespace burstcode
