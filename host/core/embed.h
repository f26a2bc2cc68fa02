// Compiles a file into the library, as text.
#pragma once

/// Defines `const char symbol[]`, ended by a zero byte. CMakeLists.txt sets BURSTCODE_EMBED_DIR
/// for the source file, and lists the embedded one as its dependency.
#define BURSTCODE_EMBED(symbol, path)                                            \
  asm(".pushsection .rodata\n.global " #symbol "\n.hidden " #symbol "\n" #symbol \
      ":\n.incbin \"" BURSTCODE_EMBED_DIR "/" path "\"\n.byte 0\n.popsection");  \
  extern "C" const char symbol[]  // NOLINT(bugprone-macro-parentheses): a name, not a value
