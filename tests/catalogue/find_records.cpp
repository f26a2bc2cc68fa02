// Prints the rows of data/catalogue/longest.csv for one degree and burst: in numeric order, each
// generator that reaches further than all before it. scripts/catalogue-longest runs it.
#include <fmt/format.h>

#include <exception>
#include <string>

#include "search/engine/session.h"

int main(int count, char** arguments) try {
  using namespace burstcode;
  if (count != 3 && count != 4) {
    std::fputs("Usage: find_records CHECK_BITS BURST [THREADS]\n", stderr);
    return 2;
  }
  const PassSpec spec{.burst = std::stoi(arguments[2]),
                      .degree = std::stoi(arguments[1]),
                      .aim = Aim::longest,
                      .cells = {{.length = std::stoi(arguments[1]) + 1, .wrap = 1}}};
  SearchOptions options;
  if (count == 4) options.threads = std::stoi(arguments[3]);
  Session session("find_records", options);
  const PassResult pass = session.run(spec, 0, [](const Code&) {});
  for (const auto& [generator, cell] : pass.records)
    fmt::print("{},{},{},{}\n", spec.degree, spec.burst, cell.length, to_hex(generator));
  return pass.complete ? 0 : 3;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 3;
}
