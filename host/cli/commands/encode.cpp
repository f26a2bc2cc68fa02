// `encode`: a stream, or one word.
#include "burstcode/errors.h"
#include "cli/commands/all.h"
#include "cli/commands/shared/polynomial.h"
#include "cli/commands/shared/words.h"
#include "tools/codec/stream_format.h"

namespace burstcode::commands {
namespace {

Ending run_encode(Call& call) {
  if (call.has("--bits")) {
    const Codec codec = read_word_codec(call);
    Bytes word(codec.word_bytes());
    codec.encode(read_word(call, codec.code().data_bits(), "message"), word);
    add_model_offset(call, codec.code(), word);
    const WordReport report = word_report(call, codec.code(), word, std::nullopt);
    print_word(call, report, report.word);
    return {};
  }
  require_stream_options(call);
  if (call.client().output_is_terminal()) {
    throw InputError("a stream is binary: send the output to a file or a pipe, or use `--bits`");
  }
  const std::atomic<bool>* stop = call.catch_stop();
  std::istream& input = call.input();
  const EncodedStream stream =
      encode_until_stopped(Codec(read_code(call)), input, call.output(), stop);
  if (stream.whole) return {};
  if (stream.data_bytes > 0)
    call.note(Severity::warning,
              "stopped; the stream ends with its last whole block, and has no trailer");
  return stopped_ending(stream.data_bytes > 0);
}

}  // namespace

Command encode_command() {
  return {.name = "encode",
          .summary = "Encode standard input, or one word",
          .options = codec_options(),
          .examples = {"encode 0x5B9 --n 26 --burst 5 --bits 0100101001001101",
                       "encode 0x100002101 --n 2112 --burst 13 < codes.csv > coded"},
          .run = run_encode,
          .streams_bytes = true};
}

}  // namespace burstcode::commands
