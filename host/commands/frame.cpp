// `frame`: adds a model's check bits to data.
#include <fmt/format.h>

#include "burstcode/errors.h"
#include "commands/shared/frames.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/sizes.h"

namespace burstcode::commands {
namespace {

Ending run_frame(Call& call) {
  const Model model = read_named_model(call, "MODEL");
  const Framer framer(model);
  const std::int64_t length = read_frame_length(call, model);
  FrameWriter writer = frame_writer_for(call, model);
  const std::uint64_t bad_lines = for_each_frame(call, model, [&](const GivenFrame& given) {
    const std::int64_t typed = given.bits == 0 ? length : given.bits + model.width();
    if (length != 0 && typed != length) {
      throw InputError(fmt::format("{} has {} bits, but the data has {}", argument("--bits"),
                                   given.bits, length - model.width()));
    }
    writer.add(given.line, framer.frame(given.bytes, typed));
  });
  return {.status = bad_lines > 0 ? Ending::bad_input : Ending::done, .whole = bad_lines == 0};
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
