// Guards against the one fault that the verifier cannot see: a good candidate dropped.
#pragma once

#include <memory>
#include <string>

#include "burstcode/errors.h"
#include "burstcode/options.h"
#include "core/filter.h"

namespace burstcode {

/// Calls `work`, and puts a GPU's name before any failure.
template <class Work>
auto blaming(const std::string& name, Work work) {
  try {
    return work();
  } catch (const WrongAnswer& error) {
    throw WrongAnswer(name + ": " + error.what() +
                      ". Its results cannot be trusted; check the hardware, and use --backend cpu");
  } catch (const RunError& error) {
    throw RunError(name + ": " + error.what());
  }
}

/// What a lattice filter must pass, by the verifier alone.
std::vector<Survivor> by_verifier(const Batch& batch);

/// Holds the filter's whole survivor sets against the verifier's. Throws WrongAnswer.
void require_known_answers(Filter& filter, Method method);

/// The same filter, with a sample of its work run again on the CPU. Its run throws WrongAnswer.
std::unique_ptr<Filter> audited(std::unique_ptr<Filter> filter, std::string name);

}  // namespace burstcode
