// Reports for programs: JSON, or CSV with a row for each item of the report's main list.
#pragma once

#include <optional>
#include <ostream>
#include <string>
#include <vector>

#include "burstcode/analysis.h"
#include "burstcode/code_file.h"
#include "burstcode/codec.h"
#include "burstcode/machine.h"
#include "burstcode/output.h"

namespace burstcode {

struct VerifyReport {
  CodeFile file;
  Verification verification;
  bool optimal = false;
};

struct BenchReport {
  Machine machine;
  Throughput throughput;
};

/// One word through the encoder, or through the decoder.
struct WordReport {
  std::string word;
  std::string message;
  std::optional<Decoding> decoding;
};

const char* name_of(WordStatus status);

void write_data(std::ostream& out, const CheckReport& report, Format format);
void write_data(std::ostream& out, const Profile& profile, Format format);
void write_data(std::ostream& out, const VerifyReport& report, Format format);
void write_data(std::ostream& out, const Machine& machine, Format format);
void write_data(std::ostream& out, const std::vector<Trial>& self_test, Format format);
void write_data(std::ostream& out, const BenchReport& report, Format format);
void write_data(std::ostream& out, const WordReport& report, Format format);

}  // namespace burstcode
