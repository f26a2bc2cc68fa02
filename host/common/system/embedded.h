// The files that are compiled into the library, each as text that ends with a zero byte.
#pragma once

extern "C" const char burstcode_catalogue[], burstcode_longest_catalogue[],
    burstcode_distance_catalogue[], burstcode_crc_catalogue[], burstcode_c_template[],
    burstcode_verilog_template[], burstcode_bench_template[], burstcode_bus_template[],
    burstcode_bus_bench_template[], burstcode_axi_template[], burstcode_axi_ending_template[],
    burstcode_axi_bench_template[];
