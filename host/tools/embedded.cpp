// The known CRC models, and the templates of C and Verilog.
#include "common/system/embedded.h"

#define BURSTCODE_TEMPLATES BURSTCODE_SOURCE_DIR "/host/tools/codec/export/templates"

BURSTCODE_EMBED(burstcode_crc_catalogue, BURSTCODE_SOURCE_DIR "/data/crc/catalogue.csv");
BURSTCODE_EMBED(burstcode_c_template, BURSTCODE_TEMPLATES "/codec.c.in");
BURSTCODE_EMBED(burstcode_verilog_template, BURSTCODE_TEMPLATES "/codec.v.in");
BURSTCODE_EMBED(burstcode_bench_template, BURSTCODE_TEMPLATES "/bench.v.in");
BURSTCODE_EMBED(burstcode_bus_template, BURSTCODE_TEMPLATES "/bus.v.in");
BURSTCODE_EMBED(burstcode_bus_bench_template, BURSTCODE_TEMPLATES "/bus_bench.v.in");
BURSTCODE_EMBED(burstcode_axi_template, BURSTCODE_TEMPLATES "/axi.v.in");
BURSTCODE_EMBED(burstcode_axi_ending_template, BURSTCODE_TEMPLATES "/axi_ending.v.in");
BURSTCODE_EMBED(burstcode_axi_bench_template, BURSTCODE_TEMPLATES "/axi_bench.v.in");
