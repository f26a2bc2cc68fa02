"""The modules of `export --axi`, under a bus model that is not ours."""

import json
import sys
import tempfile
import unittest
import warnings
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

import burstcode

ETHERNET = {"model": "CRC-32/ISO-HDLC", "n": 12144, "burst": 9, "reflected": True}
SECTOR = {"model": "0x408D3B", "n": 4118, "burst": 8, "reflected": False, "parts": {"width": 22}}
SWAPPED = {"model": "CRC-16/T10-DIF", "n": 80, "burst": 5, "reflected": False}
CASES = [
    ETHERNET | {"axi": 8, "frames": 12},
    SECTOR | {"axi": 4, "frames": 12},
    SECTOR | {"axi": 64, "n": 1222, "frames": 24},
    {"model": "CRC-5/USB", "n": 29, "burst": 1, "reflected": True, "axi": 1, "frames": 80},
    {"model": "[10,7,6,5,3,2,0]", "n": 26, "burst": 5, "reflected": False, "axi": 5, "frames": 80},
    {"model": "CRC-82/DARC", "n": 170, "burst": 30, "reflected": True, "axi": 3, "frames": 40},
    {"model": "CRC-12/UMTS", "n": 60, "burst": 3, "reflected": False, "axi": 2, "frames": 80},
    SWAPPED | {"parts": {"check_order": "little", "init": 0x1234}, "axi": 4, "frames": 100},
]


# Slow: it simulates hundreds of frames.
class Axi(unittest.TestCase):
    def failures(self, case, module, change=("", "")):
        with warnings.catch_warnings(action="ignore"):
            sizes = {key: case[key] for key in ["n", "burst", "axi"]}
            source = burstcode.export(
                case["model"], lang="verilog", **sizes, **case.get("parts", {})
            )
        self.assertIn(change[0], source)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "fec.v").write_text(source.replace(*change))
            runner, top, log = get_runner("icarus"), f"burst_{module}", Path(folder, "log")
            runner.build(sources=[Path(folder, "fec.v")], hdl_toplevel=top, build_dir=folder)
            results = runner.test(
                test_module="streams",
                hdl_toplevel=top,
                test_filter=module,
                extra_env={"BURSTCODE_CASE": json.dumps(case), "PYTHONDONTWRITEBYTECODE": "1"},
                log_file=log,
            )
            tests, failed = get_results(results)
            if failed and not change[0]:
                print(log.read_text()[-4000:], file=sys.stderr)
        self.assertEqual(tests, 2)
        return failed

    def test_both_modules_do_what_the_library_does(self):
        for case in CASES:
            for module in ["encoder", "decoder"]:
                self.assertEqual(self.failures(case, module), 0, (case, module))

    def test_faults_are_caught(self):
        case = CASES[4]
        for module, change in [
            ("decoder", (" && left >= ", " && left + 9 >= ")),
            ("decoder", ("reported <= reported || misshapen;", "")),
            ("decoder", ("!beats_full;", "!beats_full && !(moves && next_last);")),
            ("encoder", ("{unused, 3'b0}", "0")),
        ]:
            self.assertGreater(self.failures(case, module, change), 0, change)
