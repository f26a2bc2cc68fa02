// A code's encoder and decoder as source text, for firmware and for FPGAs.
#pragma once

#include <string>

#include "burstcode/code.h"

namespace burstcode {

enum class Language { c, verilog };

inline constexpr int max_export_vectors = 10'000;

struct ExportOptions {
  Language language = Language::c;
  std::string name = "burst";  ///< The prefix of every identifier.
  bool test_bench = false;     ///< For Verilog. The C always has its self-test, behind a macro.
  int vectors = 16;
};

/// Throws InputError for a bad name, or a code that Codec refuses.
std::string export_source(const Code& code, const ExportOptions& options = {});

}  // namespace burstcode
