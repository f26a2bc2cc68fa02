// Runs the benchmarks, and reports their medians and the ratios that the project aims at.
#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdio>
#include <map>
#include <string>
#include <vector>

#include "burstcode/machine.h"
#include "jobs.h"

namespace {

/// The time of `slower` over that of `faster` should be at least `aim`; 0 is no aim.
struct Ratio {
  const char* slower;
  const char* faster;
  double aim;
};

constexpr Ratio ratios[] = {
    {"table/9/gray", "table/9/avx512", 1000},
    {"table/9/gray", "table/9/avx2", 400},
    {"table/9/gray", "table/9/neon", 0},
    {"table/9/gray", "table/9/portable", 0},
    {"table/9/gray", "table/14", 4},
    {"table/12", "table/12/two-threads", 1.9},
    {"table/9", "table/9/two-threads", 1.9},
    {"table/14", "table/14/two-threads", 1.9},
    {"command/15/two-threads", "command/15/two-ranks", 1 / 1.15},
    {"codec/zlib-crc32", "codec/encode", 0.5},
    {"codec/zlib-crc32", "codec/decode", 0.5},
    {"codec/zlib-crc32", "codec/encode-stream", 0.5},
    {"codec/zlib-crc32", "codec/decode-stream", 0.5},
    {"frames/zlib-crc32", "frames/CRC-32", 0.5},
    {"frames/zlib-crc32", "frames/XMODEM", 0.5},
    {"command/xxd", "command/repair-lines", 1 / 5.0},
};

class Reporter final : public benchmark::BenchmarkReporter {
 public:
  bool ReportContext(const Context& /*context*/) override {
    const burstcode::Machine machine = burstcode::describe_machine();
    fmt::print("{}, {} threads, {}\n\n", machine.processor, machine.threads,
               fmt::join(machine.vector_targets, ", "));
    return true;
  }

  void ReportRuns(const std::vector<Run>& runs) override {
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration) continue;
      Result& result = results_[run.run_name.function_name];
      result.seconds.push_back(run.real_accumulated_time);
      const auto peak = run.counters.find("peak_MiB");
      if (peak != run.counters.end())
        result.mebibytes = std::max<double>(result.mebibytes, peak->second);
    }
  }

  void Finalize() override {
    fmt::print("{:<26} {:>4} {:>10} {:>10} {:>10} {:>9}\n", "benchmark", "runs", "median s",
               "least", "most", "peak MiB");
    for (auto& [name, result] : results_) {
      std::sort(result.seconds.begin(), result.seconds.end());
      // A command's memory is another process's.
      const bool measured = result.mebibytes > 0 && !name.starts_with("command/");
      fmt::print("{:<26} {:>4} {:>10.4f} {:>10.4f} {:>10.4f} {:>9}\n", name, result.seconds.size(),
                 result.median(), result.seconds.front(), result.seconds.back(),
                 measured ? fmt::format("{:.0f}", result.mebibytes) : "");
    }
    fmt::print("\n");
    for (const auto [slower, faster, aim] : ratios) {
      if (!results_.contains(slower) || !results_.contains(faster)) continue;
      const double ratio = results_[slower].median() / results_[faster].median();
      fmt::print(
          "{:<26} / {:<26} {:>9.4g}{}\n", slower, faster, ratio,
          aim == 0 ? "" : fmt::format("   aim {:.4g}: {}", aim, ratio >= aim ? "met" : "MISSED"));
    }
    for (const auto& [name, earlier] : results_) {
      if (!name.ends_with("/earlier")) continue;
      const auto now = results_.find(name.substr(0, name.rfind('/')) + "/now");
      if (now != results_.end())
        fmt::print("{:<26} / {:<26} {:>9.4g}\n", name, "now",
                   earlier.median() / now->second.median());
    }
  }

 private:
  struct Result {
    std::vector<double> seconds;
    double mebibytes = 0;

    [[nodiscard]] double median() const { return seconds[seconds.size() / 2]; }
  };

  std::map<std::string, Result> results_;
};

}  // namespace

int main(int argument_count, char** arguments) try {
  // Repetitions are shuffled, so that a machine whose speed drifts treats both sides of a ratio
  // alike.
  std::string shuffle = "--benchmark_enable_random_interleaving=true";
  std::vector<char*> words(arguments, arguments + argument_count);
  words.insert(words.begin() + 1, shuffle.data());
  ++argument_count;
  benchmark::Initialize(&argument_count, words.data());
  if (benchmark::ReportUnrecognizedArguments(argument_count, words.data())) return 2;
  burstcode::bench::register_jobs();
  Reporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  return 0;
} catch (const std::exception& error) {
  std::fprintf(stderr, "benchmarks: %s\n", error.what());
  return 1;
}
