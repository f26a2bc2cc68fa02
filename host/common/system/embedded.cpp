// The assembler reads the files. CMakeLists.txt sets the two folders, and lists the files as this
// one's dependencies.
#include "common/system/embedded.h"

#define BURSTCODE_EMBED(symbol, path)                                            \
  asm(".pushsection .rodata\n.global " #symbol "\n.hidden " #symbol "\n" #symbol \
      ":\n.incbin \"" path "\"\n.byte 0\n.popsection")

#define BURSTCODE_TEMPLATES BURSTCODE_SOURCE_DIR "/host/tools/codec/export/templates"

BURSTCODE_EMBED(burstcode_catalogue, BURSTCODE_GENERATED_DIR "/catalogue.csv");
BURSTCODE_EMBED(burstcode_longest_catalogue, BURSTCODE_SOURCE_DIR "/data/catalogue/longest.csv");
BURSTCODE_EMBED(burstcode_distance_catalogue, BURSTCODE_SOURCE_DIR "/data/catalogue/distance.csv");
BURSTCODE_EMBED(burstcode_crc_catalogue, BURSTCODE_SOURCE_DIR "/data/crc/catalogue.csv");
BURSTCODE_EMBED(burstcode_c_template, BURSTCODE_TEMPLATES "/codec.c.in");
BURSTCODE_EMBED(burstcode_verilog_template, BURSTCODE_TEMPLATES "/codec.v.in");
BURSTCODE_EMBED(burstcode_bench_template, BURSTCODE_TEMPLATES "/bench.v.in");
BURSTCODE_EMBED(burstcode_bus_template, BURSTCODE_TEMPLATES "/bus.v.in");
BURSTCODE_EMBED(burstcode_bus_bench_template, BURSTCODE_TEMPLATES "/bus_bench.v.in");
BURSTCODE_EMBED(burstcode_axi_template, BURSTCODE_TEMPLATES "/axi.v.in");
BURSTCODE_EMBED(burstcode_axi_ending_template, BURSTCODE_TEMPLATES "/axi_ending.v.in");
BURSTCODE_EMBED(burstcode_axi_bench_template, BURSTCODE_TEMPLATES "/axi_bench.v.in");
