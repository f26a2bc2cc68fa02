// Words, streams and exports, with the warnings that go with them.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "burstcode/errors.h"
#include "burstcode/request.h"
#include "codec/bits.h"
#include "codec/frames/wire.h"
#include "standards/names.h"
#include "system/text.h"

namespace burstcode {
namespace {

using Bytes = std::vector<std::uint8_t>;

Bytes packed_bits(const Request& call, std::size_t count, const char* role) {
  if (call.has("--stream-format"))
    throw InputError("--stream-format is for a stream, not for --bits");
  std::string bits = call.typed_bits();
  if (call.has("--lowest-first")) std::ranges::reverse(bits);
  if (bits.size() != count)
    throw InputError(
        fmt::format("--bits must be a {} of {} bits, not {}", role, count, bits.size()));
  Bytes bytes((count + 7) / 8);
  for (std::size_t at = 0; at < count; ++at)
    write_bits(bytes.data(), at, 1, bits[at] == '1' ? 1 : 0);
  return bytes;
}

WordReport report_of(const Request& call, const Code& code, const Bytes& word,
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

/// Whether POLY is a name whose real frames are not plain codewords.
bool names_other_frames(const Request& call) {
  const Name* name = find_name(trimmed(call.text("POLY")));
  if (name == nullptr) return false;
  if (name->model != nullptr && !name->shared) return !name->model->model.plain();
  return std::ranges::any_of(models_of(name->generator),
                             [](const KnownModel* known) { return !known->model.plain(); });
}

Codec codec_of(const Request& call) {
  Codec codec(call.code());
  if (names_other_frames(call)) {
    call.note(Severity::warning,
              fmt::format("these are plain codewords, and real {} frames are not; for those, "
                          "use burstcode frame and burstcode repair",
                          trimmed(call.text("POLY"))));
  }
  return codec;
}

/// For these names, the functions on whole words and the bit-serial modules have plain codewords,
/// which programs rely on.
bool keeps_plain_words(const Request& call) {
  const std::array<std::string_view, 12> names = {"rds",      "gsm",   "dab+",   "ieee802374",
                                                  "wd32",     "wd56",  "darc",   "crc16ccitt",
                                                  "crc16ibm", "crc32", "crc32c", "crc64ecma"};
  return !call.has_model_options() &&
         std::ranges::count(names, simplified(call.text("POLY"), "+")) > 0;
}

std::string outcome_of(const Decoding& decoding) {
  if (decoding.status != WordStatus::corrected) return name_of(decoding.status);
  return fmt::format("corrected at x^{{{}}}", fmt::join(decoding.exponents, ", "));
}

}  // namespace

WordReport Request::encode_word() const {
  const Codec codec = codec_of(*this);
  Bytes word(codec.word_bytes());
  codec.encode(packed_bits(*this, codec.code().data_bits(), "message"), word);
  return report_of(*this, codec.code(), word, std::nullopt);
}

WordReport Request::decode_word() const {
  const Codec codec = codec_of(*this);
  Bytes word = packed_bits(*this, codec.code().cell.length, "word");
  const Decoding decoding = codec.decode(word);
  note(decoding.status == WordStatus::uncorrectable ? Severity::warning : Severity::info,
       outcome_of(decoding));
  return report_of(*this, codec.code(), word, decoding);
}

void Request::encode(std::istream& input, std::ostream& output) const {
  const Codec codec = codec_of(*this);
  encode_stream(codec, input, output, number("--stream-format", {1, stream_format}, stream_format));
}

StreamReport Request::decode(std::istream& input, std::ostream& output) const {
  const Codec codec = codec_of(*this);
  int warnings_left = 10;
  StreamReport report = decode_stream(
      codec, input, output,
      [&](std::uint64_t block, const Decoding& decoding) {
        const bool warn = decoding.status == WordStatus::uncorrectable && warnings_left > 0;
        if (warn) --warnings_left;
        if (!warn && !has("--verbose")) return;
        note(warn ? Severity::warning : Severity::detail,
             fmt::format("block {}: {}", block, outcome_of(decoding)));
      },
      number("--stream-format", {1, stream_format}));
  output.flush();
  if (report.end == StreamEnd::foreign) throw InputError(report.problem);
  if (report.format == 1 && report.end == StreamEnd::whole) {
    note(Severity::warning,
         "this stream has format 1, with no checksum, so its data cannot be checked");
  }
  note(report.uncorrectable > 0 ? Severity::warning : Severity::info,
       fmt::format("{} blocks, {} corrected, {} uncorrectable", report.blocks, report.corrected,
                   report.uncorrectable));
  return report;
}

std::string Request::exported() const {
  ExportOptions options;
  options.language = choice("--lang", "c|verilog") == "c" ? Language::c : Language::verilog;
  options.name = text("--name", options.name);
  options.test_bench = has("--testbench");
  options.vectors = number("--vectors", {1, max_export_vectors}, options.vectors);
  options.bus = number("--bus", {1, max_bus_bits});
  const Code asked = code();
  const Model model = model_of_polynomial();
  options.plain_words = options.bus == 0 && keeps_plain_words(*this);
  if (!options.plain_words || is_straight(model)) options.model = model;
  std::string source = export_source(asked, options);
  const Name* name = find_name(trimmed(text("POLY")));
  if (options.plain_words && names_other_frames(*this)) {
    const bool bytes_differ = options.language == Language::c && options.model && !model.plain();
    note(Severity::warning,
         fmt::format("for this name, the encoder and decoder have plain codewords, not real "
                     "frames{}. --init, --xorout, "
                     "--reflect or a model's full name changes that",
                     bytes_differ ? "; the byte interface has " + describe(model) : ""));
  } else if (name != nullptr && (name->shared || name->model == nullptr) &&
             names_other_frames(*this)) {
    note(Severity::warning,
         "this name has several kinds of frame; it was taken as " + describe(model));
  }
  return source;
}

}  // namespace burstcode
