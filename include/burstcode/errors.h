// The two kinds of failure that the library reports.
//
// Errors, notes and verdicts name a parameter between backquotes, as `check_bits`; with its value,
// as `width = 32`; or in a call, as `design(burst = 5)`. The command line and Python show each of
// these in their own spelling.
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
