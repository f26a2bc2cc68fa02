// Reads and prints one word.
#include "cli/commands/shared/words.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "cli/commands/shared/polynomial.h"
#include "cli/commands/shared/sizes.h"
#include "common/system/text.h"
#include "formats/read/model_line.h"
#include "tools/codec/bits.h"
#include "tools/codec/frames/wire.h"

namespace burstcode::commands {

Options codec_options() {
  return join(
      {polynomial_options(),
       block_options(),
       {required(burst_option),
        wrap_option,
        {"--bits", "BITS", "One word of 0s and 1s, in place of standard input"},
        flag("--lowest-first", "With --bits, words have their lowest power first, as in textbooks"),
        report_format}});
}

Codec read_word_codec(const Call& call) {
  const Code code = read_code(call);
  const Name* name = name_in(call.text("POLY"));
  if (name == nullptr) return Codec(code);
  const KnownModel* known = name->model;
  if (known != nullptr && known->model.plain() && !has_mode_s_overlays(known->model) &&
      !Wire{known->model, code.cell.length}.has_parity() && !is_early_can_fd(*name))
    return Codec(code);
  throw InputError(
      fmt::format("the frames of {} are not plain codewords, so use `frame()` and `repair()`. For "
                  "plain codewords, write {} with `--width = {}`",
                  name->text, to_hex(code.generator), code.check_bits()));
}

void add_model_offset(const Call& call, const Code& code, Bytes& word) {
  const std::optional<Model> model = read_model_line(call.text("POLY"));
  if (!model) return;
  if (!is_straight(*model))
    throw InputError("this model sends its check bits out of order; use `frame()` and `repair()`");
  const Polynomial offset = check_offset(*model, code.data_bits());
  for (int term = 0; term < code.check_bits(); ++term) {
    if (((offset >> term) & 1) != 0) flip_bit(word.data(), code.cell.length - 1 - term);
  }
}

Bytes read_word(const Call& call, std::size_t count, const char* role) {
  if (call.has("--stream-format"))
    throw InputError("`--stream-format` is for a stream, not for `--bits`");
  std::string bits = call.typed_bits();
  if (call.has("--lowest-first")) std::ranges::reverse(bits);
  if (bits.size() != count) {
    throw InputError(
        fmt::format("`--bits` must be a {} of {} bits, not {}", role, count, bits.size()));
  }
  return packed_bits(bits);
}

WordReport word_report(const Call& call, const Code& code, const Bytes& word,
                       std::optional<Decoding> decoding) {
  const std::string bits = unpacked_bits(word, code.cell.length);
  WordReport report{bits, bits.substr(0, code.data_bits()), std::move(decoding)};
  if (call.has("--lowest-first")) {
    std::ranges::reverse(report.word);
    std::ranges::reverse(report.message);
  }
  return report;
}

void print_word(const Call& call, const WordReport& report, const std::string& bits) {
  if (call.format() != Format::text) return write_data(call.output(), report, call.format());
  call.output() << bits << '\n';
}

void require_stream_options(const Call& call) {
  const char* misplaced = call.format() != Format::text ? "--format"
                          : call.has("--codeword")      ? "--codeword"
                          : call.has("--lowest-first")  ? "--lowest-first"
                                                        : nullptr;
  if (misplaced == nullptr) return;
  throw InputError(fmt::format("{} needs `--bits`; a stream is plain bytes", marked(misplaced)));
}

}  // namespace burstcode::commands
