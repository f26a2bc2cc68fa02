// What this machine offers to a search, and whether it gives right answers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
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

  /// If there are none: whether the machine has a GPU or a driver all the same.
  bool has_unusable_gpu = false;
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

  // Only measure_throughput fills in the rest.
  double candidates_per_second = 0;
  std::uint64_t candidates = 0;  ///< That it did in those seconds.
  /// Its rate over that of all the CPU's threads with the same method, if those were timed.
  std::optional<double> ratio_to_all_cores{};
  std::string compared_with{};     ///< The engine that shares the most of its range.
  std::size_t codes_compared = 0;  ///< How many codes both found there.
};

/// Holds every vector target, method and GPU against the verifier on whole sets of candidates.
std::vector<Trial> self_test();

/// One range of candidates, timed on several engines. Each does about a second of it: its start,
/// or all of it several times. The first is the reference, which is gray on one CPU thread. The
/// others pass if they find the same codes as those before them, as far as both went.
struct Throughput {
  std::string work;
  std::uint64_t candidates = 0;  ///< In the range.
  std::vector<Trial> trials;
};

inline constexpr int min_throughput_burst = 3;
inline constexpr int max_throughput_burst = 18;
inline constexpr int default_throughput_burst = 15;

/// Times both methods, on the CPU and on each GPU, on the hardest pass of the burst's table. Each
/// step of `burst` makes 4 times the candidates. After a stop it has the trials that were finished.
Throughput measure_throughput(int burst, const SearchOptions& options = {});

}  // namespace burstcode
