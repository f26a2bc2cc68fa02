// How a search runs. Nothing here changes what it finds.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "burstcode/conditions.h"

namespace burstcode {

enum class Backend { automatic, cpu, cuda };
enum class Method { lattice, gray };
enum class Severity { detail, info, warning };

inline constexpr int max_threads = 1024;

struct Progress {
  int burst = 0;
  int degree = 0;
  double fraction = 0;  ///< Of the whole job's expected work. It never falls.
  double candidates_per_second = 0;
  double seconds = 0;          ///< Since this run began.
  double seconds_left = 0;     ///< An estimate for the whole job.
  double degree_fraction = 0;  ///< Of the candidates of this degree, reversals aside.
};

/// A pass tries the candidates of one degree on some cells, and a job is a sequence of passes.
struct PassReport {
  enum class Source { search, checkpoint, catalogue, divisors };

  int burst = 0;
  int degree = 0;
  std::string aim{};  ///< As in a checkpoint, such as "smallest".
  Conditions conditions{};
  std::size_t cells = 0;
  std::size_t found = 0;  ///< How many codes it gave.

  /// How many generators it has settled, with those that a rule left out, such as reversals.
  std::uint64_t candidates = 0;
  std::uint64_t resumed = 0;  ///< How many of those the checkpoint had settled already.
  double seconds = 0;
  bool complete = false;
  Source source = Source::search;
  std::string engine{};  ///< What searched, if anything did.
};

class Cluster;
struct Forecast;

/// The callbacks run on the thread that called the search.
struct SearchOptions {
  Backend backend = Backend::automatic;
  Method method = Method::lattice;
  int threads = 0;            ///< CPU threads that search. 0 means all that are free.
  std::string vector_target;  ///< A name from Machine::vector_targets; empty for the fastest.
  std::vector<int> devices;   ///< GPU numbers, which ask for CUDA; empty for all.
  std::string checkpoint;     ///< A file to resume from and save to; empty for none.

  /// Raise it, from any thread or a signal handler, to get what is settled so far.
  const std::atomic<bool>* stop = nullptr;

  std::function<void(const Progress&)> on_progress;
  std::function<void(Severity, const std::string&)> on_note;

  Cluster* cluster = nullptr;  ///< Set by burstcode-mpi.

  std::function<void(const PassReport&)> on_pass;  ///< Called as each pass ends.
  Forecast* forecast = nullptr;                    ///< Set by forecast(), in planning.h.
};

}  // namespace burstcode
