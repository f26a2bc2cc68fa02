// What the simulator adds to CUDA: its hardware, its faults and its counts.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <mutex>
#include <set>
#include <string>
#include <vector>

/// Puts a label into the trace, to tell the parts of a run apart. It must need no escapes in JSON.
extern "C" void ptxsim_mark(const char* label);

namespace ptxsim {

/// All devices are alike: an RTX 4090, but for what the environment says.
struct Hardware {
  Hardware();

  int devices;
  int driver_version;  ///< 13000 is 13.0, and 0 is no driver.
  int architecture;
  int multiprocessors;
  int resident_threads;
  int shared_opt_in;
  std::uint64_t memory_bytes;
  int start_milliseconds;  ///< How long the driver takes to count the devices.
  int slow_device;         ///< If it is a device's number, setting that takes this time instead.
  int start_error;         ///< What counting the devices fails with, if not 0.

  static constexpr int most_devices = 16;
  static constexpr int shared_by_default = 48 << 10;
  static constexpr int shared_reserved = 1 << 10;
  static constexpr int registers = 1 << 16;
  static constexpr int block_threads = 1024;
  static constexpr int resident_blocks = 24;
};

/// Calls that return an error. Those that release something still do so.
struct FailingCalls {
  std::string name;  ///< "*" for any.
  int error = 0;
  std::int64_t after = 0;  ///< So many succeed first.
  std::int64_t count = INT64_MAX;
  int device = -1;  ///< The current device that they have; -1 for any.
};

/// A fault that no call reports. From its first launch on, races and reads of unwritten memory are
/// no longer reported either, since a real GPU would not report them.
struct FaultyKernel {
  enum Kind { idle, loses_stores, runs_twice, changed_instruction };

  FaultyKernel();

  std::string name;  ///< The start of its short name, or its whole symbol; empty for none.
  Kind kind = idle;
  std::int64_t after = 0;  ///< So many launches are sound first.

  // The faulty blocks of each launch. A multiprocessor's are as far apart as there are of those.
  std::uint64_t first_block = 0;
  std::uint64_t block_step = 1;

  // These choose the changed instruction.
  std::set<int> basic_blocks;
  std::uint64_t seed = 0;

  /// If not 0, it replaces PTXSIM_WATCHDOG for every kernel, since a fault may make a loop endless.
  std::uint64_t watchdog = 0;
};

struct KernelName {
  std::string symbol;
  std::string short_name;
  const void* entry;  ///< What the host passes to launch it, or null if it cannot.
};

/// Every entry in the PTX that the program holds for the current device, Thrust's and CUB's too.
std::vector<KernelName> kernels_in_ptx();

struct Tally {
  std::int64_t calls = 0;
  std::array<std::int64_t, Hardware::most_devices> launches{};  ///< By device.
  /// The current device of each call that would make a context there, as a release does.
  std::set<int> contexts;
  std::int64_t faulty_kernel_launches = 0;  ///< Whether they ran or not.
  std::int64_t waits = 0;
  std::int64_t spinning_waits = 0;  ///< Those for which CUDA keeps a core busy by default.
  std::uint64_t instructions = 0;   ///< Each counted once for its warp.
  std::uint64_t longest_warp = 0;   ///< In instructions.
  std::uint64_t most_dynamic_shared_bytes = 0;
  /// The sum of each launch's longest warp, over the most launches that one wait has waited for.
  std::uint64_t longest_wait = 0;

  struct Use {
    std::set<int> basic_blocks;  ///< Those that have run.
    std::uint64_t most_blocks = 0;
  };

  std::map<std::string, Use> kernels;  ///< By symbol, for sound launches.
  std::string change;                  ///< What became of a changed instruction.
};

// Use these only while no other thread calls CUDA.
Hardware& hardware();
FailingCalls& failing_calls();
FaultyKernel& faulty_kernel();
Tally& tally();

/// Keeps other threads out of CUDA, so that those can be used in the middle of a run.
std::unique_lock<std::mutex> pause();

/// Allocations, streams and events that have not been released.
std::int64_t open_resources();

/// Puts back the hardware, the faults and the tally, and mends the devices.
void reset();

}  // namespace ptxsim
