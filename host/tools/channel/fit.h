// The parts of the fit of a channel to a trace. docs/mathematics.md derives them.
#pragma once

#include <array>

#include "burstcode/channel.h"

namespace burstcode {

/// The logarithms of to_bad, to_good and error_bad, which may each be of any size; and error_good
/// itself, which is often 0.
using Parameters = std::array<double, 4>;
enum Parameter { log_to_bad, log_to_good, log_error_bad, plain_error_good };

using Information = std::array<Parameters, 4>;

struct Likelihood {
  double logarithm = 0;
  Parameters slope{};

  /// The sum, over the gaps, of the products of their own slopes. It estimates Fisher's
  /// information.
  Information information{};
};

Likelihood likelihood_of(const Trace& trace, const Parameters& parameters);

/// Sets the report's `parting_gap`, `bursts` and `gaps`, from its `fit`.
void add_lengths(TraceReport& report, const Trace& trace);

}  // namespace burstcode
