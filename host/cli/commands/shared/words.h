// What `encode` and `decode` share: their code, and words that are typed as bits.
#pragma once

#include "burstcode/report.h"
#include "cli/commands/shared/call.h"

namespace burstcode::commands {

/// The polynomial, the block, the burst and wrap, and a word.
Options codec_options();

/// For one word. It refuses a name whose real frames are not plain codewords.
Codec read_word_codec(const Call& call);

/// If POLY is a model line, this turns a codeword into that model's frame, and back.
void add_model_offset(const Call& call, const Code& code, Bytes& word);

/// --bits, packed into bytes. It must have `count` bits, and `role` says what they are.
Bytes read_word(const Call& call, std::size_t count, const char* role);

WordReport word_report(const Call& call, const Code& code, const Bytes& word,
                       std::optional<Decoding> decoding);

/// As text, it prints `bits` alone.
void print_word(const Call& call, const WordReport& report, const std::string& bits);

/// Refuses the options that are only for a word.
void require_stream_options(const Call& call);

}  // namespace burstcode::commands
