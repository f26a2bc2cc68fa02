// Lines are answered as they arrive, since they may come from a live receiver.
#include "cli/frame_input.h"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <iostream>
#include <system_error>

#include "burstcode/errors.h"
#include "codec/frames/wire.h"
#include "formats/read/hex_lines.h"

namespace burstcode::cli {
namespace {

GivenFrame from_bits(const std::string& bits, const Model& model) {
  GivenFrame given{std::vector<std::uint8_t>((bits.size() + 7) / 8), std::ssize(bits)};
  const Wire wire{model, given.bits};
  for (std::int64_t place = 0; place < given.bits; ++place)
    given.bytes[place / 8] |= bits[place] == '1' ? wire.mask(place) : 0;
  return given;
}

GivenFrame from_file(const Invocation& call) {
  std::string bytes(max_length / 8 + 1, '\0');
  call.read_file([&](std::istream& input) {
    bytes.resize(input.read(bytes.data(), std::ssize(bytes)).gcount());
    if (input.bad()) throw RunError("the file could not be read");
    if (std::ssize(bytes) > max_length / 8)
      throw InputError(fmt::format("it is longer than the limit of {} bits", max_length));
  });
  if (bytes.size() > 4 && bytes.ends_with('\n') &&
      bytes.find_first_not_of("0123456789abcdefABCDEFx :*;\r\n") == std::string::npos) {
    call.console().note(
        Severity::warning,
        "the file looks like hex, but is read as raw bytes; lines of hex go to standard input");
  }
  return {{bytes.begin(), bytes.end()}};
}

std::uint64_t for_each_line(Console& console, const std::function<void(GivenFrame&)>& each) {
  GivenFrame given;
  std::uint64_t bad_lines = 0;
  LineCutter cutter([&](std::uint64_t line, std::string_view text) {
    try {
      given.line = line;
      read_hex(text, given.bytes);
      each(given);
    } catch (const InputError& error) {
      ++bad_lines;
      console.error(fmt::format("line {}: {}", line, error.what()));
    }
  });
  if (isatty(STDIN_FILENO) != 0) {
    console.stop_heartbeat();
    console.note(Severity::info, "reading frames from the terminal, as hex, one to a line");
  }
  std::string buffer(std::size_t{1} << 16, '\0');
  for (ssize_t got = 0; (got = read(STDIN_FILENO, buffer.data(), buffer.size())) != 0;
       std::cout.flush()) {
    if (got < 0 && errno != EINTR)
      throw RunError("cannot read standard input: " + std::generic_category().message(errno));
    if (got > 0) cutter.add(std::string_view(buffer).substr(0, got));
  }
  cutter.finish();
  if (given.line == 0)
    throw InputError(
        "there is no frame: give --hex, --bits, a file, or lines of hex on standard input");
  return bad_lines;
}

}  // namespace

std::uint64_t for_each_frame(const Invocation& call, const Model& model,
                             const std::function<void(GivenFrame&)>& each) {
  const auto sources = std::ranges::count_if(std::array{"--hex", "--bits", "FILE"},
                                             [&](const char* name) { return call.has(name); });
  if (sources > 1) throw InputError("give only one of --hex, --bits and a file");
  if (sources == 0) return for_each_line(call.console(), each);
  GivenFrame given;
  if (call.has("--hex")) read_hex(call.text("--hex"), given.bytes);
  if (call.has("--bits")) given = from_bits(call.typed_bits(), model);
  if (call.has("FILE")) given = from_file(call);
  each(given);
  return 0;
}

}  // namespace burstcode::cli
