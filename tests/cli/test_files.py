"""A run never destroys a file that it uses, and keeps what it has when it is stopped."""

import fcntl
import json
import os
import signal
import subprocess
import termios

from support import CommandTest, rows_of, wait_until

CODES = "n,burst,generator\n27,3,0x93\n"
GOOD, HIT = "070300100002C5A8", "073300100002C5A8"
CODE = "0x100002101 --n 2112 --burst 13"
LOOKUP = "lookup --check-bits 4"


class Descriptors(CommandTest):
    def contents(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}

    def test_a_descriptor_is_written_and_never_replaced(self):
        table = self.run_line(LOOKUP).stdout
        (self.folder / "link").symlink_to("/dev/stdout")
        for target in [
            "/dev/stdout >> log",
            "/dev/stderr 2>> log",
            "/dev/fd/5 5>> log",
            "/proc/self/fd/1 >> log",
            "/proc/$$/fd/1 | cat; true; } >> log; { true",
            "link >> log",
            "log >> log",
            "/dev/stdout | cat >> log",
            ">(cat >> log); wait $!",
        ]:
            (self.folder / "log").write_text("earlier\n")
            self.shell(f"{{ burstcode {LOOKUP} --output {target}; }}", 0)
            self.assertEqual((self.folder / "log").read_text(), "earlier\n" + table, target)
        self.shell(f"{{ echo 1; burstcode {LOOKUP} --output /dev/stdout; echo 2; }} > log", 0)
        self.assertEqual((self.folder / "log").read_text(), f"1\n{table}2\n")

    def test_a_pipe_and_a_device_take_a_result(self):
        os.mkfifo(self.folder / "pipe")
        shown = self.shell(f"burstcode {LOOKUP} --output pipe & cat pipe; wait $!", 0).stdout
        self.assertEqual(shown, self.run_line(LOOKUP).stdout)
        self.assertTrue((self.folder / "pipe").is_fifo())
        self.assertEqual(self.run_line(LOOKUP + " --output /dev/null").stdout, "")
        self.assertIn("No space", self.run_line(LOOKUP + " --output /dev/full", 3).stderr)
        self.run_line(LOOKUP + " --output /dev/fd/77", 3)
        self.run_line(LOOKUP + " --output .", 2)

    def test_no_file_is_both_read_and_written(self):
        (self.folder / "codes").write_text(CODES)
        (self.folder / "frames").write_text(GOOD + "\n")
        os.link(self.folder / "codes", self.folder / "twin")
        table = "table --burst 3 --guard 25"
        self.run_line(table + " --checkpoint run --plot p.svg")
        before = self.contents()
        for line in [
            "verify - --output codes < codes",
            "verify /dev/stdin --output codes < codes",
            "verify codes --output twin",
            "verify codes >> codes",
            "verify codes --output /dev/stdout >> codes",
            "verify - --optimal --checkpoint run < run",
            f"encode {CODE} --output codes < codes",
            f"encode {CODE} < codes >> codes",
            f"decode {CODE} --output codes < codes",
            "repair MODBUS --output frames < frames",
            "frame MODBUS - --output frames < frames",
            "frame MODBUS < frames >> frames",
            f"{table} --checkpoint run >> run",
            f"{table} --plot p.svg >> p.svg",
        ]:
            self.assertIn("the same file", self.shell("burstcode " + line, 2).stderr, line)
            self.assertEqual(self.contents(), before, line)
        self.shell(f"burstcode {LOOKUP} --output /dev/stdin < codes", 3)
        self.assertEqual(self.contents(), before)
        self.shell(f"burstcode {LOOKUP} --output codes 2>> codes", 2)
        self.assertRegex((self.folder / "codes").read_text(), f"^{CODES}.*the same file")

    def test_an_input_that_is_not_read_is_no_obstacle(self):
        (self.folder / "out").write_text("mine")
        self.shell(f"burstcode {LOOKUP} --output out < out > log 2>&1", 0)
        self.assertEqual((self.folder / "out").read_text(), self.run_line(LOOKUP).stdout)

    def test_a_partial_result_replaces_neither_the_input_nor_the_log(self):
        stream = self.run_line(f"encode {CODE}", input=bytes(9000), text=False).stdout
        (self.folder / "s.partial.bin").write_bytes(stream[:-300])
        line = f"burstcode decode {CODE} --output s.bin < s.partial.bin"
        self.assertIn("the same file", self.shell(line, 2).stderr)
        self.assertEqual(self.contents(), {"s.partial.bin": stream[:-300]})
        (self.folder / "s.partial.bin").write_bytes(stream)
        self.shell(line, 0)
        self.assertEqual(self.contents(), {"s.partial.bin": stream, "s.bin": bytes(9000)})
        self.shell(f"burstcode repair MODBUS --hex {HIT} --output f.hex 2> f.partial.hex", 1)
        self.assertIn("left alone", (self.folder / "f.partial.hex").read_text())
        self.assertEqual((self.folder / "f.partial.partial.hex").read_text(), HIT + "\n")


