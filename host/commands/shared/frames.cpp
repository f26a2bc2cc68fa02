// Lines are answered as they arrive, since they may come from a live receiver.
#include "commands/shared/frames.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <set>
#include <system_error>

#include "burstcode/errors.h"
#include "codec/frames/mode_s.h"
#include "codec/frames/wire.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/sizes.h"
#include "formats/read/hex.h"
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

/// Reads the frames that are text, and gives each kind of warning once.
class HexFrames {
 public:
  HexFrames(const Call& call, const Model& model, const EachFrame& each)
      : call_(call), model_(model), each_(each) {}

  void take(std::uint64_t line, std::string_view text) {
    given_.line = line;
    const HexReading reading = read_hex(text, given_.bytes);
    given_.bits = reading.bits;
    if (model_.reflect_in && reading.bits % 8 != 0) {
      throw InputError(
          fmt::format("{{{}}} ends inside a byte, which this model sends from its other end; give "
                      "the frame with {}",
                      reading.bits, argument("--bits")));
    }
    if (reading.warning != nullptr && told_.insert(reading.warning).second)
      call_.note(Severity::warning, line_prefix(line) + reading.warning);
    each_(given_);
  }

  /// `start` is what has been read of the input already. Returns how many lines were bad.
  std::uint64_t take_lines(std::string_view start, std::istream& input) {
    std::uint64_t bad_lines = 0;
    LineCutter cutter([&](std::uint64_t line, std::string_view text) {
      try {
        take(line, text);
      } catch (const InputError& error) {
        ++bad_lines;
        call_.client().error(line_prefix(line) + error.what());
      }
    });
    if (!start.empty()) cutter.add(start);
    std::string buffer(std::size_t{1} << 16, '\0');
    // peek waits until there is something to read, and readsome takes what there is without
    // waiting.
    while (input.peek() != std::istream::traits_type::eof()) {
      cutter.add(
          std::string_view(buffer).substr(0, input.readsome(buffer.data(), std::ssize(buffer))));
      call_.output().flush();
    }
    if (input.bad())
      throw RunError("cannot read the frames: " + std::generic_category().message(errno));
    cutter.finish();
    if (given_.line == 0) {
      throw InputError(
          fmt::format("there is no frame: give {}, {}, a file, or lines of hex on standard input",
                      argument("--hex"), argument("--bits")));
    }
    return bad_lines;
  }

 private:
  const Call& call_;
  const Model& model_;
  const EachFrame& each_;
  GivenFrame given_;
  std::set<const char*> told_;
};

void tell_of_other_form(const Call& call, const char* form) {
  if (call.has("--as") || call.format() != Format::text) return;
  call.note(call.has("--output") ? Severity::warning : Severity::info,
            fmt::format("the frame is written as hex; with {} it is written as it came",
                        setting("--as", form)));
}

std::uint64_t take_file(const Call& call, const Model& model, const EachFrame& each,
                        const std::function<bool(const Bytes&)>& is_meant_raw) {
  std::optional<GivenFrame> raw;
  std::uint64_t bad_lines = 0;
  call.read_file([&](std::istream& input) {
    std::string start(max_length / 8 + 1, '\0');
    start.resize(input.read(start.data(), std::ssize(start)).gcount());
    if (input.bad()) throw RunError("the file could not be read");
    const bool fits = std::ssize(start) <= max_length / 8;
    Bytes bytes(start.begin(), start.end());
    const bool like_hex = looks_like_hex_lines(start);
    if (like_hex && !(fits && is_meant_raw(bytes))) {
      call.note(Severity::info, "the file is text, and is read as frames in hex, one to a line");
      bad_lines = HexFrames(call, model, each).take_lines(start, input);
      return;
    }
    if (!fits) throw InputError(fmt::format("it is longer than the limit of {} bits", max_length));
    if (like_hex)
      call.note(
          Severity::warning,
          "the file looks like hex, but is read as raw bytes; lines of hex go to standard input");
    raw = GivenFrame{std::move(bytes)};
  });
  if (!raw) return bad_lines;
  each(*raw);
  tell_of_other_form(call, "raw");
  return 0;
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
  return given.length.value_or(given.data_bits ? length_for(model, *given.data_bits) : 0);
}

std::int64_t length_for(const Model& model, std::int64_t data_bits) {
  const bool usual = own_length(model) != 0 && Wire{model, model.length}.data_bits() == data_bits;
  return usual ? model.length : data_bits + model.width();
}

std::string line_prefix(std::uint64_t line) {
  return line == 0 ? "" : fmt::format("line {}: ", line);
}

std::uint64_t for_each_frame(const Call& call, const Model& model, const EachFrame& each,
                             const std::function<bool(const Bytes&)>& is_meant_raw) {
  call.allow_only_one_of({"--hex", "--bits", "FILE"});
  if (std::vector<Bytes>* held = call.client().frames()) {
    for_each_held(call, *held, each);
  } else if (call.has("--hex")) {
    HexFrames(call, model, each).take(0, call.text("--hex"));
  } else if (call.has("--bits")) {
    GivenFrame given = from_bits(call.typed_bits(), model);
    each(given);
    tell_of_other_form(call, "bits");
  } else if (call.has("FILE")) {
    return take_file(call, model, each, is_meant_raw);
  } else {
    if (call.client().input_is_terminal())
      call.note(Severity::info, "reading frames from the terminal, as hex, one to a line");
    return HexFrames(call, model, each).take_lines({}, call.client().input());
  }
  return 0;
}

LengthWatch::LengthWatch(const Call& call, const Model& model) : call_(call) {
  if (read_frame_length(call, model) != 0) return;
  if (has_mode_s_overlays(model)) expected_ = {mode_s::short_bits, mode_s::long_bits};
  if (own_length(model) != 0) expected_ = {model.length};
  // A check value that is kept apart has no parity bit after it.
  if (model.parity_bit && call.has("--check")) expected_ = {model.length - 1};
}

void LengthWatch::see(std::int64_t length, bool is_clean) {
  if (expected_.empty() || std::ranges::count(expected_, length) > 0) return;
  if (is_clean && mentioned_) return;
  call_.note(is_clean ? Severity::info : Severity::warning,
             fmt::format("this protocol's frames have {} bits, but one of {} was taken whole, as a "
                         "plain CRC; {} sets the length",
                         fmt::join(expected_, " or "), length, argument("--n")));
  mentioned_ = true;
  if (!is_clean) expected_.clear();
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
