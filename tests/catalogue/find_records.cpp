// Prints the rows of data/catalogue/longest.csv for one degree and burst, or with a distance those
// of distance.csv: in numeric order, each generator that reaches further than all before it. A row
// of length 0 says that there is no code. scripts/catalogue/longest runs it.
#include <fmt/format.h>

#include <exception>
#include <string>

#include "searcher/engine/session.h"

int main(int count, char** arguments) try {
  using namespace burstcode;
  if (count != 3 && count != 4) {
    std::fputs("Usage: find_records CHECK_BITS BURST [DISTANCE]\n", stderr);
    return 2;
  }
  const PassSpec spec{.burst = std::stoi(arguments[2]),
                      .degree = std::stoi(arguments[1]),
                      .aim = &Aim::longest,
                      .goals = {{.length = std::stoi(arguments[1]) + 1, .wrap = 1}},
                      .conditions = {.distance = count > 3 ? std::stoi(arguments[3]) : 0}};
  Session session({"find_records"}, {});
  const PassResult pass = session.run(spec);
  const std::string row = fmt::format("{},{},", spec.degree, spec.burst) +
                          (count > 3 ? fmt::format("{},", spec.conditions.distance) : "");
  for (const Finding& found : pass.findings)
    fmt::print("{}{},{}\n", row, found.goal.length, to_hex(found.generator));
  if (pass.complete && pass.findings.empty()) fmt::print("{}0,0x0\n", row);
  return pass.complete ? 0 : 3;
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 3;
}
