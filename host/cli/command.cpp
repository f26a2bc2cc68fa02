// Every command, with its options and examples.
#include "cli/command.h"

#include <sstream>

namespace burstcode::cli {
namespace {

Options join(std::initializer_list<Options> groups) {
  Options all;
  for (const Options& group : groups) all.insert(all.end(), group.begin(), group.end());
  all.push_back({"--output", "FILE", "Write the result to this file, in place of standard output"});
  all.push_back({"--quiet", "", "Print only results, warnings and errors"});
  all.push_back({"--verbose", "", "Also print each step, on standard error"});
  return all;
}

std::vector<Command> make_commands() {
  const Options formats = {{"--format", "text|json|csv", "The form of the result (default: text)"}};
  const Options table_formats = {{"--format", "text|json|csv|markdown|latex", formats[0].help}};
  const Option threads{
      "--threads", "N",
      "CPU threads (default: all that the process may use, less one for each GPU)"};
  const Options searching = {
      {"--backend", "auto|cpu|cuda",
       "Where to search (default: every GPU and the spare cores, if the job is large)"},
      {"--method", "lattice|gray", "The filter; gray is the paper's, and slow (default: lattice)"},
      threads,
      {"--target", "avx512|avx2|neon|portable", "The CPU's vector target (default: the fastest)"},
      {"--devices", "LIST", "The GPUs to use, such as 0,1 (default: all)"},
      {"--checkpoint", "FILE", "Save to this file as the search goes, and resume from it"}};
  const Options polynomial = {
      {"POLY", "POLY", "The generator: 0x5B9, 'x^3+x+1', '[3,1,0]', or a name such as CRC-32",
       true},
      {"--width", "W", "The degree; the top term may then be left out"},
      {"--check-bits", "R", "The same as --width"},
      {"--notation", "normal|reversed|koopman", "How a number is to be read (default: normal)"}};
  const Option check_bits{"--check-bits", "R", "The generator's degree"};
  const Options block = {{"--n", "N", "The block length in bits, or in bytes as 516B or 4KiB"},
                         {"--k", "K", "The message length, likewise"},
                         {"--data-bits", "K", "The same as --k"},
                         {"--data-bytes", "K", "The message length in bytes"}};
  const Option burst{"--burst", "B", "The longest burst to correct, in bits", true};
  const Option wrap{"--wrap", "L",
                    "The longest burst round the block's end (default: 1, which is none)"};
  const Options ranges = {
      {"--burst", "RANGE", "Bursts, such as 5..10 or 7", true},
      {"--guard", "RANGE", "Guards, such as 17..100: clean bits between two bursts", true},
      {"--plot", "FILE", "Also draw the best rates, as SVG"}};
  const Options word = {
      {"--bits", "BITS", "One word of 0s and 1s, in place of standard input"},
      {"--lowest-first", "", "With --bits, words have their lowest power first, as in textbooks"}};
  const Options model = {{"--init", "VALUE", "The initial value, as the CRC catalogues give it"},
                         {"--xorout", "VALUE", "The final XOR or offset word, likewise"},
                         {"--reflect", "", "Each byte is sent from its lowest bit up"},
                         {"--no-reflect", "", "It is not, whatever the model says"},
                         {"--check-order", "big|little",
                          "The order of the check bytes (default: little if reflected)"},
                         {"--check-first", "", "The check bits come before the data"}};
  Options frames = polynomial;
  frames.front() = {"MODEL", "MODEL", "A name such as CRC-16/MODBUS or RDS-A, or a polynomial",
                    true};
  frames.insert(
      frames.end(),
      {{"FILE", "FILE", "One frame of raw bytes, or - (default: lines of hex on standard input)"},
       {"--hex", "HEX", "The bytes, in hexadecimal"},
       {"--bits", "BITS", "The bits, in the order of sending"},
       {"--as", "hex|bits|raw", "How frames are printed (default: hex)"}});

  return {
      {"search",
       "Find the smallest generator for one block length, message length and burst",
       join({block,
             {check_bits,
              burst,
              wrap,
              {"--all", "", "List every generator, reversals included"},
              {"--cyclic", "", "Keep only divisors of x^n + 1"}},
             table_formats,
             searching}),
       {"search --n 27 --k 20 --burst 3 --wrap 2", "search --n 15 --k 9 --burst 3 --all --cyclic"},
       run_search},
      {"best",
       "Find the optimal code for each wrap, at one burst and guard",
       join({{burst, {"--guard", "G", "The clean bits between two bursts", true}},
             table_formats,
             searching}),
       {"best --burst 3 --guard 25"},
       run_best},
      {"table",
       "Compute the optimal codes for ranges of bursts and guards",
       join({ranges, table_formats, searching}),
       {"table --burst 5..10 --guard 17..100",
        "table --burst 11 --guard 17..100 --format csv --checkpoint 11.checkpoint"},
       run_table},
      {"lookup",
       "Print a table at once, from the catalogue",
       join({ranges, table_formats}),
       {"lookup --burst 16 --guard 90..100",
        "lookup --burst 5..10 --guard 17..1000 --plot rates.svg"},
       run_lookup},
      {"design",
       "Given two of length, check bits and burst, find the best third",
       join({block,
             {check_bits,
              {"--burst", "B", burst.help},
              wrap,
              {"--guard", "G", "With --burst alone: the highest rate whose guard is at most G"},
              {"--detect", "D", "Only codes that never take a burst of up to D bits for another"},
              {"--time-limit", "SECONDS",
               "Give the best code that is found by then, proved or not"}},
             table_formats,
             searching}),
       {"design --data-bytes 64 --burst 6", "design --n 255 --check-bits 16",
        "design --burst 5 --check-bits 10", "design --data-bytes 512 --burst 29 --time-limit 2",
        "design --n 255 --burst 5 --detect 10", "design --burst 5 --guard 48"},
       run_design},
      {"channel",
       "Tell how often a code fails on a bursty channel, or which codes are good enough",
       join({{{"--to-bad", "P", "The chance, for each bit, that the good state turns bad"},
              {"--to-good", "P", "The chance that the bad state turns good"},
              {"--mean-burst", "BITS",
               "The mean stay in the bad state; with --ber, in place of those two"},
              {"--ber", "P", "The bit error rate"},
              {"--error-bad", "P", "The chance of an error in the bad state (default: 0.5)"},
              {"--error-good", "P", "The chance of an error in the good state (default: 0)"},
              block.front(),
              {"--burst", "B", burst.help},
              wrap,
              {"--max-failure", "P",
               "In place of one cell: the catalogue's highest rates that fail at most so often"},
              {"--count", "N", "How many of those (default: 5)"},
              {"--plot", "FILE", "Also draw rate against failure, as SVG"}},
             formats}),
       {"channel --to-bad 1e-6 --to-good 0.5 --n 255 --burst 6",
        "channel --mean-burst 2 --ber 1e-6 --max-failure 1e-7 --plot failure.svg"},
       run_channel},
      {"check",
       "Tell what a polynomial corrects at one length, and at what risk",
       join({polynomial,
             block,
             {{"--burst", "B", "A burst length to prove or refute"}, wrap},
             model,
             formats}),
       {"check CRC-32 --data-bytes 512", "check 0x1782F --n 88 --burst 6"},
       run_check},
      {"profile",
       "Tell a polynomial's longest block for every burst, its factors and its period",
       join({polynomial, {{"--max-n", "N", "Where the walk stops (default: 16777216)"}}, formats}),
       {"profile '(x^23+1)(x^17+x^3+1)'", "profile 0xEDB88320 --notation reversed --max-n 100000"},
       run_profile},
      {"verify",
       "Check every row of a CSV or JSON file of codes",
       join({{{"FILE", "FILE", "The file, or - for standard input", true},
              {"--optimal", "", "Also prove that no code has fewer check bits"}},
             formats,
             searching}),
       {"verify codes.csv", "verify codes.csv --optimal"},
       run_verify},
      {"frame",
       "Add a model's check bits to data",
       join({frames, block, model, formats}),
       {"frame CRC-16/MODBUS --hex 070300100002",
        "frame 0x1021 --width 16 --init 0xFFFF --hex A1A1A1FE --format json"},
       run_frame},
      {"repair",
       "Check real frames, and repair a burst in each",
       join({frames,
             {{"--burst", "B", "The longest burst to repair (default: only check)"},
              {"--within", "RANGE",
               "The bits that hold the damage, such as 16..31, in place of --burst"}},
             block,
             model,
             formats}),
       {"repair CRC-16/MODBUS --hex 073300100002C5A8 --burst 2",
        "repair RDS-A --hex DA019B40 --within 0..7"},
       run_repair},
      {"encode",
       "Encode standard input, or one word",
       join({polynomial,
             block,
             {burst, wrap},
             word,
             formats,
             {{"--stream-format", "1|2",
               "1 has no checksum, for readers that know no other (default: 2)"}}}),
       {"encode RDS --n 26 --burst 5 --bits 0100101001001101",
        "encode 0x100002101 --n 2112 --burst 13 < codes.csv > coded"},
       run_encode},
      {"decode",
       "Decode standard input, or one word, and correct its bursts",
       join({polynomial,
             block,
             {burst, wrap},
             word,
             formats,
             {{"--codeword", "", "With --bits, print the check bits too"},
              {"--stream-format", "1|2",
               "Read only this format (default: whichever the stream has)"}}}),
       {"decode RDS --n 26 --burst 5 --bits 01001010010011011001000111",
        "decode 0x100002101 --n 2112 --burst 13 < coded"},
       run_decode},
      {"export",
       "Write an encoder and a decoder as C or Verilog",
       join({polynomial,
             block,
             {burst,
              wrap,
              {"--lang", "c|verilog", "The language", true},
              {"--name", "PREFIX", "The prefix of every identifier (default: burst)"},
              {"--bus", "W", "Verilog that moves W bits a clock, on AXI4-Stream"},
              {"--testbench", "", "Add a self-checking test bench to the Verilog"},
              {"--vectors", "N", "How many test vectors to include (default: 16)"}},
             model}),
       {"export RDS --n 26 --burst 5 --lang c --name rds",
        "export 0x93 --n 27 --burst 3 --wrap 2 --lang verilog --testbench",
        "export IEEE-802.3-74 --n 2112 --burst 11 --lang verilog --bus 66"},
       run_export},
      {"devices",
       "List the vector targets and GPUs, and say what will search",
       join({formats}),
       {"devices"},
       run_devices},
      {"selftest",
       "Test every backend and method on this machine",
       join({formats}),
       {"selftest"},
       run_selftest},
      {"bench",
       "Time every backend and method against the CPU reference",
       join(
           {{{"--burst", "B", "The burst of the first search that is timed (default: 9)"}, threads},
            formats}),
       {"bench --burst 6 --format json"},
       run_bench},
      {"completion",
       "Print a script that completes commands and options",
       join({{{"SHELL", "bash|zsh|fish", "The shell", true}}}),
       {"completion bash"},
       run_completion},
      {"man", "Print the manual page, as roff", join({}), {"man"}, run_man},
  };
}

}  // namespace

std::vector<std::string> Option::choices() const {
  std::vector<std::string> words;
  if (value.find('|') == std::string::npos) return words;
  std::istringstream list(value);
  for (std::string word; std::getline(list, word, '|');) words.push_back(word);
  return words;
}

const std::vector<Command>& commands() {
  static const std::vector<Command> all = make_commands();
  return all;
}

}  // namespace burstcode::cli
