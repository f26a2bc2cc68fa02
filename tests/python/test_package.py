"""The Python package, against the command."""

import array
import io
import json
import os
import pickle
import resource
import signal
import subprocess
import tempfile
import threading
import unittest
import warnings
from pathlib import Path

import pandas

import burstcode

COMMAND = Path(os.environ["BURSTCODE_BUILD"], "burstcode")
GOOD, HIT = bytes.fromhex("070300100002C5A8"), bytes.fromhex("073300100002C5A8")
ENDLESS = {"n": 2112, "k": 2070, "burst": 20, "backend": "cpu"}


def command(line):
    return subprocess.run([COMMAND, *line.split()], capture_output=True, text=True, check=False)


class Package(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def test_results_have_the_commands_keys_and_their_declared_attributes(self):
        results = {
            "search --n 27 --k 20 --burst 3 --all": burstcode.search(n=27, k=20, burst=3, all=True),
            "best --burst 5 --guard 48": burstcode.best(burst=5, guard=48),
            "table --burst 3..4 --guard 25": burstcode.table(burst=range(3, 5), guard=25),
            "design --n 88 --burst 5 --detect 7": burstcode.design(n=88, burst=5, detect=7),
            "check 0x5B9 --n 26 --burst 2": burstcode.check(0x5B9, n=26, burst=2),
            "profile GSM --max-n 999": burstcode.profile("GSM", max_n=999),
            "frame MODBUS --hex 0703": burstcode.frame("MODBUS", b"\7\3"),
            f"repair MODBUS --hex {HIT.hex()} --within 8..15": burstcode.repair(
                "MODBUS", HIT, within=(8, 15)
            ),
            "channel --mean-burst 2 --ber 1e-6 --max-failure 1e-7": burstcode.channel(
                mean_burst=2, ber=1e-6, max_failure=1e-7
            ),
            "channel --to-bad 0.1 --to-good 0.3 --n 9 --burst 2": burstcode.channel(
                to_bad=0.1, to_good=0.3, n=9, burst=2
            ),
        }
        for line, result in results.items():
            report = json.loads(command(line + " --format json").stdout)
            self.assertLessEqual(
                type(result).__annotations__.keys() - report.keys(), {"verdict", "collision"}, line
            )
            for key, expected in report.items():
                value = getattr(result, key)
                if key == "codes":
                    self.assertEqual(
                        [f"0x{code.generator:X}" for code in value],
                        [code["generator"] for code in expected],
                    )
                elif isinstance(expected, int | float):
                    self.assertEqual(value, expected, (line, key))

    def test_generators_are_integers_to_degree_127(self):
        self.assertEqual(burstcode.check("CRC-32", n=4128).burst, 11)
        self.assertIsNone(burstcode.check("CRC-32", data_bytes="1KiB").holds)
        self.assertEqual(burstcode.table(burst=range(5, 11), guard=25).codes[0].generator, 0x4ED)
        wide = burstcode.search(n=200, check_bits=127, burst=60)[0].generator
        self.assertEqual(wide.bit_length(), 128)
        self.assertTrue(burstcode.check(wide, n=200, burst=60).holds)
        self.assertEqual(burstcode.profile(2**127 + 3, max_n=200).period, 2**127 - 1)

    def test_bad_input_has_the_commands_message(self):
        calls = {
            "table --burst 0 --guard 9": lambda: burstcode.table(burst=0, guard=9),
            "check CRC-33 --n 99": lambda: burstcode.check("CRC-33", n=99),
            "check -- -0x5": lambda: burstcode.check(-5),
            "best --burst 3 --guard 9 --backend gpu": lambda: burstcode.best(
                burst=3, guard=9, backend="gpu"
            ),
            f"repair MODBUS --hex {HIT.hex()} --burst 9": lambda: burstcode.repair(
                "MODBUS", HIT, burst=9
            ),
        }
        for line, call in calls.items():
            with self.assertRaises(ValueError) as caught:
                call()
            self.assertIn(f"error: {caught.exception}\n", command(line).stderr)
        self.assertRaises(TypeError, burstcode.best, burst=3, guard=9, treads=2)
        self.assertRaises(ValueError, burstcode.table, burst=range(3, 9, 2), guard=9)
        with self.assertWarnsRegex(UserWarning, "--width 32") as caught:
            burstcode.check(0x4C11DB7, n=99)
        self.assertEqual(caught.filename, __file__)

    def test_frames_are_any_buffer_and_come_singly_or_many(self):
        for buffer in [HIT, bytearray(HIT), memoryview(HIT), array.array("B", HIT)]:
            result = burstcode.repair("CRC-16/MODBUS", buffer, burst=2)
            self.assertEqual((result.frame, result.flipped, bytes(buffer)), (GOOD, [12, 13], HIT))
        rows = pandas.DataFrame([list(GOOD), list(HIT)], dtype="uint8").to_numpy()
        for many in [[GOOD, HIT], rows]:
            self.assertEqual(
                [one.status for one in burstcode.repair("MODBUS", many, burst=2)],
                ["clean", "corrected"],
            )
        self.assertRaisesRegex(ValueError, "frame 1", burstcode.repair, "MODBUS", [GOOD, b"1"])
        self.assertRaises(ValueError, burstcode.repair, "MODBUS", array.array("i", list(HIT)))
        self.assertEqual(
            burstcode.frame(0x8005, GOOD[:6], width=16, init=0xFFFF, reflect=True).frame, GOOD
        )

    def test_doubt_is_told_at_any_of_the_frames_lengths(self):
        doubtful, longer = (burstcode.frame("DAB+", bytes(size)).frame for size in (1, 2))
        with warnings.catch_warnings(action="error"):
            burstcode.repair("DAB+", longer, burst=3)
        with self.assertWarnsRegex(UserWarning, "in doubt"):
            burstcode.repair("DAB+", [longer, doubtful], burst=3)

    def test_the_codec_export_and_verify(self):
        code = {"n": 27, "burst": 3, "wrap": 2}
        stream = bytearray(burstcode.encode(0x93, b"hello" * 20, **code))
        stream[70] ^= 7
        self.assertEqual(burstcode.decode(0x93, stream, **code).data, b"hello" * 20)
        self.assertRaises(burstcode.DamagedStream, burstcode.decode, 0x93, stream[:-9], **code)
        word = burstcode.encode(0x93, bits="0" * 19 + "1", **code).word
        self.assertEqual(burstcode.decode(0x93, bits="1" + word[1:], **code).exponents, [26])
        self.assertEqual(
            burstcode.export(0x93, lang="c", **code),
            command("export 0x93 --n 27 --burst 3 --wrap 2 --lang c").stdout,
        )
        self.assertEqual(burstcode.verify(io.StringIO("n,b,g,l\n27,3,0x93,3")).failed, 1)

    def test_a_table_goes_into_pandas_and_a_notebook(self):
        table = burstcode.lookup(burst=5, guard=(20, 40), plot=self.folder / "p.svg")
        data = pandas.DataFrame(table)
        self.assertEqual((len(data), list(data.columns)), (105, list(table[0])))
        self.assertIn("<td>0x4ED</td>", table._repr_html_())
        self.assertIn("105 codes", repr(table))
        self.assertIn("<svg", (self.folder / "p.svg").read_text())
        self.assertEqual(pickle.loads(pickle.dumps(table)).codes, table.codes)

    def test_a_plot_that_cannot_be_written_spares_the_old_one(self):
        plot = self.folder / "p.svg"
        plot.write_text("old")
        limits = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
        try:
            with self.assertRaisesRegex(RuntimeError, "cannot write .*p.svg"):
                burstcode.lookup(burst=5, guard=(20, 40), plot=plot)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["old"])

    def test_a_long_search_lets_threads_run_and_stops_on_ctrl_c(self):
        heard = threading.Event()

        def interrupt():
            heard.wait()
            signal.raise_signal(signal.SIGINT)

        self.addCleanup(
            signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.default_int_handler)
        )
        threading.Thread(target=interrupt, daemon=True).start()
        checkpoint = self.folder / "run"
        with self.assertRaises(KeyboardInterrupt):
            burstcode.search(**ENDLESS, checkpoint=checkpoint, progress=lambda _: heard.set())
        (saved,) = json.loads(checkpoint.read_text().split("\n", 1)[1])["passes"]
        self.assertGreater(saved["done"][0][1], 2**19)

    def test_an_exception_from_a_callback_ends_the_search(self):
        with self.assertRaises(ZeroDivisionError):
            burstcode.search(**ENDLESS, progress=lambda progress: progress.degree / 0)
        with (
            warnings.catch_warnings(action="error"),
            self.assertRaisesRegex(UserWarning, "time-limit"),
        ):
            burstcode.design(data_bytes=512, check_bits=56)
