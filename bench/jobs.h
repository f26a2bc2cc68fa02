// The benchmarks, each under the name that main.cpp's ratios know it by.
#pragma once

namespace burstcode::bench {

void register_jobs();

}  // namespace burstcode::bench
