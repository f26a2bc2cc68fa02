// Guards against the one fault that the verifier cannot see: a good candidate dropped.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "burstcode/options.h"
#include "search/filter.h"

namespace burstcode {

/// What a lattice filter must pass, by the verifier alone.
std::vector<Survivor> by_verifier(const Batch& batch);

/// Holds the filter's whole survivor sets against the verifier's. Throws WrongAnswer.
void require_known_answers(Filter& filter, Method method);

/// `count` filters on one GPU, which has passed the known-answer test and the test of each kernel.
/// After each batch they test again the kernels that it used, and now and then the CPU redoes a
/// slice. This and their runs throw WrongAnswer, or RunError, with `name` before the message.
std::vector<std::unique_ptr<Filter>> audited_filters(int device, Method method, int count,
                                                     const std::string& name);

}  // namespace burstcode
