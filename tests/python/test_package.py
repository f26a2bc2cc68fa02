"""The Python package, against the command."""

import array
import inspect
import io
import json
import os
import pickle
import resource
import signal
import subprocess
import sys
import tempfile
import threading
import typing
import unittest
import warnings
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import numpy
import pandas

import burstcode
from burstcode._options import options_by_keyword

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
            "design --n 88 --burst 5 --detect 7": burstcode.design(
                n=88, burst=5, detect=7, reflect=False
            ),
            "design --k 8 --burst 2 --reflect --max-miscorrection 1%": burstcode.design(
                k=8, burst=2, reflect=True, max_miscorrection=0.01
            ),
            "design --n 60 --burst 7 --distance 5 --prefer safest": burstcode.design(
                n=60, burst=7, distance=5, prefer="safest"
            ),
            "search --n 60 --k 44 --burst 7 --detect-errors 2": burstcode.search(
                n=60, k=44, burst=7, detect_errors=2
            ),
            "lookup --check-bits 12 --distance 5": burstcode.lookup(check_bits=12, distance=5),
            "check 0x5B9 --n 26 --burst 0 --errors 4": burstcode.check(
                0x5B9, n=26, burst=0, errors=4
            ),
            "lookup --check-bits 9..12": burstcode.lookup(check_bits=(9, 12)),
            "check 0x5B9 --n 26 --burst 2": burstcode.check(0x5B9, n=26, burst=2),
            "profile GSM --max-n 999": burstcode.profile("GSM", max_n=999),
            "frame MODBUS --hex 0703": burstcode.frame("MODBUS", b"\7\3"),
            f"repair MODBUS --hex {HIT.hex()} --within 8..15": burstcode.repair(
                "MODBUS", HIT, within=(8, 15)
            ),
            "repair MODBUS --hex 0733 --check 0x4142 --errors 2 --within 3,8..15": burstcode.repair(
                "MODBUS", b"\7\x33", check=0x4142, errors=2, within=[3, range(8, 16)]
            ),
            "channel --mean-burst 2 --ber 1e-6 --max-failure 1e-7": burstcode.channel(
                mean_burst=2, ber=1e-6, max_failure=1e-7
            ),
            "channel --to-bad 0.1 --to-good 0.3 --n 9 --burst 2": burstcode.channel(
                to_bad=0.1, to_good=0.3, n=9, burst=2
            ),
        }
        only_where_they_apply = {"verdict", "collision", "collision_places", "spare_bits"}
        only_where_they_apply |= {"check", "overlay", "overlay_kind", "ranked", "all_ranked"}
        only_where_they_apply |= {"lightest_places", "trace", "measured", "replay", "reed_solomon"}
        only_where_they_apply |= {"unchecked_frame", "unchecked_word", "unchecked_message"}
        only_where_they_apply |= {
            "generator",
            "silent",
            "silent_low",
            "silent_high",
            "model",
            "miscorrection",
        }
        for line, result in results.items():
            report = json.loads(command(line + " --format json").stdout)
            absent = type(result).__annotations__.keys() - report.keys()
            self.assertLessEqual(absent, only_where_they_apply, line)
            self.assertEqual(pickle.loads(pickle.dumps(result)), result)
            for key, expected in report.items():
                value = getattr(result, f"unchecked_{key}", None) or getattr(result, key)
                if key == "codes":
                    self.assertEqual(
                        [f"0x{code.generator:X}" for code in value],
                        [code["generator"] for code in expected],
                    )
                elif isinstance(expected, int | float):
                    self.assertEqual(value, expected, (line, key))

    def test_every_option_is_a_parameter_that_help_shows(self):
        only_typed = {"format", "no_reflect", "codeword", "hex", "as"}
        inputs = {"data", "frame", "frames", "progress", "stop"}
        for name in burstcode.__all__:
            function = getattr(burstcode, name)
            if not inspect.isfunction(function):
                continue
            options = options_by_keyword(name.removesuffix("_many")).keys() - only_typed
            options -= {"file", "form", "bits"} if "model" in options else set()
            self.assertEqual(inspect.signature(function).parameters.keys() - inputs, options, name)
            if overloads := typing.get_overloads(function):
                shown = set().union(*(inspect.signature(one).parameters for one in overloads))
                self.assertEqual(shown - inputs, options, name)

    def test_a_trace_is_a_file_an_array_or_two_buffers(self):
        places = [0, 3, 40, 50, 1234, 7999]
        (self.folder / "trace").write_text("".join(f"{place}\n" for place in places))
        mask = numpy.isin(numpy.arange(8000), places)
        code = {"poly": 0x4ED, "n": 27, "burst": 5}
        with self.assertWarnsRegex(UserWarning, "too short"):
            expected = burstcode.channel(trace=self.folder / "trace", trace_bits=8000, **code)
            self.assertEqual((expected.replay.corrected, expected.generator), (2, 0x4ED))
            forms = [places, numpy.repeat(places, 2)[::2]]
            forms += [numpy.array(places, kind) for kind in ["i8", ">i8", "u2", "f8"]]
            for form in forms:
                self.assertEqual(burstcode.channel(trace=form, trace_bits=8e3, **code), expected)
            streams = {"sent": bytes(1000), "received": numpy.packbits(mask)}
            self.assertEqual(burstcode.channel(**streams, **code), expected)
            chosen = burstcode.channel(**streams, data_bytes=2, max_failure="1/10")
            self.assertEqual(chosen.generator, chosen[0].generator)
        faults = [([5, 4], "element 1 of trace"), ([8000], "0 to 7999"), ([1.5], "whole")]
        for form, fault in [*faults, (mask, "whole"), (numpy.zeros((2, 2)), "one dimension")]:
            with self.assertRaisesRegex(ValueError, fault):
                burstcode.channel(trace=form, trace_bits=8000)

    def test_a_long_job_is_forecast_recorded_and_read(self):
        files = {"checkpoint": self.folder / "run", "record": self.folder / "run.json"}
        self.assertTrue(burstcode.best(burst=3, guard=25, dry_run=True).measured)
        burstcode.best(burst=3, guard=25, **files)
        self.assertEqual(burstcode.status(files["checkpoint"]).done, 1)
        self.assertEqual(json.loads(files["record"].read_text())["version"], burstcode.__version__)

    def test_no_message_names_a_flag(self):
        saved = self.folder / "run"
        burstcode.best(burst=3, guard=25, checkpoint=saved)
        calls = {
            "data_bytes": lambda: burstcode.design(data_bytes=2**21 - 1, burst=9),
            "check_bits": lambda: burstcode.design(burst=3),
            "time_limit": lambda: burstcode.design(n=99, burst=3, time_limit=0),
            "notation='koopman'": lambda: burstcode.check(0x8408, n=99),
            "check_bits=8": lambda: burstcode.check(0x5B9, n=99, check_bits=8),
            "burstcode.table": lambda: burstcode.lookup(burst=30, guard=90),
            "error_bad": lambda: burstcode.channel(to_bad=1, to_good=1, error_bad=2, n=9, burst=2),
            "lang='verilog'": lambda: burstcode.export("RDS-A", n=26, burst=5, lang="c", bus=2),
            "within": lambda: burstcode.repair("MODBUS", HIT, within=(0, 40)),
            "guard 25..25": lambda: burstcode.best(burst=3, guard=26, checkpoint=saved),
        }
        for name, call in calls.items():
            with self.assertRaisesRegex((ValueError, RuntimeError), name) as caught:
                call()
            self.assertNotIn("--", str(caught.exception))

    def test_a_result_has_the_type_that_is_declared_for_it(self):
        (failure,) = burstcode.verify(io.StringIO("n,b,g,l\n27,3,0x93,3")).failures
        self.assertNotIsInstance(failure, burstcode.Code)
        self.assertEqual(failure.generator, 0x93)
        self.assertEqual(burstcode.profile("DAB+", max_n=99).fire.factor, 0x2F)
        self.assertIsInstance(burstcode.best(burst=5, guard=48).better, burstcode.Code)

    def test_results_and_exceptions_cross_a_process_pool(self):
        code = {"n": 27, "burst": 3}
        stream = burstcode.encode(0x93, b"hello" * 20, **code)
        with ProcessPoolExecutor(1) as pool:
            error = pool.submit(burstcode.decode, 0x93, stream[:-9], **code).exception()
            whole = pool.submit(burstcode.decode, 0x93, stream, **code).result()
        self.assertIsInstance(error, burstcode.DamagedStream)
        self.assertTrue(error.stream.data.startswith(whole.data))

    def test_a_plot_cannot_replace_the_checkpoint(self):
        both = self.folder / "run.svg"
        with self.assertRaisesRegex(ValueError, "plot and checkpoint name the same file"):
            burstcode.table(burst=3, guard=25, plot=both, checkpoint=both)

    def test_a_search_on_another_thread_can_be_stopped(self):
        stop, heard = threading.Event(), []

        def hear(progress):
            heard.append(progress)
            stop.set()

        with ThreadPoolExecutor() as pool:
            result = pool.submit(burstcode.search, **ENDLESS, stop=stop, progress=hear).result()
        self.assertEqual((result.complete, len(result)), (False, 0))
        self.assertEqual(pickle.loads(pickle.dumps(heard[0])).degree, 42)

    def test_a_search_that_is_stopped_before_it_starts_finds_nothing(self):
        stop = threading.Event()
        stop.set()
        for _ in range(50):
            result = burstcode.search(n=27, k=20, burst=3, stop=stop)
            self.assertEqual((result.complete, len(result)), (False, 0))

    def test_the_interpreter_exits_cleanly_during_a_search(self):
        script = f"""if True:
            import threading, burstcode
            begun = threading.Event()
            def forever(**options):
                while True:
                    assert burstcode.search(**options).complete
            options = {ENDLESS} | {{"checkpoint": "run", "progress": lambda _: begun.set()}}
            for own in [options, {{"n": 27, "k": 20, "burst": 3}}]:
                threading.Thread(target=forever, kwargs=own, daemon=True).start()
            begun.wait()
        """
        result = subprocess.run(
            [sys.executable, "-c", script], cwd=self.folder, capture_output=True, timeout=300
        )
        self.assertEqual((result.returncode, result.stderr), (0, b""))
        self.assertIn('"done":[[0,', (self.folder / "run").read_text())

    def test_ctrl_c_leaves_the_best_design_within_reach(self):
        def interrupt(progress):
            if progress.degree <= 45:
                raise KeyboardInterrupt

        with (
            self.assertRaises(KeyboardInterrupt) as caught,
            warnings.catch_warnings(action="ignore"),
        ):
            burstcode.design(n=2112, burst=20, prove=True, backend="cpu", progress=interrupt)
        best = caught.exception.result
        self.assertEqual((best.complete, best.optimal), (False, False))
        self.assertTrue(burstcode.check(best[0].generator, n=2112, burst=20).holds)

    def test_a_designs_verdict_ends_with_the_call_that_exports_it(self):
        found = burstcode.design(data_bytes=4, burst=2, reflect=True)
        source = eval(found.verdict.splitlines()[-1])
        self.assertEqual(source, burstcode.export(found.model, n=found[0].n, burst=2, lang="c"))
        self.assertIn("reflected", source)
        self.assertLessEqual(found.miscorrection, 0.001)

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
            "best --burst 3 --guard 9 --backend tpu": lambda: burstcode.best(
                burst=3, guard=9, backend="tpu"
            ),
            f"repair MODBUS --hex {HIT.hex()} --burst 9": lambda: burstcode.repair(
                "MODBUS", HIT, burst=9
            ),
        }
        for line, call in calls.items():
            with self.assertRaises(ValueError) as caught:
                call()
            self.assertNotIn("--", str(caught.exception))
            typed = command(line).stderr.replace("--if-unique", "if_unique").replace("--", "")
            self.assertIn(f"error: {caught.exception}\n", typed)
        self.assertRaises(TypeError, burstcode.best, burst=3, guard=9, treads=2)
        self.assertRaises(ValueError, burstcode.table, burst=range(3, 9, 2), guard=9)
        self.assertRaisesRegex(ValueError, "width=32", burstcode.check, 0x4C11DB7, n=99)

    def test_a_generator_from_a_result_needs_no_width(self):
        code = pickle.loads(pickle.dumps(burstcode.lookup(burst=10, guard=100)[-1]))
        self.assertRaises(ValueError, burstcode.check, int(code.generator), n=code.n)
        self.assertEqual(burstcode.check(code.generator, n=code.n).generator, code.generator)

    def test_damaged_data_is_never_returned_as_good(self):
        for result, key, data in [
            (burstcode.repair("MODBUS", HIT), "frame", HIT),
            (burstcode.repair("MODBUS", HIT, within=(8, 23)), "frame", GOOD),
            (
                burstcode.decode(0x5B9, bits="1001" + "0" * 22, n=26, burst=2),
                "message",
                "1001" + "0" * 12,
            ),
        ]:
            self.assertRaises(burstcode.DamagedData, getattr, result, key)
            self.assertRaises(burstcode.DamagedData, result.__getitem__, key)
            self.assertEqual(pickle.loads(pickle.dumps(result))[f"unchecked_{key}"], data)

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
        model = {"model": 0x1782F, "check_first": True}
        doubtful, longer = (burstcode.frame(data=bytes(size), **model).frame for size in (1, 2))
        with warnings.catch_warnings(action="error"):
            burstcode.repair(frame=longer, burst=3, **model)
        with self.assertWarnsRegex(UserWarning, "in doubt") as caught:
            burstcode.repair(frame=[longer, doubtful], burst=3, **model)
        self.assertEqual(caught.filename, __file__)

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
            self.assertRaisesRegex(UserWarning, "would take"),
        ):
            burstcode.design(data_bytes=512, check_bits=56, prove=True)
