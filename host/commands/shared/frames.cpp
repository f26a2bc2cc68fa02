// Lines are answered as they arrive, since they may come from a live receiver.
#include "commands/shared/frames.h"

#include <fmt/format.h>

#include <cerrno>
#include <system_error>

#include "burstcode/errors.h"
#include "codec/frames/wire.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/sizes.h"
#include "formats/read/hex_lines.h"

namespace burstcode::commands {
namespace {

using EachFrame = std::function<void(GivenFrame&)>;

GivenFrame from_bits(const std::string& bits, const Model& model) {
  GivenFrame given{std::vector<std::uint8_t>((bits.size() + 7) / 8), std::ssize(bits)};
  const Wire wire{model, given.bits};
  for (std::int64_t place = 0; place < given.bits; ++place)
    given.bytes[place / 8] |= bits[place] == '1' ? wire.mask(place) : 0;
  return given;
}

GivenFrame from_file(const Call& call) {
  std::string bytes(max_length / 8 + 1, '\0');
  call.read_file([&](std::istream& input) {
    bytes.resize(input.read(bytes.data(), std::ssize(bytes)).gcount());
    if (input.bad()) throw RunError("the file could not be read");
    if (std::ssize(bytes) > max_length / 8)
      throw InputError(fmt::format("it is longer than the limit of {} bits", max_length));
  });
  if (bytes.size() > 4 && bytes.ends_with('\n') &&
      bytes.find_first_not_of("0123456789abcdefABCDEFx :*;\r\n") == std::string::npos) {
    call.note(
        Severity::warning,
        "the file looks like hex, but is read as raw bytes; lines of hex go to standard input");
  }
  return {{bytes.begin(), bytes.end()}};
}

std::uint64_t for_each_line(const Call& call, const EachFrame& each) {
  GivenFrame given;
  std::uint64_t bad_lines = 0;
  LineCutter cutter([&](std::uint64_t line, std::string_view text) {
    try {
      given.line = line;
      read_hex(text, given.bytes);
      each(given);
    } catch (const InputError& error) {
      ++bad_lines;
      call.client().error(fmt::format("line {}: {}", line, error.what()));
    }
  });
  if (call.client().input_is_terminal())
    call.note(Severity::info, "reading frames from the terminal, as hex, one to a line");
  std::istream& input = call.client().input();
  std::string buffer(std::size_t{1} << 16, '\0');
  // peek waits until there is something to read, and readsome takes what there is without waiting.
  while (input.peek() != std::istream::traits_type::eof()) {
    cutter.add(
        std::string_view(buffer).substr(0, input.readsome(buffer.data(), std::ssize(buffer))));
    call.output().flush();
  }
  if (input.bad())
    throw RunError("cannot read standard input: " + std::generic_category().message(errno));
  cutter.finish();
  if (given.line == 0) {
    throw InputError(
        fmt::format("there is no frame: give {}, {}, a file, or lines of hex on standard input",
                    argument("--hex"), argument("--bits")));
  }
  return bad_lines;
}

void for_each_held(const Call& call, std::vector<Bytes>& frames, const EachFrame& each) {
  for (std::size_t index = 0; index < frames.size(); ++index) {
    call.client().on_fraction(static_cast<double>(index) / static_cast<double>(frames.size()));
    GivenFrame given{std::move(frames[index])};
    try {
      each(given);
    } catch (const InputError& error) {
      if (frames.size() == 1) throw;
      throw InputError(fmt::format("frame {}: {}", index, error.what()));
    }
  }
}

}  // namespace

Options frame_options() {
  return join(
      {named_model_options(),
       {{"FILE", "FILE", "One frame of raw bytes, or - (default: lines of hex on standard input)",
         Option::Kind::input_file},
        {"--hex", "HEX", "The bytes, in hexadecimal"},
        {"--bits", "BITS", "The bits, in the order of sending"},
        choice("--as", "hex|bits|raw", "How frames are printed (default: hex)")}});
}

std::int64_t read_frame_length(const Call& call, const Model& model) {
  const Sizes given = read_sizes(call);
  if (given.check_bits && *given.check_bits != model.width()) {
    throw InputError(fmt::format("{} is {}, but the model has {} check bits", length_less_data(),
                                 *given.check_bits, model.width()));
  }
  return given.length.value_or(given.data_bits ? *given.data_bits + model.width() : 0);
}

std::uint64_t for_each_frame(const Call& call, const Model& model, const EachFrame& each) {
  call.allow_only_one_of({"--hex", "--bits", "FILE"});
  if (std::vector<Bytes>* held = call.client().frames()) {
    for_each_held(call, *held, each);
    return 0;
  }
  GivenFrame given;
  if (call.has("--hex")) {
    read_hex(call.text("--hex"), given.bytes);
  } else if (call.has("--bits")) {
    given = from_bits(call.typed_bits(), model);
  } else if (call.has("FILE")) {
    given = from_file(call);
  } else {
    return for_each_line(call, each);
  }
  each(given);
  return 0;
}

FrameWriter frame_writer_for(const Call& call, const Model& model) {
  const std::string form = call.text("--as");
  if (form == "raw" && call.format() != Format::text)
    throw InputError(setting("--as", "raw") + " is plain bytes, and has no " +
                     argument("--format"));
  return {call.output(), model, call.format(),
          form == "raw"    ? Spelling::raw
          : form == "bits" ? Spelling::bits
                           : Spelling::hex};
}

}  // namespace burstcode::commands
