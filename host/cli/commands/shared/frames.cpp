// Lines are answered as they arrive, since they may come from a live receiver.
#include "cli/commands/shared/frames.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include "burstcode/errors.h"
#include "cli/commands/shared/polynomial.h"
#include "cli/commands/shared/sizes.h"
#include "common/system/lines.h"
#include "common/system/text.h"
#include "tools/codec/frames/mode_s.h"
#include "tools/codec/frames/wire.h"

namespace burstcode::commands {
namespace {

using EachFrame = std::function<void(GivenFrame&)>;

constexpr Option form_option =
    choice("--form", "raw|hex", "What FILE holds, if that is in doubt: one raw frame, or lines");

FrameWriter writer_for(const Call& call, const Model& model, Spelling otherwise) {
  const std::string form = call.text("--as");
  if (form == "raw" && call.format() != Format::text)
    throw InputError("`--as = raw` is plain bytes, and has no `--format`");
  return {call.output(), model, call.format(),
          form == "raw"    ? Spelling::raw
          : form == "bits" ? Spelling::bits
          : form == "hex"  ? Spelling::hex
                           : otherwise};
}

/// Empty if any length will do.
std::vector<std::int64_t> protocol_lengths(const Model& model) {
  if (own_length(model) != 0) return {model.length};
  if (has_mode_s_overlays(model)) return {mode_s::short_bits, mode_s::long_bits};
  return {};
}

ExpectedFrames expected_frames(const Call& call, const Model& model, bool has_check_bits) {
  const std::int64_t length = read_frame_length(call, model);
  ExpectedFrames expected{model, length != 0 ? std::vector{length} : protocol_lengths(model),
                          has_check_bits};
  for (std::int64_t& bits : expected.bits)
    bits = has_check_bits ? bits : Wire{model, bits}.data_bits();
  return expected;
}

/// Reads the frames that are text.
class TextFrames {
 public:
  TextFrames(const Call& call, ExpectedFrames expected, const EachFrame& each)
      : call_(call), expected_(std::move(expected)), each_(each) {}

  void take(std::uint64_t line, std::string_view text) {
    given_.line = line;
    read_frame_text(text, expected_, given_);
    each_(given_);
  }

  /// `start` is what has been read of the input already.
  FrameCount take_lines(std::string_view start, std::istream& input) {
    FrameCount count;
    LineCutter cutter([&](std::uint64_t line, std::string_view text) {
      text = trimmed(text);
      if (text.empty() || text.front() == '#' || call_.stopped()) return;
      try {
        take(line, text);
        ++count.answered;
      } catch (const InputError& error) {
        ++count.bad_lines;
        call_.error(line_prefix(line) + error.what());
      }
    });
    try {
      if (!start.empty()) cutter.add(start);
      std::string buffer(std::size_t{1} << 16, '\0');
      // peek waits until there is something to read, and readsome takes what there is without
      // waiting.
      while (input.peek() != std::istream::traits_type::eof()) {
        cutter.add(
            std::string_view(buffer).substr(0, input.readsome(buffer.data(), std::ssize(buffer))));
        call_.output().flush();
      }
      cutter.finish();
    } catch (const InputError& error) {
      // A line that may never end also ends the run, but the frames before it are kept.
      if (count.answered == 0) throw;
      ++count.bad_lines;
      call_.error(error.what());
    }
    if (input.bad())
      throw RunError("cannot read the frames: " + std::generic_category().message(errno));
    count.stopped = call_.stopped();
    if (count.stopped && count.answered > 0)
      call_.note(Severity::warning, fmt::format("stopped after line {}", given_.line));
    if (given_.line == 0 && !count.stopped) {
      throw InputError(
          "there is no frame: give `--hex`, `--bits`, a file, or lines of hex on standard input");
    }
    return count;
  }

