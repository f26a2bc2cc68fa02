"""Runs that are killed, stopped, or given a file that they must not use."""

import random
import resource
import shutil
import signal
import subprocess
import time
import zlib

from support import BARE, SOURCE, CommandTest, wait_until

RANGES = "--burst 8..10 --guard 17..100 --format csv"
JOB = f"table {RANGES} --checkpoint run"
# Minutes of work on any machine, for a job that the default method finishes in a moment.
BY_GRAY = " --method gray --backend cpu"
SLOWLY = BY_GRAY + " --threads 2"


# Slow: its jobs run until they have been saved.
class Resuming(CommandTest):
    def assert_resumes(self, options=""):
        result = self.run_line(JOB + options)
        self.assertIn("resuming from run", result.stderr)
        self.assertEqual(result.stdout, self.run_line(f"lookup {RANGES}").stdout)

    def test_kills_at_random_moments_lose_only_unsaved_work(self):
        moments = random.Random(1)
        saved = 0
        for turn in range(6):
            process = self.start(f"{JOB}{BY_GRAY} --threads {1 + turn % 3}")
            if turn % 2 == 1:
                wait_until(lambda before=saved: self.saved_candidates("run") > before)
            time.sleep(moments.uniform(0, 1 if turn % 2 == 1 else 2.2) if turn else 0.01)
            process.kill()
            self.assertEqual(process.wait(), -signal.SIGKILL)
            self.assertGreaterEqual(self.saved_candidates("run"), saved)
            saved = self.saved_candidates("run")
        self.assert_resumes()

    def test_a_signal_saves_and_prints_what_is_settled(self):
        whole = self.run_line(f"lookup {RANGES}").stdout.splitlines()
        for number, status in [(signal.SIGINT, 130), (signal.SIGTERM, 143)]:
            process = self.start(JOB + SLOWLY + " --verbose")
            while "cells filled" not in (note := process.stderr.readline()):
                self.assertTrue(note)
            process.send_signal(number)
            output, notes = process.communicate()
            self.assertEqual(process.returncode, status)
            self.assertIn("run the same command again", notes)
            self.assertGreater(self.saved_candidates("run"), 0)
            settled = {line.rsplit(",", 1)[0] for line in output.splitlines()}
            self.assertGreater(len(settled), 1)
            self.assertLess(settled, {line.rsplit(",", 1)[0] for line in whole})
        self.assert_resumes(" --target portable")

    def test_a_full_disk_keeps_the_last_save(self):
        shutil.copy(SOURCE / "tests/fixtures/version1.checkpoint", self.folder / "run")
        before = (self.folder / "run").read_bytes()

        def limit_files():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        self.assertIn(
            "cannot write checkpoint run",
            self.run_line(JOB + SLOWLY, 3, preexec_fn=limit_files).stderr,
        )
        self.assertEqual(
            {path.name: path.read_bytes() for path in self.folder.iterdir()}, {"run": before}
        )
        self.assert_resumes()

    def test_a_stop_says_if_its_last_save_failed(self):
        for is_full in [False, True]:
            saved = self.saved_candidates("run")
            process = self.start(JOB + SLOWLY)
            wait_until(lambda before=saved: self.saved_candidates("run") > before)
            if is_full:
                resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (100, 100))
            process.terminate()
            said = process.communicate()[1]
            self.assertEqual(("to go on" in said, "is lost" in said), (not is_full, is_full), said)

    def test_version_1_resumes_without_redoing_its_work(self):
        shutil.copy(SOURCE / "tests/fixtures/version1.checkpoint", self.folder / "run")
        line = "table --burst 8..10 --guard 17..100 --threads 1 --backend cpu"
        fresh, resumed = (
            int(self.run_line(line + more).stderr.splitlines()[-1].split()[1])
            for more in ["", " --checkpoint run"]
        )
        self.assertLess(resumed, fresh - 100_000)
        self.assert_resumes()

    def test_version_2_resumes_without_redoing_its_work(self):
        shutil.copy(SOURCE / "tests/fixtures/version2.checkpoint", self.folder / "run")
        line = "design --n 150 --burst 32 --detect 34 --time-limit 1e-9 --checkpoint run"
        (code,) = self.json_of(line)["codes"]
        self.assertEqual(code["n"] - code["k"], 68)

    def test_version_3_resumes_a_ranking_with_its_count(self):
        shutil.copy(SOURCE / "tests/fixtures/version3.checkpoint", self.folder / "run")
        line = "search --n 2080 --check-bits 32 --burst 11 --prefer safest --format json"
        fresh, resumed = (self.run_line(line + more) for more in ["", " --checkpoint run"])
        self.assertEqual(resumed.stdout, fresh.stdout)
        self.assertLess(*(int(run.stderr.splitlines()[-1].split()[1]) for run in [resumed, fresh]))

    def test_every_searching_command_resumes(self):
        (self.folder / "codes.csv").write_text("b,n,generator\n5,30,0x1053\n5,26,0x5B9\n")
        lines = [
            "search --n 40 --k 22 --burst 8 --wrap 8 --prefer smallest",
            "search --n 60 --k 42 --burst 8 --wrap 5 --all",
            "search --n 60 --k 42 --burst 8 --wrap 5 --prefer safest",
            "design --n 200 --burst 7 --distance 6 --prefer sparsest --max-miscorrection 1",
            "design --burst 4 --check-bits 17 --wrap 3",
            "best --burst 8 --guard 50",
            "design --n 200 --burst 7 --compute" + BARE,
            "design --n 200 --check-bits 19 --compute" + BARE,
            "design --burst 8 --check-bits 17 --wrap 3 --compute" + BARE,
            "verify codes.csv --optimal",
        ]
        for number, line in enumerate(lines):
            expected = self.run_line(line, None)
            saving = f"{line} --checkpoint {number}"
            process = self.start(saving + BY_GRAY + " --threads 1")
            wait_until((self.folder / str(number)).exists)
            time.sleep(0.1)
            process.terminate()
            process.communicate()
            for _ in range(2):
                result = self.run_line(saving, expected.returncode)
                self.assertEqual(result.stdout, expected.stdout, line)
            self.assertNotIn("candidates in", result.stderr, line)


