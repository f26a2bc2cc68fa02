// The controls of the emulated machine. Set them while no search runs.
#pragma once

#include <array>
#include <atomic>
#include <cstdlib>
#include <string>

namespace burstcode::gpu {

struct EmulatedMachine {
  int devices = 2;
  int driver_version = 13000;
  int shared_bytes = 64 << 10;
  int block_threads = 32;  ///< Each is a real thread in a kernel that has shared memory.

  /// After `calls_before_failure` good ones, every call with this name (or with any, for "*")
  /// returns `failure`, a CUDA error number.
  std::string failing_call;
  int failure = 0;
  std::atomic<long> calls_before_failure = 0;

  /// A fault that no call reports: after so many compactions, each loses every item. -1 is never.
  std::atomic<long> compactions_before_loss =
      std::getenv("EMULATOR_LOSES_CANDIDATES") != nullptr ? 0 : -1;

  std::array<std::atomic<long>, 8> launches{};  ///< By device.
  std::atomic<long> calls = 0;
  std::atomic<long> compactions = 0;
  std::atomic<long> open_resources = 0;
  std::atomic<long> last_shared_bytes = 0;
};

EmulatedMachine& machine();
void reset_machine();

}  // namespace burstcode::gpu
