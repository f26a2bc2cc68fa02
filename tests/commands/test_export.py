"""The exported C and Verilog."""

import shutil
import unittest

from support import CommandTest

CODES = [
    "x^2+x+1 --n 3 --burst 1",
    "0x1F --n 5 --burst 2 --wrap 2",
    "0x93 --n 27 --burst 3 --wrap 2",
    "0x947 --n 32 --burst 5 --wrap 4",
    "0x9322CF --n 110 --k 87 --burst 10 --wrap 10",
    "CRC-32 --n 256 --burst 9 --wrap 7",
    "CRC-64/ECMA-182 --n 129 --burst 20 --wrap 20",
    "DARC --n 272 --burst 40 --wrap 3",
    "0xD3A5F1C97B2E48D6A1F3C5E7092B4D6F --n 200 --k 73 --burst 55 --wrap 50",
]
C_WARNINGS = ["-pedantic", "-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-Werror"]
C_FLAGS = ["-std=c99", *C_WARNINGS, "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]
MODELS = [
    "CRC-16/MODBUS --n 64 --burst 2",
    "RDS-C --n 26 --burst 5",
    "CRC-82/DARC --n 141 --burst 9 --wrap 5",
]
BUSES = [
    "IEEE-802.3-74 --n 2112 --burst 11 --bus 66",
    "IEEE-802.3-74 --n 2112 --burst 11 --bus 32",
    "x^2+x+1 --n 3 --burst 1 --bus 3",
    "0x93 --n 27 --burst 3 --wrap 2 --bus 1",
    "0x947 --n 32 --burst 5 --wrap 4 --bus 16",
    "0x9322CF --n 110 --k 87 --burst 10 --wrap 10 --bus 5",
    "CRC-32 --n 256 --burst 9 --wrap 7 --bus 128",
    "RDS-C --n 26 --burst 5 --bus 26",
    "0xD3A5F1C97B2E48D6A1F3C5E7092B4D6F --n 200 --k 73 --burst 55 --wrap 50 --bus 40",
    "0x93 --n 27 --burst 3 --wrap 2 --bus 8",
    "0x947 --n 32 --burst 5 --wrap 4 --bus 31",
    "0x9322CF --n 110 --k 87 --burst 10 --wrap 10 --bus 128",
    "CRC-32 --n 256 --burst 9 --wrap 7 --bus 17",
]
AXI_BUSES = [
    "0x408D3B --n 4118 --burst 8 --axi 4",
    "CRC-32 --n 100B --burst 9 --axi 64",
    "CRC-8/LTE --n 16 --burst 2 --axi 1",
    "CRC-16/T10-DIF --check-order little --n 80 --burst 5 --axi 7",
    "0xD3A5F1C97B2E48D6A1F3C5E7092B4D6F --n 200 --k 73 --burst 55 --axi 2",
]

RESET_BENCH = """module bench;
  reg clock = 0, running = 0, draining = 0;
  wire ready, valid;
  burst_{module} tested ({ports});
  task tick;
    begin
      #1 if (!running && {{ready, valid}} !== 0) $fatal(1, "a handshake in a reset");
      if (^{{ready, valid}} === 1'bx) $fatal(1, "an unknown handshake");
      clock = 1;
      #1 clock = 0;
    end
  endtask
  initial begin
    repeat (4) begin
      tick;
      running = 1;
      repeat (200) tick;
      while (!valid) tick;
      running = 0;
      draining = !draining;
    end
    $display("PASS");
  end
endmodule
"""


class Exporting(CommandTest):
    def export(self, code, options, name, change=("", "")):
        source = self.run_line(f"export {code} {options}").stdout
        self.assertIn("without conditions", source)
        self.assertIn(change[0], source)
        (self.folder / name).write_text(source.replace(*change))

    def run_c(self, code, status=0, change=("", "")):
        self.export(code, "--lang c --name fec --vectors 400", "fec.c", change)
        self.execute(["cc", *C_FLAGS, "-DFEC_SELF_TEST", "fec.c", "-o", "fec"])
        return self.execute(["./fec"], status).stdout

    def simulate(self, code, vectors, status=0, change=("", "")):
        self.export(code, f"--lang verilog --testbench --vectors {vectors}", "bench.v", change)
        self.execute(["iverilog", "-g2012", "bench.v", "-o", "bench"])
        return self.execute(["vvp", "bench"], status).stdout


class Exports(Exporting):
    def test_c_gives_the_librarys_answers(self):
        for code in [
            *CODES,
            *MODELS,
            "0x100002101 --n 2112 --burst 13",
            "0x93 --n 27 --burst 3",
            "CRC-82/DARC --n 141 --burst 9",
        ]:
            self.assertIn("PASS: 400 of 400", self.run_c(code), code)

    def test_c_self_test_catches_faults(self):
        self.assertIn("FAIL", self.run_c(CODES[3], 1, ("bits - FEC_BURST;", "bits;")))
        self.assertIn("FAIL", self.run_c(MODELS[0], 1, ("bits - FEC_BURST;", "FEC_N - FEC_BURST;")))
        self.assertIn("FAIL", self.run_c(CODES[3], 1, ("- tail_width", "- 0 * tail_width")))

    def test_c_serves_as_a_header_and_reports_the_place(self):
        self.export(CODES[2], "--lang c", "burst.c")
        (self.folder / "main.c").write_text(
            """#define BURST_DECLARATIONS_ONLY
            #include "burst.c"
            int main(void) {
              uint8_t inside[BURST_WORD_BYTES] = {0, 0x50};
              uint8_t wrapping[BURST_WORD_BYTES] = {0x80, 0, 0, 0x20};
              long first = 0, second = 0;
              burst_decode(inside, &first);
              burst_decode(wrapping, &second);
              return first != 9 || second != 26;
            }
            """
        )
        self.execute(["cc", *C_FLAGS, "main.c", "burst.c", "-o", "main"])
        self.execute(["./main"], 0)

    @unittest.skipUnless(shutil.which("iverilog"), "no Icarus Verilog")
    def test_verilog_gives_the_librarys_answers(self):
        for code in CODES + MODELS:
            self.assertIn("PASS: 64 of 64", self.simulate(code, 64), code)
        self.assertIn("PASS: 10 of 10", self.simulate("0x100002101 --n 2112 --burst 13", 10))

    @unittest.skipUnless(shutil.which("iverilog"), "no Icarus Verilog")
    def test_verilog_bench_catches_faults(self):
        self.assertIn(
            "FAIL", self.simulate(CODES[3], 64, 1, ("burst_top == TOP", "burst_top == TOP - 1"))
        )
        self.assertIn("FAIL", self.simulate(CODES[3], 64, 1, (" ^ first_bits[0]", "")))


# Slow: it lints, synthesises and simulates every kind of module.
class Hardware(Exporting):
    @unittest.skipUnless(shutil.which("verilator"), "no Verilator")
    def test_verilog_passes_lint(self):
        for code in CODES + MODELS + BUSES + AXI_BUSES:
            for options in ["", "--testbench"]:
                self.export(code, f"--lang verilog {options}", "fec.v")
                self.assertEqual(
                    self.execute(["verilator", "--lint-only", "-Wall", "fec.v"]).stderr, ""
                )

    @unittest.skipUnless(shutil.which("yosys"), "no Yosys")
    def test_verilog_synthesises(self):
        script = "read_verilog fec.v; synth; check -assert; select -assert-none t:$_DLATCH*"
        for code in [CODES[4], BUSES[4], AXI_BUSES[2]]:
            self.export(code, "--lang verilog --testbench", "fec.v")
            self.assertNotIn("Warning", self.execute(["yosys", "-q", "-p", script]).stderr)

    @unittest.skipUnless(shutil.which("iverilog"), "no Icarus Verilog")
    def test_a_bus_never_stalls(self):
        for code in BUSES:
            words = code.split()
            latency = (int(words[2]) - 1) // int(words[-1]) + 3
            vectors = 4 if int(words[2]) >= 200 and "CRC" not in code else 24
            self.assertRegex(
                self.simulate(code, vectors), f"PASS: {2 * vectors} blocks.* {latency} clocks", code
            )

    @unittest.skipUnless(shutil.which("iverilog"), "no Icarus Verilog")
    def test_the_bus_bench_catches_faults_and_stalls(self):
        faults = {
            ("&& !queued[DEPTH_BITS]", "&& queued < 2"): "stall",
            (" && !queued[DEPTH_BITS]", ""): "decoder is wrong",
            (" | ending", ""): "decoder is wrong",
        }
        for change, part in faults.items():
            self.assertIn(part, self.simulate(BUSES[4], 48, 1, change))

    @unittest.skipUnless(shutil.which("iverilog"), "no Icarus Verilog")
    def test_the_axi_bench_passes_and_catches_faults(self):
        for code in AXI_BUSES:
            self.assertIn("PASS: 16 frames", self.simulate(code, 16), code)
        faults = {
            ("!beats_full;", "!beats_full && !(moves && next_last);"): "stall",
            (" && !beats_full;", ";"): "decoder",
            ("new_size > MOST_BYTES", "0"): "decoder",
            (" || judged_ending[at]", ""): "decoder is wrong",
            ("^ XOROUT) &", "^ 1) &"): "encoder is wrong",
        }
        for change, part in faults.items():
            self.assertIn(part, self.simulate(AXI_BUSES[3], 64, 1, change), change)


class Interfaces(Exporting):
    def run_reset(self, code, module, status, change):
        self.export(code, "--lang verilog", "fec.v", change)
        ports = ".aclk(clock), .aresetn(running), .s_axis_tvalid(1'b1), .s_axis_tready(ready), "
        ports += ".s_axis_tdata('0), .m_axis_tvalid(valid), .m_axis_tready(draining)"
        if "--axi" in code:
            ports += ", .s_axis_tkeep('1), .s_axis_tlast(1'b1)"
        elif "--bus" not in code:
            ports = ".clk(clock), .rst(!running), .in_valid(1'b1), .in_ready(ready), "
            ports += ".in_bit(1'b0), .out_valid(valid), .out_ready(draining)"
        (self.folder / "reset.v").write_text(RESET_BENCH.format(module=module, ports=ports))
        self.execute(["iverilog", "-g2012", "-s", "bench", "fec.v", "reset.v", "-o", "bench"])
        return self.execute(["vvp", "bench"], status).stdout

    @unittest.skipUnless(shutil.which("iverilog"), "no Icarus Verilog")
    def test_no_beat_is_offered_or_taken_in_a_reset(self):
        for module in ["encoder", "decoder"]:
            self.assertIn("PASS", self.run_reset(CODES[2], module, 0, ("", "")))
            for code in [AXI_BUSES[0], BUSES[4]]:
                # As in an ASIC, no register has an initial value.
                unknown = ("initial offering = 1'b0;", "")
                self.assertIn("PASS", self.run_reset(code, module, 0, unknown))
                for fault in [("offering && aresetn", "offering"), ("= aresetn && ", "= ")]:
                    self.assertIn("in a reset", self.run_reset(code, module, 1, fault))

    def test_c_makes_and_locates_real_frames_a_byte_at_a_time(self):
        (self.folder / "main.c").write_text(
            """#include "burst.c"
            int main(void) {
              const uint8_t hit[] = {0x59, 0x37, '3', '4', '5', '6', '7', '8', '9',
                                     0x26, 0x39, 0xF4, 0xCB};
              uint8_t ending[BURST_ENDING_BYTES];
              burst_state state;
              burst_burst burst;
              burst_start(&state);
              for (uint8_t digit = '1'; digit <= '9'; ++digit) burst_feed(&state, digit);
              if (burst_seal(&state, ending) || ending[0] != 0x26 || ending[3] != 0xCB) return 1;
              for (int more = 0; more < 5; ++more) burst_feed(&state, 0);
              if (burst_finish(&state, &burst) != BURST_WRONG_LENGTH) return 2;
              burst_start(&state);
              for (int at = 0; at < 13; ++at) burst_feed(&state, hit[at]);
              if (burst_finish(&state, &burst) != BURST_CORRECTED) return 3;
              if (burst.first_bit != 3 || burst.pattern != 0xAD) return 4;
              uint8_t zeros[BURST_WORD_BYTES] = {0};
              return burst_decode(zeros, 0) == BURST_CLEAN ? 10 : 0;
            }
            """
        )
        self.export("CRC-32 --n 104 --burst 8", "--lang c", "burst.c")
        self.execute(["cc", *C_FLAGS, "main.c", "-o", "main"])
        self.execute(["./main"])

    def test_refusals(self):
        refusals = {
            "RDS-A --n 26 --burst 5 --lang verilog --bus 129": "from 1 to 128",
            "RDS-A --n 26 --burst 5 --lang verilog --axi 65": "from 1 to 64",
            "RDS-A --n 26 --burst 5 --lang verilog --axi 2 --bus 2": "only one of",
            "0x93 --n 27 --burst 3 --wrap 2 --lang verilog --axi 2": "cannot keep a wrap",
            "0x93 --n 14 --burst 3 --lang verilog --axi 2": "room for a byte",
            "POCSAG --n 31 --burst 2 --lang verilog --axi 2": "whole bytes of data",
            "DAB+ --n 88 --burst 2 --lang verilog --axi 2": "check bits last",
            "0x1782F --check-order little --n 88 --burst 5 --lang verilog --axi 2": "one syndrome",
            "RDS-A --n 26 --burst 5 --lang c --bus 2": "--lang verilog",
            "DAB+ --n 88 --burst 5 --lang verilog --bus 8": "check bits last",
        }
        for line, part in refusals.items():
            self.assertIn(part, self.run_line("export " + line, 2).stderr)
