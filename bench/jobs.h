// The benchmarks, each under the name that main.cpp's ratios know it by.
#pragma once

namespace burstcode::bench {

void register_jobs();

/// Each iteration takes the same number of vector operations, so time ratios are shares of the
/// peak.
void register_inner_loops();

}  // namespace burstcode::bench