class Stops(CommandTest):
    def feed(self, line, data):
        """Starts a command on a pipe that stays open, and waits until it has read the data."""
        process = self.start(line, stdin=subprocess.PIPE)
        os.write(process.stdin.fileno(), data)
        wait_until(lambda: not any(fcntl.ioctl(process.stdin, termios.FIONREAD, bytes(4))))
        return process

    def stop(self, process, number=signal.SIGTERM):
        process.send_signal(number)
        self.assertEqual(process.wait(60), 128 + number)
        self.assertRegex(process.stderr.read(), r"(?s)stopped.*out\.partial")
        self.assertFalse((self.folder / "out").exists())
        return (self.folder / "out.partial").read_bytes()

    def test_live_frames_are_kept_but_not_a_cut_line(self):
        for command, form, number in [
            ("repair MODBUS --burst 2", "json", signal.SIGINT),
            ("repair MODBUS --burst 2", "csv", signal.SIGTERM),
            ("frame MODBUS", "csv", signal.SIGHUP),
        ]:
            line = f"{command} --format {form}"
            lines = f"{GOOD}\n{HIT}\nzz\n"
            process = self.feed(line + " --output out", f"{lines}{HIT[:8]}".encode())
            while "line 3" not in (note := process.stderr.readline()):
                self.assertTrue(note)
            kept = self.stop(process, number).decode()
            self.assertEqual(kept, self.run_line(line, 2, input=lines).stdout)
            self.assertEqual(len(rows_of(kept) if form == "csv" else kept.splitlines()), 2)

    def test_frames_before_an_endless_line_are_kept(self):
        self.shell(f"{{ echo {GOOD}; cat /dev/zero; }} | burstcode repair MODBUS --output out", 2)
        self.assertEqual((self.folder / "out.partial").read_text(), GOOD + "\n")

    def test_a_stopped_stream_is_kept_and_never_passes_for_a_whole_one(self):
        data = bytes(range(256)) * 40
        # A block holds 260 bytes, and the header takes 32.
        in_whole_blocks = data[: (len(data) + 32) // 260 * 260 - 32]
        stream = self.stop(self.feed(f"encode {CODE} --output out", data))
        result = self.run_line(f"decode {CODE}", 2, input=stream, text=False)
        self.assertEqual(result.stdout, in_whole_blocks)
        self.assertEqual(self.stop(self.feed(f"decode {CODE} --output out", stream)), result.stdout)

    def test_a_stopped_profile_keeps_its_lengths(self):
        process = self.start("profile CRC-64-ECMA --max-n 2^34 --format json --output out")
        process.stderr.readline()
        self.assertIn("left", process.stderr.readline())
        reach = json.loads(self.stop(process))["reach"]
        self.assertFalse(reach[0]["exact"])
        again = self.json_of(f"profile CRC-64-ECMA --max-n {reach[0]['n']}")
        self.assertEqual(reach, again["reach"])

    def test_a_stopped_benchmark_keeps_its_trials(self):
        process = self.start("bench --burst 4 --threads 1 --format json --output out")
        while "timing cpu lattice" not in (note := process.stderr.readline()):
            self.assertTrue(note)
        trials = json.loads(self.stop(process))["trials"]
        self.assertEqual(trials[0]["engine"], "cpu gray, 1 thread")
        self.assertTrue(all(trial["passed"] for trial in trials))


class Replacing(CommandTest):
    def test_only_a_result_replaces_the_output_file(self):
        (self.folder / "out").write_text("mine")
        line = "best --burst 3 --guard 25"
        self.run_line("best --burst 0 --guard 25 --output out", 2)
        self.assertIn(
            "same file", self.run_line(line + " --output out --checkpoint ./out", 2).stderr
        )
        self.run_line(line + " --output missing/out", 3)
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["mine"])
        self.assertEqual(self.run_line(line + " --output out").stdout, "")
        self.assertEqual((self.folder / "out").read_text(), self.run_line(line).stdout)

    def test_a_stopped_run_puts_its_result_beside_the_files(self):
        for name in ["out.csv", "out.svg"]:
            (self.folder / name).write_text("mine")
        line = "table --burst 9..20 --guard 90 --format csv --output out.csv --plot out.svg"
        process = self.start(line + " --verbose --backend cpu")
        while "burst 10" not in (note := process.stderr.readline()):
            self.assertTrue(note)
        process.terminate()
        self.assertIn("out.partial.csv", process.communicate()[1])
        for name in ["out.csv", "out.svg"]:
            self.assertEqual((self.folder / name).read_text(), "mine")
        self.assertIn("Incomplete", (self.folder / "out.partial.svg").read_text())
        self.assertIn("marked as incomplete", self.run_line("verify out.partial.csv").stdout)

    def names(self):
        return sorted(path.name for path in self.folder.iterdir())

    def test_only_a_resumed_run_removes_the_partial_result(self):
        line = "table --burst 9 --guard 17..100 --format csv --output out.csv --plot out.svg"
        process = self.start(line + " --checkpoint run --method gray --backend cpu --threads 1")
        wait_until((self.folder / "run").exists)
        process.terminate()
        self.assertEqual(process.wait(), 143)
        self.assertIn("out.partial.csv is from an earlier run", self.run_line(line).stderr)
        self.assertEqual(len(self.names()), 5)
        self.run_line(line + " --checkpoint run")
        self.assertEqual(self.names(), ["out.csv", "out.svg", "run"])

    def test_a_checkpoint_is_never_taken_for_a_partial_result(self):
        for _ in range(2):
            self.run_line("best --burst 3 --guard 25 --output x.txt --checkpoint x.partial.txt")
        self.assertEqual(self.names(), ["x.partial.txt", "x.txt"])

    def test_a_replaced_file_keeps_its_mode(self):
        line = "table --burst 3 --guard 25 --output out --plot p.svg --checkpoint run"
        self.run_line(line)
        for path in self.folder.iterdir():
            path.chmod(0o600)
        self.run_line(line)
        self.assertEqual(
            [path.stat().st_mode & 0o777 for path in self.folder.iterdir()], [0o600] * 3
        )

    def test_a_killed_run_leaves_no_file(self):
        for number in [signal.SIGTERM, signal.SIGKILL]:
            process = self.start("encode 0x93 --n 27 --burst 3 --output out", stdin=subprocess.PIPE)
            self.assertIn("read as", process.stderr.readline())
            process.send_signal(number)
            self.assertEqual(process.wait(), -number)
            self.assertEqual(self.names(), [])

    def test_damaged_data_replaces_no_file_but_a_report_of_it_does(self):
        word = "1" + "0" * 12 + "1" + "0" * 11 + "1"
        for line in [
            "repair MODBUS --hex 073300100002C5A8",
            f"decode 0x5B9 --n 26 --burst 2 --bits {word}",
        ]:
            (self.folder / "out").write_text("mine")
            self.assertIn("out.partial", self.run_line(line + " --output out", 1).stderr)
            self.assertEqual((self.folder / "out").read_text(), "mine")
            self.run_line(line + " --output out --format json", 1)
            self.assertIn("uncorrectable", (self.folder / "out").read_text())

    def test_an_extension_gives_the_format_and_a_dash_is_standard_output(self):
        for line in ["lookup --burst 3 --guard 25", "check RDS --n 26", "profile RDS"]:
            for name, options, form in [
                ("x.csv", "", "csv"),
                ("x.JSON", "", "json"),
                ("x.csv", "--format text", "text"),
            ]:
                self.run_line(f"{line} --output {name} {options}")
                expected = self.run_line(f"{line} --format {form}").stdout
                self.assertEqual((self.folder / name).read_text(), expected)
            self.assertEqual(self.run_line(line + " --output -").stdout, expected)
        self.run_line("best --burst 3 --guard 25 --record -", 2)
        self.assertFalse((self.folder / "-").exists())
