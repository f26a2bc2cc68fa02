// Tests with known answers, which every engine can be put to, and which a GPU must pass before it
// starts. They find a broken device or build at once. Real work has evidence of its own: see
// kernels/runtime/accounts.h.
#pragma once

#include <memory>
#include <stop_token>
#include <string>
#include <vector>

#include "burstcode/options.h"
#include "runtime/cuda_backend.h"
#include "searcher/filter/filter.h"

namespace burstcode {

/// What a lattice filter must pass, by the verifier alone.
std::vector<Survivor> by_verifier(const Batch& batch);

/// Holds the filter's whole survivor sets against the verifier's. Throws WrongAnswer.
void require_known_answers(Filter& filter, Method method);

/// Between them they use every kernel of a method.
std::vector<KernelTest> kernel_tests(Method method);

/// `count` filters on one GPU, which has passed all those tests. After a stop there may be fewer.
/// This and their runs throw WrongAnswer, or RunError, with the GPU's name before the message.
std::vector<std::unique_ptr<Filter>> tested_filters(const Gpu& gpu, Method method, int count,
                                                    const std::stop_token& cancel = {});

std::string name_of(const Gpu& gpu);

}  // namespace burstcode
