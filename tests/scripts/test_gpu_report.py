"""gpu-report, on the simulator, with mocks of NVIDIA's tools."""

import os
import re
import shutil
import unittest

from support import BUILD, SANITIZED, SOURCE, CommandTest

UTILITIES = "cat cut date dirname env mkdir nproc readlink rm tail timeout tr sh".split()
RUN_THE_PROGRAM = 'until [ "${1##*/}" = burstcode ]; do shift; done; "$@"'


# Slow: each of its steps starts a simulated GPU.
@unittest.skipIf(SANITIZED, "it adds only the simulator's time")
@unittest.skipUnless((BUILD / "burstcode-simulated").exists(), "the simulator needs nvcc")
class GpuReport(CommandTest):
    def setUp(self):
        super().setUp()
        self.bundle = self.folder / "a bundle"
        self.bundle.mkdir()
        shutil.copy(SOURCE / "scripts/release/gpu-report", self.bundle)
        (self.bundle / "burstcode").symlink_to(BUILD / "burstcode-simulated")
        (self.bundle / "device_tests").symlink_to(BUILD / "device_tests_simulated")
        for utility in UTILITIES:
            (self.bundle / utility).symlink_to(shutil.which(utility))

    def mock(self, name, body):
        (self.bundle / name).unlink(missing_ok=True)
        (self.bundle / name).write_text(f"#!/bin/sh\n{body}\n")
        (self.bundle / name).chmod(0o755)

    def report(self, line, status, **settings):
        """Gives the result and the notes of each check, by its title."""
        bare = {"PATH": str(self.bundle), "CUDAToolkit_ROOT": "none", "PTXSIM_SMS": "2"}
        program = [self.bundle / "gpu-report"]
        printed = self.run_line(line, status, program, env=os.environ | bare | settings).stdout
        self.assertEqual((self.folder / "my logs/report.md").read_text(), printed)
        rows = re.findall(r"(?m)^\| (.*?)(?: \(small\))? \| ([\w ]+) \|.*\| (.*) \|$", printed)
        return {title: (result, notes) for title, result, notes in rows[1:]}

    def test_every_step_passes(self):
        self.mock("compute-sanitizer", RUN_THE_PROGRAM)
        self.mock("ncu", "echo Section: Occupancy")
        rows = self.report("--small 'my logs'", 0)
        self.assertGreaterEqual(len(rows), 19)
        # So small a job starts no GPU by itself.
        self.assertEqual(rows.pop("Burst 6 on both")[0], "not checked")
        self.assertEqual({result for result, _ in rows.values()}, {"passed", "measured"})
        self.assertRegex(rows["Burst 6"][1], r"catalogue. [\d.e+]+ candidates a second on cuda")
        self.assertIn("agree  cuda gray", (self.folder / "my logs/report.md").read_text())

    def test_it_fails_with_no_gpu(self):
        rows = self.report("--small 'my logs' selftest device_tests table", 1, PTXSIM_DRIVER="0")
        self.assertEqual(rows.pop("A usable GPU")[0], "FAILED")
        self.assertEqual({result for result, _ in rows.values()}, {"not checked"})

    def test_what_could_not_run_is_not_checked(self):
        self.mock("compute-sanitizer", "echo '========= Error: Device not supported'; exit 9")
        rows = self.report("--small 'my logs' profile sanitizers", 0)
        self.assertEqual(rows.pop("A usable GPU")[0], "passed")
        self.assertEqual({result for result, _ in rows.values()}, {"not checked"})

    def test_a_failure_does_not_stop_the_rest(self):
        self.mock(
            "burstcode",
            f"""case $* in
            devices) echo searches on cuda ;;
            selftest | "table --burst 7"*) exec tail -f /dev/null ;;
            "table --burst 6"*) echo a wrong table ;;
            *) exec {BUILD}/burstcode "$@" ;;
            esac""",
        )
        self.mock("device_tests", "echo '[  SKIPPED ] 41 tests'")
        self.mock("compute-sanitizer", "echo '========= Invalid __global__ write'; exit 9")
        self.report("--small --limit 1 'my logs' selftest long_table", 1)
        rows = self.report("--small 'my logs' device_tests table sanitizers threads", 1)
        self.assertEqual(rows["Self-test"], ("FAILED", "It did not end within its limit of 1 s."))
        self.assertEqual(rows["Burst 7"][0], "not checked")
        for title in ["Device tests", "Burst 6", "compute-sanitizer, memcheck"]:
            self.assertEqual(rows[title][0], "FAILED", title)
        self.assertEqual(list(rows.values())[-1][0], "passed")
