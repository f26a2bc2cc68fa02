// Packs and unpacks the bits of a word.
#include "commands/shared/words.h"

#include <fmt/format.h>

#include <algorithm>

#include "burstcode/errors.h"
#include "codec/bits.h"
#include "commands/shared/polynomial.h"
#include "commands/shared/sizes.h"
#include "formats/write/json.h"
#include "system/text.h"

namespace burstcode {

void write_data(std::ostream& out, const WordReport& report, Format format) {
  Json object = {{"word", report.word}, {"message", report.message}};
  if (report.decoding)
    object.update(
        {{"status", name_of(report.decoding->status)}, {"exponents", report.decoding->exponents}});
  write(out, format, object, Json::array({object}), {"word", "message", "status", "exponents"});
}

namespace commands {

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
    call.note(Severity::warning,
              fmt::format(
                  "these are plain codewords, and real {} frames are not; for those, use {} and {}",
                  trimmed(call.text("POLY")), command_name("frame"), command_name("repair")));
  }
  return codec;
}

Bytes read_word(const Call& call, std::size_t count, const char* role) {
  if (call.has("--stream-format"))
    throw InputError(argument("--stream-format") + " is for a stream, not for " +
                     argument("--bits"));
  std::string bits = call.typed_bits();
  if (call.has("--lowest-first")) std::ranges::reverse(bits);
  if (bits.size() != count) {
    throw InputError(fmt::format("{} must be a {} of {} bits, not {}", argument("--bits"), role,
                                 count, bits.size()));
  }
  Bytes bytes((count + 7) / 8);
  for (std::size_t at = 0; at < count; ++at)
    write_bits(bytes.data(), at, 1, bits[at] == '1' ? 1 : 0);
  return bytes;
}

WordReport word_report(const Call& call, const Code& code, const Bytes& word,
                       std::optional<Decoding> decoding) {
  std::string bits;
  for (std::int64_t at = 0; at < code.cell.length; ++at)
    bits += read_bits(word.data(), at, 1) != 0 ? '1' : '0';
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
  throw InputError(
      fmt::format("{} needs {}; a stream is plain bytes", argument(misplaced), argument("--bits")));
}

}  // namespace commands
}  // namespace burstcode