 private:
  const Call& call_;
  ExpectedFrames expected_;
  const EachFrame& each_;
  GivenFrame given_;
};

/// `file` is its start, if it is too long to be one frame.
bool holds_lines(const Call& call, const Model& model, const FrameHandler& handler,
                 const std::string& file) {
  if (call.has("--form")) return call.chosen(form_option) == "hex";
  const FileLook look = look_of(file);
  if (look == FileLook::raw) return false;
  const bool may_be_raw = std::ssize(file) <= max_length / 8 &&
                          (!handler.is_clean || handler.is_clean({file.begin(), file.end()}));
  if (look == FileLook::other_lines) {
    return handler.is_clean && !may_be_raw &&
           read_frame_length(call, model) != 8 * std::ssize(file);
  }
  if (!may_be_raw) return true;
  throw InputError(
      "it has two readings: if it is lines of hex, add `--form = hex`; if its bytes are the data, "
      "add `--form = raw`");
}

FrameCount take_file(const Call& call, const Model& model, const FrameHandler& handler,
                     TextFrames& lines) {
  std::optional<GivenFrame> raw;
  FrameCount count;
  call.catch_stop();
  call.read_file([&](std::istream& input) {
    std::string start(max_length / 8 + 1, '\0');
    start.resize(input.read(start.data(), std::ssize(start)).gcount());
    if (input.bad()) throw RunError("the file could not be read");
    count.stopped = call.stopped();
    if (count.stopped) return;
    if (holds_lines(call, model, handler, start)) {
      call.note(Severity::info, "the file is read as frames, one to a line");
      count = lines.take_lines(start, input);
    } else if (std::ssize(start) > max_length / 8) {
      throw InputError(fmt::format("it is longer than the limit of {} bits", max_length));
    } else {
      raw = GivenFrame{{start.begin(), start.end()}};
    }
  });
  if (!raw) return count;
  const bool is_shown = call.client().output_is_terminal() || call.format() != Format::text;
  FrameWriter writer = writer_for(call, model, is_shown ? Spelling::hex : Spelling::raw);
  handler.each(*raw, writer);
  return count;
}

void for_each_held(const Call& call, std::vector<Bytes>& frames, const EachFrame& each) {
  for (std::size_t index = 0; index < frames.size(); ++index) {
    call.report(static_cast<double>(index) / static_cast<double>(frames.size()));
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

std::optional<Ending> FrameCount::early_ending() const {
  if (stopped) return stopped_ending(answered > 0);
  if (bad_lines > 0) return Ending{.status = Ending::bad_input, .whole = false};
  return std::nullopt;
}

Options frame_options() {
  return join(
      {named_model_options(),
       {{"FILE", "FILE", "One frame of raw bytes, or - (default: lines of hex on standard input)",
         Option::Kind::input_file},
        {"--hex", "HEX", "The bytes, in hexadecimal"},
        {"--bits", "BITS", "The bits, in the order of sending"},
        form_option,
        choice("--as", "hex|bits|raw",
               "How frames are printed (default: hex, or raw for a raw FILE)")}});
}

std::int64_t read_frame_length(const Call& call, const Model& model) {
  const Sizes given = read_sizes(call);
  return given.length.value_or(given.data_bits ? length_for(model, *given.data_bits) : 0);
}

std::int64_t length_for(const Model& model, std::int64_t data_bits) {
  const bool usual = own_length(model) != 0 && Wire{model, model.length}.data_bits() == data_bits;
  return usual ? model.length : data_bits + model.width();
}

std::string line_prefix(std::uint64_t line) {
  return line == 0 ? "" : fmt::format("line {}: ", line);
}

FrameCount for_each_frame(const Call& call, const Model& model, const FrameHandler& handler) {
  call.allow_only_one_of({"--hex", "--bits", "FILE"});
  if (call.has("--form") && !call.has("FILE")) throw InputError("`--form` needs `FILE`");
  FrameWriter writer = writer_for(call, model, Spelling::hex);
  const EachFrame each = [&](GivenFrame& given) { handler.each(given, writer); };
  TextFrames text(call, expected_frames(call, model, handler.is_clean != nullptr), each);
  if (std::vector<Bytes>* held = call.client().frames()) {
    for_each_held(call, *held, each);
  } else if (call.has("--hex")) {
    text.take(0, call.text("--hex"));
  } else if (call.has("--bits")) {
    GivenFrame given;
    read_frame_bits(call.typed_bits(), model, given);
    each(given);
  } else if (call.has("FILE")) {
    return take_file(call, model, handler, text);
  } else {
    if (call.client().input_is_terminal())
      call.note(Severity::info, "reading frames from the terminal, as hex, one to a line");
    call.catch_stop();
    return text.take_lines({}, call.input());
  }
  return {};
}

LengthGuard::LengthGuard(const Call& call, const Model& model) {
  if (read_frame_length(call, model) != 0) return;
  expected_ = protocol_lengths(model);
  // A check value that is kept apart has no parity bit after it.
  if (model.parity_bit && call.has("--check")) expected_ = {model.length - 1};
}

void LengthGuard::require(std::int64_t length) const {
  if (expected_.empty() || std::ranges::count(expected_, length) > 0) return;
  throw InputError(fmt::format(
      "this protocol's frames have {} bits, and this one has {}; for a plain CRC of that length, "
      "add `--n = {}`",
      fmt::join(expected_, " or "), length, length));
}

}  // namespace burstcode::commands
