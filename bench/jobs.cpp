// Whole jobs, through the library or as commands.
#include "jobs.h"

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <malloc.h>
#include <zlib.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <random>
#include <sstream>

#include "burstcode/burstcode.h"
#include "math/reach.h"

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
  add_table("table/8", 15, {8, 8}, 1);
  add_table("table/10", 9, {10, 10}, 1);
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
  add("list/4-million", 1, [=] {
    search_all(
        {{30, 2, 1}, 23}, [](const Code&) {}, one_core);
  });
}

void add_risks() {
  SearchOptions one_core;
  one_core.backend = Backend::cpu;
  one_core.threads = 1;
  const auto add_safest = [&](const char* name, int data_bytes, int check_bits, int burst) {
    add(name, 3, [=] {
      const DesignQuery query{.length = {},
                              .data_bits = 8 * data_bytes,
                              .check_bits = check_bits,
                              .burst = burst,
                              .guard = {},
                              .time_limit = {}};
      const DesignResult result = design(query, one_core);
      if (!result.risks || result.risks->scattered.at(0).miscorrected != 0)
        throw RunError("the generator is not safe");
    });
  };
  add_safest("safest/256-bytes", 256, 32, 11);
  add_safest("safest/512-bytes", 512, 64, 29);
  add_safest("safest/4-kib", 4096, 73, 32);
  add("distance/koopman", 3, [=] {
    DesignQuery query;
    query.burst = 1;
    query.compute = query.prove = true;
    query.prefer = Prefer::smallest;
    query.max_miscorrection = 1;
    query.conditions.distance = 6;
    for (int check_bits = 8; check_bits <= 16; ++check_bits) {
      query.check_bits = check_bits;
      if (!design(query, one_core).optimal) throw RunError("the design was not proved");
    }
  });
  constexpr Polynomial crc32 = 0x104C11DB7;
  add("distance/crc-32", 9, [] {
    if (!std::ranges::all_of(distance_profile(crc32), &DistanceReach::exact))
      throw RunError("a length is only a bound");
  });
  add("two-bits/2^20", 5, [] { two_bit_errors({crc32, {1 << 20, 2, 1}}); });
  add("two-bits/2^24", 1, [] { two_bit_errors({crc32, {1 << 24, 1, 1}}); });
  add("repair/six-errors", 3, [] {
    std::vector<std::uint8_t> frame = {1, 2, 4, 8, 16, 32};
    frame.resize(32);
    if (Framer(read_model("CRC-64/ECMA-182").model).repair(frame, {.errors = 6}).flipped.size() !=
        6)
      throw RunError("the frame was not repaired");
  });
}

/// The same commands by this build, and by the program that BURSTCODE_EARLIER names.
void add_comparisons() {
  const char* const earlier = std::getenv("BURSTCODE_EARLIER");
  if (earlier == nullptr) return;
  const auto add_both = [&](const std::string& name, int repetitions, const std::string& job,
                            const std::string& options_now = {}) {
    const std::string line = "' " + job + " --backend cpu --threads 1 --format csv";
    add_command("command/" + name + "/now", repetitions,
                "'" BURSTCODE_BUILD_DIR "/burstcode" + line + options_now);
    add_command("command/" + name + "/earlier", repetitions, "'" + (earlier + line));
  };
  for (const std::string& target : describe_machine().vector_targets) {
    for (int burst = 13; burst <= 15 && target != "portable"; ++burst)
      add_both(fmt::format("{}/{}", burst, target), burst < 15 ? 3 : 1,
               fmt::format("table --burst {} --guard 17..100 --target {}", burst, target));
  }
  add_both("5..10", 15, "table --burst 5..10 --guard 17..100");
  add_both("guards", 3, "table --burst 9 --guard 1..1000");
  add_both("block", 3, "design --n 2112 --check-bits 32 --compute",
           " --prefer smallest --max-miscorrection 1 --prove");
}

void add_commands() {
  const std::string command = "'" BURSTCODE_BUILD_DIR "/burstcode'";
  add_command("command/paper", 9, command + " table --burst 5..10 --guard 17..100 --backend cpu");
  add_command("command/channel", 5,
              command + " channel --mean-burst 2 --ber 1e-6 --max-failure 1e-7");
  for (const char* question : {"256 --burst 8", "512 --burst 8", "1500 --burst 16",
                               "4096 --burst 24", "256 --burst 16 --wrap 16"})
    add_command(
        fmt::format("command/design {}", question), 1,
        fmt::format("{} design --backend cpu --threads 1 --data-bytes {}", command, question));
  add_command("command/profile-gsm", 9, command + " profile GSM");
  add_command("command/check-crc-32", 9, command + " check CRC-32 --data-bytes 512");
  add_command("command/check-crc-64", 9, command + " check CRC-64-ECMA --data-bytes 65536");
  add_command("command/check-wd56", 9, command + " check WD-56 --n 4152 --burst 22");
  add_command("command/check-darc", 9, command + " check DARC --n 272 --burst 40");
  if (!std::filesystem::exists(BURSTCODE_BUILD_DIR "/burstcode-mpi")) return;
  // Long enough that starting MPI, which takes about half a second, is a small part.
  const std::string job = " table --burst 15 --guard 17..100 --backend cpu --threads ";
  add_command("command/15/two-threads", 3, command + job + "2");
  add_command("command/15/two-ranks", 3,
              "mpirun --allow-run-as-root --oversubscribe -n 2 '" BURSTCODE_BUILD_DIR
              "/burstcode-mpi'" +
                  job + "1");
}

