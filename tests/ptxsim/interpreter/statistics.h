// Counts of the work that kernels do, and of the calls that cost a real GPU time.
#pragma once

#include <cstdio>
#include <map>
#include <vector>

#include "interpreter/program.h"

namespace ptxsim {

inline constexpr u64 sector_bytes = 32;

/// Of global memory. An atomic counts as a write.
struct Traffic {
  u64 bytes = 0;
  u64 sectors = 0;           ///< Each counted once for each instruction of a warp: as with no L1.
  u64 distinct_sectors = 0;  ///< Each counted once for each launch: as with a perfect cache.
};

struct BlockCounts {
  u64 runs = 0;
  u64 lanes = 0;
};

struct Counts {
  std::vector<BlockCounts> blocks;
  Traffic read, written;
  u64 global_atomics = 0;
  u64 global_atomic_requests = 0;
  u64 shared_atomics = 0;
  u64 instructions = 0;
  u64 longest_warp = 0;  ///< Its instructions.
};

struct Launch;

/// PTXSIM_STATS=1 prints a table at exit. PTXSIM_TRACE=file writes a line of JSON for each event.
class Statistics {
 public:
  Statistics();

  bool enabled() const { return table_ || trace_ != nullptr; }
  void launch(const std::string& kernel, const Launch& launch);
  void event(const std::string& kind, u64 bytes = 0);
  void mark(const std::string& label);

 private:
  void print_table() const;

  bool table_;
  std::FILE* trace_ = nullptr;
  std::map<std::string, std::map<std::string, u64>> kernels_;
  std::map<std::string, std::pair<u64, u64>> events_;
};

Statistics& statistics();

}  // namespace ptxsim
