// Whole jobs, through the library or as commands.
#include "jobs.h"

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <malloc.h>
#include <zlib.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <functional>
#include <random>
#include <sstream>

#include "burstcode/burstcode.h"

namespace burstcode::bench {
namespace {

void reset_peak_memory() {
  malloc_trim(0);
  std::ofstream("/proc/self/clear_refs") << 5;
}

double peak_mebibytes() {
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return kibibytes / 1024;
}

/// Each repetition runs the job once, and the report takes their median.
void add(const std::string& name, int repetitions, const std::function<void()>& job) {
  benchmark::RegisterBenchmark(name.c_str(),
                               [job](benchmark::State& state) {
                                 reset_peak_memory();
                                 while (state.KeepRunning()) job();
                                 state.counters["peak_MiB"] = peak_mebibytes();
                               })
      ->Iterations(1)
      ->Repetitions(repetitions)
      ->UseRealTime();
}

void add_table(const std::string& name, int repetitions, Range bursts, int threads,
               const std::string& engine = {}) {
  SearchOptions options;
  options.backend = Backend::cpu;
  options.threads = threads;
  if (engine == "gray") options.method = Method::gray;
  if (engine != "gray") options.vector_target = engine;
  add(name, repetitions, [=] { table(bursts, {17, 100}, options); });
}

void add_command(const std::string& name, int repetitions, const std::string& line) {
  add(name, repetitions, [line] {
    if (std::system((line + " >/dev/null 2>&1").c_str()) != 0)
      throw RunError("this failed: " + line);
  });
}

void add_searches() {
  add_table("table/9/gray", 1, {9, 9}, 1, "gray");
  for (const std::string& target : describe_machine().vector_targets)
    add_table("table/9/" + target, 15, {9, 9}, 1, target);
  add_table("table/9", 25, {9, 9}, 1);
  add_table("table/9/two-threads", 25, {9, 9}, 2);
  add_table("table/5..10", 9, {5, 10}, 1);
  add_table("table/12", 5, {12, 12}, 1);
  add_table("table/12/two-threads", 5, {12, 12}, 2);
  add_table("table/14", 3, {14, 14}, 1);
  add_table("table/14/two-threads", 3, {14, 14}, 2);
  SearchOptions one_core;
  one_core.backend = Backend::cpu;
  one_core.threads = 1;
  add("table/9/long-guards", 1, [=] { table({9, 9}, {1, 1000}, one_core); });
  add("design/ethernet", 1, [=] {
    DesignQuery query;
    query.length = 2112;
    query.check_bits = 32;
    query.compute = query.prove = true;
    query.prefer = Prefer::smallest;
    query.max_miscorrection = 1;
    if (!design(query, one_core).optimal) throw RunError("the design was not proved");
  });
}

/// Data bytes, burst and check bits. At the last two, codes are so rare that finding them takes
/// longer than ranking them.
constexpr int ranked_sizes[][3] = {{512, 4, 24},   {512, 8, 24},  {512, 12, 33},
                                   {4096, 12, 36}, {512, 12, 30}, {4096, 12, 32}};

/// The same commands by this build, and by the program that BURSTCODE_EARLIER names.
void add_comparisons() {
  const char* const earlier = std::getenv("BURSTCODE_EARLIER");
  if (earlier == nullptr) return;
  const auto add_both = [&](const std::string& name, int repetitions, const std::string& job) {
    const std::string line = "' " + job + " --backend cpu --threads 1 --format csv";
    add_command("command/" + name + "/now", repetitions,
                "'" BURSTCODE_BUILD_DIR "/burstcode" + line);
    add_command("command/" + name + "/earlier", repetitions, "'" + (earlier + line));
  };
  for (int burst = 12; burst <= 15; ++burst)
    add_both(std::to_string(burst), 3, fmt::format("table --burst {} --guard 17..100", burst));
  add_both("5..10", 15, "table --burst 5..10 --guard 17..100");
  add_both("guards", 3, "table --burst 9 --guard 1..1000");
  for (const auto& [bytes, burst, check_bits] : ranked_sizes) {
    add_both(fmt::format("{}B/{}/{}", bytes, burst, check_bits), 3,
             fmt::format("design --prefer safest --data-bytes {} --burst {} --check-bits {}", bytes,
                         burst, check_bits));
  }
}

void add_commands() {
  const std::string command = "'" BURSTCODE_BUILD_DIR "/burstcode'";
  add_command("command/paper", 9, command + " table --burst 5..10 --guard 17..100 --backend cpu");
  for (const char* question : {"256 --burst 8", "512 --burst 8", "1500 --burst 16",
                               "4096 --burst 24", "256 --burst 16 --wrap 16"})
    add_command(
        fmt::format("command/design {}", question), 1,
        fmt::format("{} design --backend cpu --threads 1 --data-bytes {}", command, question));
  if (!std::filesystem::exists(BURSTCODE_BUILD_DIR "/burstcode-mpi")) return;
  // Long enough that starting MPI, which takes about half a second, is a small part.
  const std::string job = " table --burst 15 --guard 17..100 --backend cpu --threads ";
  add_command("command/15/two-threads", 3, command + job + "2");
  add_command("command/15/two-ranks", 3,
              "mpirun --allow-run-as-root --oversubscribe -n 2 '" BURSTCODE_BUILD_DIR
              "/burstcode-mpi'" +
                  job + "1");
}

void add_codec() {
  // Small enough to stay in the cache, so that memory does not hide the difference.
  constexpr std::size_t blocks = 1000;
  constexpr int passes = 100;
  const Codec codec({0x100002101, {2112, 13, 1}});
  std::vector<std::uint8_t> messages(blocks * codec.message_bytes());
  std::generate(messages.begin(), messages.end(), std::mt19937());
  std::vector<std::uint8_t> words(blocks * codec.word_bytes());
  codec.encode(messages, words, blocks);
  add("codec/zlib-crc32", 15, [=] {
    for (int pass = 0; pass < passes; ++pass)
      benchmark::DoNotOptimize(crc32_z(0, words.data(), words.size()));
  });
  add("codec/encode", 15, [=]() mutable {
    for (int pass = 0; pass < passes; ++pass) codec.encode(messages, words, blocks);
  });
  add("codec/decode", 15, [=]() mutable {
    for (std::size_t index = 0; index < passes * blocks; ++index) {
      if (codec.decode(words, index % blocks).status != WordStatus::clean)
        throw RunError("a clean block was not");
    }
  });

  std::stringstream data(std::string(messages.begin(), messages.end()));
  std::stringstream coded;
  encode_stream(codec, data, coded);
  const auto add_stream = [](const char* name, const std::string& bytes, auto run) {
    add(name, 15, [=] {
      std::istringstream input(bytes);
      std::ostringstream output;
      for (int pass = 0; pass < passes; ++pass) {
        input.clear();
        input.seekg(0);
        output.seekp(0);
        run(input, output);
      }
    });
  };
  add_stream("codec/encode-stream", data.str(),
             [=](auto& input, auto& output) { encode_stream(codec, input, output); });
  add_stream("codec/decode-stream", coded.str(), [=](auto& input, auto& output) {
    if (decode_stream(codec, input, output).end != StreamEnd::whole)
      throw RunError("a whole stream was not");
  });
}

/// A million clean frames of Mode S, as lines of hex.
void add_log() {
  const std::string path = BURSTCODE_BUILD_DIR "/clean.hex";
  std::ofstream file(path);
  const Framer framer(read_model("MODE-S").model);
  FrameWriter writer(file, framer.model(), Format::text, Spelling::hex);
  std::mt19937 random;
  std::vector<std::uint8_t> data(11);
  for (int count = 0; count < 1'000'000; ++count) {
    std::generate(data.begin(), data.end(), std::ref(random));
    data[0] = 0x8D;  // An extended squitter.
    writer.add(0, framer.frame(data));
  }
  add_command("command/xxd", 5, "xxd -r -p '" + path + "'");
  add_command("command/repair-lines", 5,
              "'" BURSTCODE_BUILD_DIR "/burstcode' repair MODE-S --burst 4 <'" + path + "'");
}

void add_frames() {
  constexpr int passes = 20'000;
  std::vector<std::uint8_t> data(1514);
  std::generate(data.begin(), data.end(), std::mt19937());
  add("frames/zlib-crc32", 15, [=] {
    for (int pass = 0; pass < passes; ++pass)
      benchmark::DoNotOptimize(crc32_z(0, data.data(), data.size()));
  });
  for (const std::string name : {"CRC-32", "XMODEM"}) {
    const Framer framer(read_model(name).model);
    add("frames/" + name, 15, [framer, frame = framer.frame(data).bytes]() mutable {
      for (int pass = 0; pass < passes; ++pass) {
        if (framer.repair(frame, {1, {}, 0}).status != WordStatus::clean)
          throw RunError("a clean frame was not");
      }
    });
  }
  add_log();
}

}  // namespace

void register_jobs() {
  add_searches();
  add_commands();
  add_comparisons();
  add_codec();
  add_frames();
}

}  // namespace burstcode::bench
