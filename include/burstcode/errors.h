// The two kinds of failure that the library reports.
#pragma once

#include <stdexcept>

namespace burstcode {

/// The request is malformed or past a stated limit. The command exits with 2.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// A valid request could not be finished: no GPU, an I/O error, a damaged checkpoint. Exit 3.
class RunError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace burstcode
