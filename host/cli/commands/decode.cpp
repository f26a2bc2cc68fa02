// `decode`: corrects the bursts in a stream, or in one word.
#include <fmt/format.h>

#include "burstcode/errors.h"
#include "cli/commands/all.h"
#include "cli/commands/shared/polynomial.h"
#include "cli/commands/shared/words.h"
#include "formats/write/reports.h"

namespace burstcode::commands {
namespace {

WordReport decode_word(const Call& call) {
  const Codec codec = read_word_codec(call);
  Bytes word = read_word(call, codec.code().cell.length, "word");
  add_model_offset(call, codec.code(), word);
  const Decoding decoding = codec.decode(word);
  add_model_offset(call, codec.code(), word);
  call.note(decoding.status == WordStatus::uncorrectable ? Severity::warning : Severity::info,
            describe(decoding));
  return word_report(call, codec.code(), word, decoding);
}

StreamReport decode_bytes(const Call& call, std::istream& input, std::ostream& output) {
  const Codec codec(read_code(call, 1, {.is_confirmed_later = true}));
  // Under a wrong code nearly every block fails, so these wait until the stream has been judged.
  constexpr std::size_t most_warnings = 10;
  std::vector<std::uint64_t> lost_blocks;
  StreamReport report = decode_stream(
      codec, input, output,
      [&](std::uint64_t block, const Decoding& decoding) {
        if (decoding.status == WordStatus::uncorrectable && lost_blocks.size() < most_warnings) {
          lost_blocks.push_back(block);
        } else if (call.has("--verbose")) {
          call.note(Severity::detail, fmt::format("block {}: {}", block, describe(decoding)));
        }
      },
      call.number("--stream-format", {1, stream_format}));
  output.flush();
  report.problem = call.spell(report.problem);
  if (report.end == StreamEnd::foreign) throw InputError(report.problem);
  if (report.end != StreamEnd::whole && report.blocks > most_warnings &&
      2 * report.uncorrectable > report.blocks) {
    call.note(Severity::warning,
              "most blocks are uncorrectable, so the length or the generator is probably not the "
              "stream's");
  } else {
    for (const std::uint64_t block : lost_blocks)
      call.note(Severity::warning, fmt::format("block {}: uncorrectable", block));
  }
  if (report.format == 1 && report.end == StreamEnd::whole) {
    call.note(Severity::warning,
              "this stream has format 1, with no checksum, so its data cannot be checked");
  }
  call.note(report.uncorrectable > 0 ? Severity::warning : Severity::info,
            fmt::format("{} blocks, {} corrected, {} uncorrectable", report.blocks,
                        report.corrected, report.uncorrectable));
  return report;
}

Ending run_decode(Call& call) {
  if (call.has("--bits")) {
    const WordReport report = decode_word(call);
    print_word(call, report, call.has("--codeword") ? report.word : report.message);
    if (!report.decoding || report.decoding->status != WordStatus::uncorrectable) return {};
    // JSON and CSV say that the word is damaged, but bare bits would pass for good ones.
    return {.status = Ending::no, .whole = call.format() != Format::text};
  }
  require_stream_options(call);
  call.catch_stop();
  const StreamReport report = decode_bytes(call, call.input(), call.output());
  call.client().on_stream_end(report);
  if (report.end == StreamEnd::whole && report.uncorrectable == 0) return {};
  if (report.end != StreamEnd::whole && call.stopped()) {
    if (report.blocks > 0)
      call.note(Severity::warning,
                "stopped before the stream's end, so no checksum confirms this data");
    return stopped_ending(report.blocks > 0);
  }
  if (report.end != StreamEnd::whole) call.error(report.problem);
  const bool misshapen = report.end == StreamEnd::truncated || report.end == StreamEnd::malformed;
  return {.status = misshapen ? Ending::bad_input : Ending::no, .whole = false};
}

}  // namespace

Command decode_command() {
  return {.name = "decode",
          .summary = "Decode standard input, or one word, and correct its bursts",
          .options = join({codec_options(),
                           {flag("--codeword", "With --bits, print the check bits too"),
                            choice("--stream-format", "1|2",
                                   "Read only this format (default: whichever the stream has)")}}),
          .examples = {"decode 0x5B9 --n 26 --burst 5 --bits 01001010010011011001010110",
                       "decode 0x100002101 --n 2112 --burst 13 < coded"},
          .run = run_decode,
          .streams_bytes = true};
}

}  // namespace burstcode::commands
