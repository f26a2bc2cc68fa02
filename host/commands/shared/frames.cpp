// Lines are answered as they arrive, since they may come from a live receiver.
#include "commands/shared/frames.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cerrno>
#include <optional>
#include <set>
#include <system_error>

#include <utility>
#include "burstcode/errors.h"
#include "codec/frames/mode_s.h"
#include "codec/frames/wire.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/sizes.h"

namespace burstcode::commands {
namespace {

using EachFrame = std::function<void(GivenFrame&)>;

void tell_of_other_form(const Call& call, const char* form) {
  if (call.has("--as") || call.format() != Format::text) return;
  call.note(
      call.has("--output") ? Severity::warning : Severity::info,
      fmt::format("the frame is written as hex; with `--as = {}` it is written as it came", form));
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

/// Reads the frames that are text, and gives each kind of warning once.
class TextFrames {
 public:
  TextFrames(const Call& call, const Model& model, const FrameHandler& handler)
      : call_(call),
        expected_(expected_frames(call, model, handler.has_check_bits)),
        each_(handler.each) {}

  void take(std::uint64_t line, std::string_view text) {
    given_.line = line;
    read_frame_text(text, expected_, given_);
    if (given_.came_as_bits && !std::exchange(told_of_bits_, true)) {
      call_.note(Severity::info, fmt::format("{}{} zeros and ones are read as bits",
                                             line_prefix(line), given_.bits));
      tell_of_other_form(call_, "bits");
    }
    each_(given_);
    constexpr std::size_t most_doubts = 4;
    if (given_.trust != Trust::whole && told_.size() < most_doubts &&
        told_.insert(given_.doubt).second)
      call_.note(Severity::warning, line_prefix(line) + given_.doubt);
  }

  /// `start` is what has been read of the input already.
  FrameCount take_lines(std::string_view start, std::istream& input) {
    FrameCount count;
    LineCutter cutter([&](std::uint64_t line, std::string_view text) {
      if (call_.stopped()) return;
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
  std::set<std::string> told_;
  bool told_of_bits_ = false;
};

FrameCount take_file(const Call& call, const Model& model, const FrameHandler& handler) {
  std::optional<GivenFrame> raw;
  FrameCount count;
  call.catch_stop();
  call.read_file([&](std::istream& input) {
    std::string start(max_length / 8 + 1, '\0');
    start.resize(input.read(start.data(), std::ssize(start)).gcount());
    if (input.bad()) throw RunError("the file could not be read");
    count.stopped = call.stopped();
    if (count.stopped) return;
    const bool fits = std::ssize(start) <= max_length / 8;
    Bytes bytes(start.begin(), start.end());
    const FileLook look = look_of(start);
    if (look != FileLook::raw && !(fits && handler.is_meant_raw(bytes, look))) {
      call.note(Severity::info, "the file is text, and is read as frames, one to a line");
      count = TextFrames(call, model, handler).take_lines(start, input);
      return;
    }
    if (!fits) throw InputError(fmt::format("it is longer than the limit of {} bits", max_length));
    if (look == FileLook::hex_lines)
      call.note(
          Severity::warning,
          "the file looks like hex, but is read as raw bytes; lines of hex go to standard input");
    raw = GivenFrame{std::move(bytes)};
  });
  if (!raw) return count;
  handler.each(*raw);
  tell_of_other_form(call, "raw");
  return count;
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
        choice("--as", "hex|bits|raw", "How frames are printed (default: hex)")}});
}

std::int64_t read_frame_length(const Call& call, const Model& model) {
  const Sizes given = read_sizes(call);
  if (given.check_bits && *given.check_bits != model.width()) {
    throw InputError(fmt::format("`--n` less `--k` is {}, but the model has {} check bits",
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

FrameCount for_each_frame(const Call& call, const Model& model, const FrameHandler& handler) {
  call.allow_only_one_of({"--hex", "--bits", "FILE"});
  if (std::vector<Bytes>* held = call.client().frames()) {
    for_each_held(call, *held, handler.each);
  } else if (call.has("--hex")) {
    TextFrames(call, model, handler).take(0, call.text("--hex"));
  } else if (call.has("--bits")) {
    GivenFrame given;
    read_frame_bits(call.typed_bits(), model, given);
    handler.each(given);
    tell_of_other_form(call, "bits");
  } else if (call.has("FILE")) {
    return take_file(call, model, handler);
  } else {
    if (call.client().input_is_terminal())
      call.note(Severity::info, "reading frames from the terminal, as hex, one to a line");
    call.catch_stop();
    return TextFrames(call, model, handler).take_lines({}, call.input());
  }
  return {};
}

LengthWatch::LengthWatch(const Call& call, const Model& model) : call_(call) {
  if (read_frame_length(call, model) != 0) return;
  expected_ = protocol_lengths(model);
  // A check value that is kept apart has no parity bit after it.
  if (model.parity_bit && call.has("--check")) expected_ = {model.length - 1};
}

void LengthWatch::see(std::int64_t length, bool is_clean) {
  if (expected_.empty() || std::ranges::count(expected_, length) > 0) return;
  if (is_clean && mentioned_) return;
  call_.note(is_clean ? Severity::info : Severity::warning,
             fmt::format("this protocol's frames have {} bits, but one of {} was taken whole, as a "
                         "plain CRC; `--n` sets the length",
                         fmt::join(expected_, " or "), length));
  mentioned_ = true;
  if (!is_clean) expected_.clear();
}

FrameWriter frame_writer_for(const Call& call, const Model& model) {
  const std::string form = call.text("--as");
  if (form == "raw" && call.format() != Format::text)
    throw InputError("`--as = raw` is plain bytes, and has no `--format`");
  return {call.output(), model, call.format(),
          form == "raw"    ? Spelling::raw
          : form == "bits" ? Spelling::bits
                           : Spelling::hex};
}

}  // namespace burstcode::commands
