// The kinds of exported source, each a template under templates/ and the values that fill it.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "burstcode/export.h"
#include "tools/codec/export/test_vectors.h"

namespace burstcode {

using Values = std::map<std::string, std::string, std::less<>>;

/// Replaces each «KEY». The marks are outside ASCII, since Verilog has a use for every other sign.
std::string filled(std::string_view text, const Values& values);

/// What a model changes in a codeword. At a fixed length, its initial value and final XOR together
/// just add a constant to the check bits.
struct Framing {
  Polynomial offset = 0;
  bool reflect = false;
  std::string text = "plain codewords";
};

struct Export {
  Code code;
  std::vector<TestVector> vectors;  ///< Their check bits are those of plain codewords.
  Framing framing;
  Values values;  ///< Those that every template has.
};

std::string c_source(Export job, const Model& model);
std::string serial_verilog(Export job, bool test_bench);
std::string bus_verilog(Export job, int bus, bool test_bench);
std::string axi_verilog(const Code& code, const Model& model, const ExportOptions& options,
                        Values values);

/// The values `tail` and `head`, which solve the syndrome in `wire` for a wrapping burst.
void add_wrap_solver(const Code& code, const char* wire, Values& values);

/// "32'h1, 7'h2, 3, 7'h4, 1": seed, check bits, error start, error and status.
std::string verilog_fields(const Code& code, const TestVector& vector, Polynomial offset);

}  // namespace burstcode
