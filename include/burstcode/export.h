// A code's encoder and decoder as source text, for firmware and for FPGAs.
#pragma once

#include <optional>
#include <string>

#include "burstcode/code.h"
#include "burstcode/model.h"

namespace burstcode {

enum class Language { c, verilog };

inline constexpr int max_export_vectors = 10'000;
inline constexpr int max_bus_bits = 128;
inline constexpr int max_axi_bytes = 64;

struct ExportOptions {
  Language language = Language::c;
  std::string name = "burst";  ///< The prefix of every identifier.
  bool test_bench = false;     ///< For Verilog. The C always has its self-test, behind a macro.
  int vectors = 16;
  int bus = 0;  ///< For Verilog with blocks of one length: the bits a clock.

  /// Gives the initial value, final XOR and reflection. Its check bits must come last, and except
  /// with `axi` in order.
  std::optional<Model> model;

  /// For Verilog on AXI4-Stream, with frames of any length up to the code's: the bytes a clock.
  int axi = 0;
};

/// Throws InputError for a bad name, or a code that Codec refuses.
std::string export_source(const Code& code, const ExportOptions& options = {});

}  // namespace burstcode