/// 10^10 bits, with 10^7 wrong ones in bursts.
void add_traces() {
  constexpr std::int64_t bits = 10'000'000'000;
  constexpr const char* path = BURSTCODE_BUILD_DIR "/benchmark-trace.txt";
  if (!std::filesystem::exists(path)) {
    std::ofstream file(path);
    std::mt19937_64 random(1);
    std::geometric_distribution<std::int64_t> stay_good(5e-4);
    for (std::int64_t place = 0; place < bits;
         place += random() % 4 == 0 ? 2 + stay_good(random) : 1) {
      if (random() % 2 == 0) file << place << '\n';
    }
  }
  const auto read_link = [] {
    std::ifstream file(path);
    return Link(read_trace(file, {bits}));
  };
  add("trace/fit", 3, [=] { (void)read_link().describe(); });
  add("trace/judge", 1, [=] { (void)read_link().judge_code({0x104C11DB7, {2080, 11, 1}}); });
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

/// The script times itself, so that starting Python is left out.
void add_python() {
#ifdef BURSTCODE_PYTHON
  const auto run = [](benchmark::State& state) {
    while (state.KeepRunning()) {
      constexpr const char* line = "PYTHONPATH='" BURSTCODE_BUILD_DIR "/python' '" BURSTCODE_PYTHON
                                   "' '" BURSTCODE_BENCH_DIR "/python_table.py'";
      std::FILE* output = popen(line, "r");
      double seconds = 0;
      const bool timed = output != nullptr && std::fscanf(output, "%lf", &seconds) == 1;
      if (output == nullptr || pclose(output) != 0 || !timed)
        throw RunError(std::string("this failed: ") + line);
      state.SetIterationTime(seconds);
    }
  };
  benchmark::RegisterBenchmark("table/5..10/python", run)
      ->Iterations(1)
      ->Repetitions(9)
      ->UseManualTime();
#endif
}

/// Writes frames as lines of hex, each with up to `errors` neighbouring bits flipped. Returns the
/// file's name, quoted for a shell.
std::string write_log(const std::string& name, const Model& model, int frames, std::size_t bytes,
                      int errors) {
  const std::string path = BURSTCODE_BUILD_DIR "/" + name + ".hex";
  std::ofstream file(path);
  const Framer framer(model);
  FrameWriter writer(file, model, Format::text, Spelling::hex);
  std::mt19937 random;
  std::vector<std::uint8_t> data(bytes);
  for (int count = 0; count < frames; ++count) {
    std::generate(data.begin(), data.end(), std::ref(random));
    data[0] = 0x8D;  // An extended squitter, for Mode S.
    Frame frame = framer.frame(data);
    frame.bytes[1 + random() % (bytes - 1)] ^= random() % (1U << errors);
    writer.add(0, frame);
  }
  return "'" + path + "'";
}

void add_logs() {
  const auto add_repair = [](const std::string& name, const std::string& options,
                             const std::string& log) {
    // Exit status 1 says that some frames are uncorrectable.
    add_command("command/" + name, 5,
                "{ '" BURSTCODE_BUILD_DIR "/burstcode' repair " + options + " <" + log +
                    " || [ $? = 1 ]; }");
  };
  const Model mode_s = read_model("MODE-S").model;
  const std::string clean = write_log("clean", mode_s, 1'000'000, 11, 0);
  add_command("command/xxd", 5, "xxd -r -p " + clean);
  add_repair("repair-lines", "MODE-S --burst 4", clean);
  const std::string damaged = write_log("damaged", mode_s, 100'000, 11, 2);
  add_repair("mode-s/burst", "MODE-S --burst 2", damaged);
  add_repair("mode-s/errors", "MODE-S --errors 2", damaged);
  const std::string garbled = write_log("garbled", read_model("CRC-32C").model, 50'000, 60, 0);
  add_repair("garbled", "CRC-32 --burst 8", garbled);
  add_repair("garbled/swapped", "CRC-32 --burst 8 --check-order big", garbled);
  const std::string large = write_log("large", read_model("CRC-64/WE").model, 1, 2'000'000, 0);
  add_repair("2-mb", "CRC-64/XZ --burst 16", large);
  add_repair("2-mb/check-first", "CRC-64/XZ --burst 16 --check-first", large);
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
  add_logs();
}

}  // namespace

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

void register_jobs() {
  add_searches();
  // Its period is far past both limits.
  const Polynomial generator = read_polynomial("x^63+x^40+x^21+x^5+1").generator;
  add("profile/3-million", 5, [=] { profile(generator, 3'000'000); });
  add("profile/30-million", 5, [=] { profile(generator, 30'000'000); });
  add("profile/3-million/walk", 5,
      [=] { benchmark::DoNotOptimize(reach_of(generator, 1, 3'000'000)); });
  for (const auto& [name, text, length] :
       {std::tuple{"64", "CRC-64-ECMA", 524'352},
        {"127", "0xD3A5F1C97B2E48D6A1F3C5E7092B4D6F", 1 << 22}}) {
    const Polynomial checked = read_polynomial(text).generator;
    add(fmt::format("check/{}", name), 3, [checked, bits = length] { check(checked, bits); });
    add(fmt::format("walk/{}", name), 3,
        [checked, bits = length] { benchmark::DoNotOptimize(reach_of(checked, 1, bits)); });
  }
  add_risks();
  add_commands();
  add_traces();
  add_comparisons();
  add_codec();
  add_frames();
  add_python();
}

}  // namespace burstcode::bench
