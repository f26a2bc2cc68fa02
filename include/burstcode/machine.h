// What this machine offers to a search, and whether it gives right answers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "burstcode/options.h"

namespace burstcode {

/// The release, as MAJOR.MINOR.PATCH.
std::string version();

struct Gpu {
  int number = 0;
  std::string name;
  int capability = 0;  ///< 86 for compute capability 8.6.
  int multiprocessors = 0;
  std::size_t memory_bytes = 0;
  std::size_t shared_bytes = 0;  ///< The most that one block may have.
  bool watchdog = false;
};

struct CudaStatus {
  bool built = false;
  std::string runtime_version;
  std::string driver_version;  ///< Empty if there is no driver.
  std::vector<Gpu> gpus;
  std::string problem;  ///< If there are no GPUs: why, and what to do.
};

struct Machine {
  std::string processor;
  int threads = 0;                          ///< That this process may use.
  std::vector<std::string> vector_targets;  ///< The fastest first.
  CudaStatus cuda;

  // Only try_machine fills in these two.
  std::string engine{};                    ///< What a large search with no options runs on.
  std::vector<std::string> unused_gpus{};  ///< Why a GPU that is here is left out, and what to do.
};

Machine describe_machine();

/// Also starts and tests each GPU as a search would, since a listed GPU may still fail to start.
Machine try_machine();

/// One backend and method, put to one piece of work.
struct Trial {
  std::string engine;  ///< Such as "cpu lattice avx2, 2 threads".
  bool passed = false;
  std::string problem;
  double seconds = 0;
  double candidates_per_second = 0;
  std::uint64_t candidates = 0;  ///< That it did in those seconds.
};

/// Holds every vector target, method and GPU against the verifier on whole sets of candidates.
std::vector<Trial> self_test();

/// One search, timed on several engines. Each does about a second of it: its start, or all of it
/// several times. The first is the reference, on one CPU thread. The others pass if they agree with
/// those before them, as far as both went.
struct Throughput {
  std::string work;
  std::uint64_t candidates = 0;
  std::vector<Trial> trials;
};

inline constexpr int min_throughput_burst = 3;
inline constexpr int max_throughput_burst = 14;

/// Every backend and method against gray; and then lattice alone, at a burst that is 9 longer,
/// since a GPU needs more work than gray can do. Each step of `burst` makes 4 times the candidates.
/// After a stop it has the trials that were finished.
std::vector<Throughput> measure_throughput(int burst, const SearchOptions& options = {});

}  // namespace burstcode
