// `frame`: adds a model's check bits to data.
#include <fmt/format.h>

#include "burstcode/errors.h"
#include "cli/commands/shared/frames.h"
#include "cli/commands/shared/polynomial.h"
#include "cli/commands/shared/sizes.h"
#include "tools/codec/frames/wire.h"

namespace burstcode::commands {
namespace {

Ending run_frame(Call& call) {
  const Model model = read_named_model(call, "MODEL", {.changes_data = true});
  const Framer framer(model);
  const std::int64_t length = read_frame_length(call, model);
  const LengthGuard lengths(call, model);
  const auto add_check = [&](const GivenFrame& given, FrameWriter& writer) {
    const std::int64_t data_bits = Wire{model, length}.data_bits();
    if (length != 0 && given.bits != 0 && given.bits != data_bits)
      throw InputError(
          fmt::format("{} bits were given, but the data has {}", given.bits, data_bits));
    const Frame frame = framer.frame(
        given.bytes, length != 0 || given.bits == 0 ? length : length_for(model, given.bits));
    lengths.require(frame.length);
    writer.add(given.line, frame);
  };
  return for_each_frame(call, model, {.each = add_check, .is_clean = nullptr})
      .early_ending()
      .value_or(Ending{});
}

}  // namespace

Command frame_command() {
  return {
      .name = "frame",
      .summary = "Add a model's check bits to data",
      .options = join({frame_options(), block_options(), model_part_options(), {report_format}}),
      .examples = {"frame CRC-16/MODBUS --hex 070300100002",
                   "frame 0x1021 --width 16 --init 0xFFFF --hex A1A1A1FE --format json"},
      .run = run_frame};
}

}  // namespace burstcode::commands
