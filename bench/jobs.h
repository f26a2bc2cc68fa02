// The benchmarks, each under the name that main.cpp's ratios know it by.
#pragma once

#include <functional>
#include <string>

namespace burstcode::bench {

/// Each repetition runs the job once, and the report takes their median.
void add(const std::string& name, int repetitions, const std::function<void()>& job);

void register_jobs();
void register_reach_stages();

/// Each iteration takes the same number of vector operations, so time ratios are shares of the
/// peak.
void register_inner_loops();

}  // namespace burstcode::bench
