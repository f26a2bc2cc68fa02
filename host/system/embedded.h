// The files that are compiled into the library, each as text that ends with a zero byte.
#pragma once

extern "C" {
extern const char burstcode_catalogue[];
extern const char burstcode_longest_catalogue[];
extern const char burstcode_crc_catalogue[];
extern const char burstcode_c_template[];
extern const char burstcode_verilog_template[];
extern const char burstcode_bench_template[];
extern const char burstcode_bus_template[];
extern const char burstcode_bus_bench_template[];
extern const char burstcode_axi_template[];
extern const char burstcode_axi_ending_template[];
extern const char burstcode_axi_bench_template[];
}
