// Reads and prints one word.
#include "commands/shared/words.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "codec/bits.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/sizes.h"
#include "system/text.h"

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

Codec read_codec(const Call& call) {
  Codec codec(read_code(call));
  if (names_other_frames(call)) {
    call.note(Severity::warning, fmt::format("these are plain codewords, and real {} frames are "
                                             "not; for those, use `frame()` and `repair()`",
                                             trimmed(call.text("POLY"))));
  }
  return codec;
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
