// The filters that run on the CPU.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "searcher/filter/filter.h"

namespace burstcode {

/// The vector targets that both this build and this processor have, the fastest first.
std::vector<std::string> lattice_targets();

/// Passes exactly the good candidates, but see Batch::tests_wraps. An empty `target` means the
/// fastest. Tests may ask for one `stage`, which then takes each batch that it can.
/// Throws InputError.
std::unique_ptr<Filter> make_lattice_filter(std::string_view target = {},
                                            ReachStage stage = ReachStage::cheapest);

/// The refilled wall alone: the candidates that reach the first goal, in no fixed order.
std::vector<CandidateReach> reaches_by_wall(const Batch& batch, std::string_view target = {});

/// Longer wrapping bursts would take gigabytes to list, so gray leaves them to the verifier.
inline constexpr int max_gray_wrap = 16;

/// The paper's Algorithm 2.1. Passes exactly the good candidates, for wraps up to max_gray_wrap.
/// It takes degrees up to 63, and no detection.
std::unique_ptr<Filter> make_gray_filter();

}  // namespace burstcode