class Refusing(CommandTest):
    LINE = "best --burst 3 --guard 25 --checkpoint run"

    def assert_refused(self, content, part, line=LINE):
        (self.folder / "run").write_bytes(content)
        result = self.run_line(line, 3)
        self.assertRegex(result.stderr, f"checkpoint run .*{part}")
        self.assertEqual((result.stdout, (self.folder / "run").read_bytes()), ("", content))

    def test_damaged_and_foreign_files(self):
        self.run_line(self.LINE)
        good = (self.folder / "run").read_bytes()
        self.assert_refused(good, "another job", "best --burst 3 --guard 26 --checkpoint run")
        self.assert_refused(good.replace(b"checkpoint 3", b"checkpoint 4"), "newer")
        for content in [b"", b"my notes\n", good[:22], good[:-1], good + b"\n"]:
            self.assert_refused(content, "damaged")
        for place in range(0, len(good), 23):
            self.assert_refused(
                good[:place] + bytes([good[place] ^ 1]) + good[place + 1 :], "damaged"
            )

    def test_a_right_checksum_does_not_excuse_wrong_content(self):
        self.run_line(self.LINE)
        good = (self.folder / "run").read_bytes().split(b"\n", 1)[1]
        for body in [
            good.replace(b",147]", b",145]"),
            good.replace(b'"done":[[0,', b'"done":[[999,'),
            b"[" * 100_000,
            b"{}",
        ]:
            self.assert_refused(
                b"burstcode checkpoint 1 %08x\n" % zlib.crc32(body) + body, "damaged"
            )

    def test_a_file_in_use(self):
        process = self.start(JOB + SLOWLY, stdout=subprocess.DEVNULL)
        # The lock must outlive the first replacement of the file.
        wait_until(lambda: self.saved_candidates("run") > 0)
        self.assertIn("checkpoint run is in use", self.run_line(JOB, 3).stderr)
        self.assertIsNone(process.poll())

    def test_paths_that_cannot_be_used(self):
        for path in [".", "/dev/null", "missing/run"]:
            self.assertIn(
                f"checkpoint {path}",
                self.run_line(f"best --burst 3 --guard 25 --checkpoint {path}", 3).stderr,
            )
