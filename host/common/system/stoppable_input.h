// An input stream that ends early when a stop is asked for, even while it waits on an open pipe.
#pragma once

#include <atomic>
#include <istream>
#include <streambuf>
#include <vector>

namespace burstcode {

/// A failed read sets badbit and errno, as it does for a file stream.
class StoppableInput : private std::streambuf, public std::istream {
 public:
  /// The descriptor must stay open.
  StoppableInput(int descriptor, const std::atomic<bool>& stop)
      : std::istream(this), descriptor_(descriptor), stop_(stop) {}

 private:
  std::streambuf::int_type underflow() override;

  int descriptor_;
  const std::atomic<bool>& stop_;
  std::vector<char> buffer_ = std::vector<char>(std::size_t{1} << 16);
};

}  // namespace burstcode
