// A backend and a method on this machine, as the self-test and the benchmark use them.
#pragma once

#include <string>

#include "searcher/engine/workers.h"

namespace burstcode {

/// One GPU, or some threads of the CPU.
struct Engine {
  Method method;
  int threads = 0;  ///< 0 for a GPU.
  int device = 0;
  std::string vector_target{};

  [[nodiscard]] bool is_gpu() const { return threads == 0; }
  [[nodiscard]] std::string label() const;

  /// A GPU takes its known-answer tests as it starts. This throws what gpu_workers does.
  [[nodiscard]] WorkerSet start() const;
};

std::string processor_name();

}  // namespace burstcode
