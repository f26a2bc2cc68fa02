#include "tools/channel/receiver.h"

#include <algorithm>

namespace burstcode {

Receiver::Receiver(const Code& code) : code_(code) {
  if (code.cell.burst == 0) {
    validate(Code{code.generator, {code.cell.length, 1, code.cell.wrap}});
    divider_.emplace(code.generator);
  } else {
    codec_.emplace(code);
  }
  word_.resize((code.cell.length + 7) / 8);
}

Receiver::Outcome Receiver::receive(BlockErrors errors) {
  // The codec has proved that it corrects these, and most blocks with errors have no others.
  if (is_corrected(errors, code_.cell)) return corrected;
  std::ranges::fill(word_, 0);
  for (const std::int64_t place : errors) flip_bit(word_.data(), place);
  if (codec_) return codec_->decode(word_).status == WordStatus::uncorrectable ? detected : silent;
  return divider_->check_bits(word_.data(), 0, code_.cell.length) != 0 ? detected : silent;
}

Replay Receiver::replay(const Trace& trace, const OnFraction& on_fraction) {
  const std::int64_t length = code_.cell.length;
  std::int64_t counts[3] = {};
  std::int64_t errors_done = 0;
  std::int64_t unreported_bits = 0;
  const std::int64_t blocks = whole_blocks(trace, length);
  for_each_hit_block(trace, length, [&](BlockErrors errors) {
    ++counts[receive(errors)];
    errors_done += std::ssize(errors);
    if (!on_fraction || (unreported_bits += length) < max_length) return;
    unreported_bits = 0;
    on_fraction(static_cast<double>(errors_done) / static_cast<double>(trace.errors()));
  });
  const std::int64_t clean = blocks - counts[corrected] - counts[detected] - counts[silent];
  return {blocks, clean, counts[corrected], counts[detected], counts[silent]};
}

Replay replay(const Trace& trace, const Code& code, const OnFraction& on_fraction) {
  return Receiver(code).replay(trace, on_fraction);
}

}  // namespace burstcode
