// Compiles a file into the library, as text that ends with a zero byte. The assembler reads it, so
// the build cannot see that dependency by itself, and host/CMakeLists.txt lists it.
#pragma once

#define BURSTCODE_EMBED(symbol, path)                                            \
  asm(".pushsection .rodata\n.global " #symbol "\n.hidden " #symbol "\n" #symbol \
      ":\n.incbin \"" path "\"\n.byte 0\n.popsection")

// The searcher's.
extern "C" const char burstcode_catalogue[], burstcode_longest_catalogue[],
    burstcode_distance_catalogue[];

// The tools'.
extern "C" const char burstcode_crc_catalogue[], burstcode_c_template[],
    burstcode_verilog_template[], burstcode_bench_template[], burstcode_bus_template[],
    burstcode_bus_bench_template[], burstcode_axi_template[], burstcode_axi_ending_template[],
    burstcode_axi_bench_template[];
