// The table and the trace.
#include "interpreter/statistics.h"

#include <cinttypes>

#include "interpreter/warp.h"

namespace ptxsim {
namespace {

std::map<std::string, u64> figures(const Launch& launch) {
  const Counts& counts = launch.counts;
  u64 issued = 0;
  u64 wide = 0;
  u64 lanes = 0;
  for (std::size_t block = 0; block < counts.blocks.size(); ++block) {
    issued += counts.blocks[block].runs * launch.program->blocks[block].statements;
    wide += counts.blocks[block].runs * launch.program->blocks[block].wide_statements;
    lanes += counts.blocks[block].lanes * launch.program->blocks[block].statements;
  }
  return {{"blocks", launch.grid.count()},
          {"threads", launch.grid.count() * launch.block.count()},
          {"warp_instructions", issued},
          {"wide_instructions", wide},
          {"lane_instructions", lanes},
          {"longest_warp", counts.longest_warp},
          {"bytes_read", counts.read.bytes},
          {"bytes_written", counts.written.bytes},
          {"sectors_read", counts.read.sectors},
          {"sectors_written", counts.written.sectors},
          {"distinct_sectors_read", counts.read.distinct_sectors},
          {"distinct_sectors_written", counts.written.distinct_sectors},
          {"global_atomics", counts.global_atomics},
          {"global_atomic_requests", counts.global_atomic_requests},
          {"shared_atomics", counts.shared_atomics}};
}

/// For each basic block that ran: its PTX line, its length, its runs, and their lanes in all.
std::string profile(const Launch& launch) {
  std::string text;
  for (std::size_t index = 0; index < launch.counts.blocks.size(); ++index) {
    const BasicBlock& block = launch.program->blocks[index];
    const auto [runs, lanes] = launch.counts.blocks[index];
    if (runs == 0 || block.statements == 0) continue;
    text += (text.empty() ? "[" : ",[") + std::to_string(block.line) + "," +
            std::to_string(block.statements) + "," + std::to_string(runs) + "," +
            std::to_string(lanes) + "]";
  }
  return text;
}

}  // namespace

Statistics::Statistics() : table_(setting("PTXSIM_STATS", 0) != 0) {
  if (const char* path = std::getenv("PTXSIM_TRACE")) {
    trace_ = std::fopen(path, "w");
    if (trace_ == nullptr)
      throw Unsupported(std::string("a trace that cannot be written: ") + path);
  }
  if (table_) std::atexit([] { statistics().print_table(); });
}

void Statistics::launch(const std::string& kernel, const Launch& launch) {
  if (!enabled()) return;
  ++events_["launch"].first;
  ++kernels_[kernel]["launches"];
  if (trace_) std::fprintf(trace_, R"({"event":"launch","kernel":"%s")", kernel.c_str());
  for (const auto& [name, value] : figures(launch)) {
    kernels_[kernel][name] += value;
    if (trace_) std::fprintf(trace_, R"(,"%s":%)" PRIu64, name.c_str(), value);
  }
  if (trace_) std::fprintf(trace_, ",\"profile\":[%s]}\n", profile(launch).c_str());
}

void Statistics::event(const std::string& kind, u64 bytes) {
  ++events_[kind].first;
  events_[kind].second += bytes;
  if (trace_)
    std::fprintf(trace_, "{\"event\":\"%s\",\"bytes\":%" PRIu64 "}\n", kind.c_str(), bytes);
}

void Statistics::mark(const std::string& label) {
  if (trace_) std::fprintf(trace_, "{\"event\":\"mark\",\"label\":\"%s\"}\n", label.c_str());
}

void Statistics::print_table() const {
  std::fprintf(stderr, "%8s %11s %6s %11s %11s %11s %11s %9s  %s\n", "launches", "warp instr",
               "lanes", "bytes read", "written", "sectors rd", "written", "atomics", "kernel");
  for (const auto& [name, sums] : kernels_) {
    const auto sum = [&all = sums](const char* figure) {
      return static_cast<double>(all.at(figure));
    };
    std::fprintf(stderr, "%8.0f %11.0f %6.1f %11.0f %11.0f %11.0f %11.0f %9.0f  %s\n",
                 sum("launches"), sum("warp_instructions"),
                 sum("lane_instructions") / sum("warp_instructions"), sum("bytes_read"),
                 sum("bytes_written"), sum("sectors_read"), sum("sectors_written"),
                 sum("global_atomics") + sum("shared_atomics"), name.c_str());
  }
  for (const auto& [kind, sums] : events_) {
    std::fprintf(stderr, "%8" PRIu64 " %s", sums.first, kind.c_str());
    std::fprintf(stderr, sums.second > 0 ? ", %" PRIu64 " bytes\n" : "\n", sums.second);
  }
}

Statistics& statistics() {
  static auto* const one = new Statistics;
  return *one;
}

}  // namespace ptxsim
