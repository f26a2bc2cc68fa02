// Any text is either refused with an InputError, or read as a trace that has a channel.
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "burstcode/channel.h"
#include "burstcode/errors.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace burstcode;
  std::istringstream input(std::string(reinterpret_cast<const char*>(data), size));
  Trace trace;
  try {
    trace = read_trace(input, {100'000, size % 3 == 0 ? "" : size % 3 == 1 ? "2" : "position"});
  } catch (const InputError&) {
    return 0;
  }
  const ChannelFit fit = fit_channel(trace);
  validate(fit.channel);
  for (const Estimate& figure : {fit.to_bad, fit.to_good, fit.error_good, fit.bit_error_rate}) {
    if (!(figure.low <= figure.value && figure.value <= figure.high)) std::abort();
  }
  return 0;
}
