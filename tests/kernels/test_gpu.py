"""Whole commands on the simulator, and on a GPU where there is one, against the CPU's bytes."""

import json
import os
import re
import shutil
import signal
import unittest

from support import BARE, BUILD, SANITIZED, CommandTest, wait_until

SIMULATED = [BUILD / "burstcode-simulated"]
ONE_DEVICE = os.environ | {"PTXSIM_SMS": "2"}
TWO_BACKWARDS = ONE_DEVICE | {
    "PTXSIM_DEVICES": "2",
    "PTXSIM_BACKWARDS": "1",
    "PTXSIM_RESIDENT_BLOCKS": "8",
}

PAPER = "table --burst 5..10 --guard 17..100"
ENDLESS = "search --n 2112 --check-bits 48 --burst 22 --prefer smallest"
SEARCHES = [
    "table --burst 3..5 --guard 17..40 --format csv --method gray",
    "design --data-bytes 64 --burst 6 --compute" + BARE,
    "design --burst 5 --check-bits 12 --compute" + BARE,
    "search --n 15 --k 9 --burst 3 --all --cyclic",
    "search --n 40 --k 24 --burst 6 --wrap 4 --all",
    # There is none, so every candidate is tried.
    "search --n 100 --k 80 --burst 10 --wrap 10 --prefer smallest",
    # Degrees above 32 take the kernels with 64-bit words.
    "search --n 80 --k 44 --burst 15 --wrap 14 --prefer smallest",
    "search --n 2000 --k 1952 --burst 13 --wrap 9 --prefer smallest",
    "search --n 200 --k 137 --burst 26 --wrap 26 --prefer smallest",
    "search --n 300 --check-bits 70 --burst 33 --prefer smallest",
    "design --n 88 --burst 5 --detect 7" + BARE,
    "design --burst 4 --check-bits 13 --distance 6 --detect-errors 2 --compute" + BARE,
    "search --n 60 --k 44 --burst 7 --wrap 3 --prefer safest",
    "search --n 150 --check-bits 90 --burst 40 --prefer safest",
    "search --n 90 --k 50 --burst 7 --wrap 7 --method gray --prefer smallest",
]


class AgainstTheCpu(CommandTest):
    def assert_same(self, line, program=None, **options):
        expected = self.run_line(line + " --backend cpu", None)
        self.assertIn(expected.returncode, (0, 1))
        result = self.run_line(line + " --backend cuda", expected.returncode, program, **options)
        self.assertTrue(result.stdout == expected.stdout, line)
        self.assertIn("on cuda", result.stderr)
        return result


class UnusedGpu(CommandTest):
    """In a namespace whose PCI bus has one NVIDIA GPU."""

    def last_line(self, program, kernel="6.1.0-amd64", **settings):
        device = self.folder / "bus/0000:01:00.0"
        device.mkdir(parents=True, exist_ok=True)
        (device / "vendor").write_text("0x10de\n")
        (device / "class").write_text("0x030000\n")
        (self.folder / "release").write_text(kernel + "\n")
        mounted = (
            "mount --bind bus /sys/bus/pci/devices && "
            'mount --bind release /proc/sys/kernel/osrelease && exec "$@"'
        )
        with_gpu = ["unshare", "--map-root-user", "--mount", "sh", "-c", mounted, "sh"]
        if not shutil.which("unshare") or self.execute([*with_gpu, "true"], None).returncode:
            self.skipTest("this user cannot make a namespace")
        result = self.run_line("devices", program=with_gpu + program, env=os.environ | settings)
        self.assertIn("\nsearches on cpu lattice", result.stdout)
        return result.stdout.splitlines()[-1]

    def test_is_named_with_what_to_install(self):
        line = self.last_line(self.program, CUDA_VISIBLE_DEVICES="")
        self.assertRegex(line, "^unused +using the CPU: no usable GPU.*(Install|Build|Check)")

    @unittest.skipUnless(SIMULATED[0].exists(), "the simulator needs nvcc")
    def test_under_wsl_the_driver_belongs_on_windows(self):
        self.assertNotIn("Windows", self.last_line(SIMULATED, PTXSIM_DRIVER="0"))
        for driver in ["0", "11040"]:
            line = self.last_line(
                SIMULATED, "6.6.87.2-microsoft-standard-WSL2", PTXSIM_DRIVER=driver
            )
            self.assertIn("the driver belongs on Windows: do not install one in Linux", line)

    @unittest.skipUnless(SIMULATED[0].exists(), "the simulator needs nvcc")
    def test_with_a_toolkit_newer_than_the_driver(self):
        line = self.last_line(SIMULATED, PTXSIM_DRIVER="11040")
        self.assertRegex(line, r"driver \(CUDA 11.4\) is older.*Install NVIDIA's driver 5\d\d")


class RealGpu(AgainstTheCpu):
    def test_searches(self):
        if not self.json_of("devices")["gpus"]:
            self.skipTest("there is no GPU")
        for line in [PAPER, "table --burst 14 --guard 17..100", *SEARCHES]:
            self.assert_same(line)


# Slow: the simulator runs whole tables.
@unittest.skipUnless(SIMULATED[0].exists(), "the simulator needs nvcc")
class Simulated(AgainstTheCpu):
    @unittest.skipIf(SANITIZED, "it adds only the simulator's time")
    def test_the_papers_tables(self):
        self.assert_same(PAPER, SIMULATED, env=ONE_DEVICE)

    def test_searches_on_two_devices_backwards(self):
        for line in SEARCHES[: 2 if SANITIZED else None]:
            result = self.assert_same(line, SIMULATED, env=TWO_BACKWARDS)
            self.assertRegex(result.stderr, "GPU 0.*GPU 1")

    def test_threads_work_beside_gpus_unless_the_backend_is_cuda(self):
        line = "table --burst 8 --guard 80..100 --threads 2 --devices 1"
        both = self.run_line(line, program=SIMULATED, env=TWO_BACKWARDS)
        self.assertRegex(both.stderr, r"on cuda lattice, GPU 1 \(ptxsim\), and cpu .*, 2 threads")
        self.assertEqual(both.stdout, self.run_line("lookup --burst 8 --guard 80..100").stdout)
        line = "best --burst 3 --guard 25 --threads 2 --backend cuda"
        notes = self.run_line(line, program=SIMULATED, env=ONE_DEVICE).stderr
        self.assertRegex(notes, r"(?s)--threads .* no effect.*GPU 0 \(ptxsim\)\n$")

    def test_a_stopped_run_resumes_on_the_cpu(self):
        line = "table --burst 12 --guard 90..100 --checkpoint run"
        process = self.start(line + " --backend cuda --verbose", SIMULATED, env=ONE_DEVICE)
        while not re.search(r"degree \d+:", note := process.stderr.readline()):
            self.assertTrue(note)
        process.send_signal(signal.SIGINT)
        process.communicate()
        self.assertEqual(process.returncode, 130)
        expected = self.run_line("lookup --burst 12 --guard 90..100").stdout
        self.assertEqual(self.run_line(line + " --backend cpu").stdout, expected)

    @unittest.skipIf(SANITIZED, "it adds only the simulator's time")
    def test_a_wall_that_dies_later_ends_a_search_and_leaves_a_sound_checkpoint(self):
        # The launches of the known-answer tests are sound, so only the real work can show this.
        traced = ONE_DEVICE | {"PTXSIM_TRACE": "launches"}
        only_tests = "search --n 15 --k 9 --burst 3 --cyclic --backend cuda"
        self.run_line(only_tests, 0, SIMULATED, env=traced)
        sound = (self.folder / "launches").read_text().count("wall_round") + 2
        faulty = ONE_DEVICE | {"PTXSIM_IDLE_KERNEL": "wall_round", "PTXSIM_IDLE_AFTER": str(sound)}
        job = "design --check-bits 18 --burst 7 --detect 8 --compute" + BARE
        line = job + " --checkpoint run"
        failed = self.run_line(line + " --backend cuda", 3, SIMULATED, env=faulty)
        self.assertRegex(failed.stderr, r"GPU 0 \(ptxsim\): its wall accounts for \d+ of its")
        self.assertEqual(failed.stdout, "")
        self.assertEqual(self.run_line(line + " --backend cpu").stdout, self.run_line(job).stdout)

    def test_a_checkpoint_holds_a_gpus_work_back_for_one_save(self):
        line = ENDLESS + " --checkpoint run --backend cuda --verbose"
        process = self.start(line, SIMULATED, env=ONE_DEVICE)
        wait_until(lambda: self.saved_candidates("run") > 1 << 21)
        while_running = self.saved_candidates("run")
        process.send_signal(signal.SIGINT)
        process.communicate()
        self.assertGreater(self.saved_candidates("run"), while_running)

    @unittest.skipIf(SANITIZED, "it adds only the simulator's time")
    def test_bench_fails_only_the_faulty_engine(self):
        faulty = ONE_DEVICE | {"PTXSIM_IDLE_KERNEL": "gray_round"}
        output = self.run_line("bench --burst 3 --threads 1", 3, SIMULATED, env=faulty).stdout
        self.assertRegex(output, "FAILED +cuda gray")
        self.assertEqual(len(re.findall("agree +cuda lattice", output)), 1)


@unittest.skipUnless(SIMULATED[0].exists(), "the simulator needs nvcc")
class Sample(AgainstTheCpu):
    def test_a_table_and_a_design(self):
        for line in ["table --burst 5 --guard 17..60", SEARCHES[1]]:
            self.assert_same(line, SIMULATED, env=ONE_DEVICE)

    def test_nothing_waits_for_a_gpu_to_start(self):
        never_ready = ONE_DEVICE | {"PTXSIM_START_MILLISECONDS": "2e9"}
        line = "table --burst 13 --guard 90..100"
        result = self.run_line(line, program=SIMULATED, env=never_ready)
        self.assertEqual(result.stdout, self.run_line(line.replace("table", "lookup")).stdout)
        self.assertIn("on cpu lattice", result.stderr)
        line = ENDLESS + " --backend cuda"
        limited = self.run_line(line + " --time-limit 0.2", 3, SIMULATED, env=never_ready)
        self.assertIn("--time-limit", limited.stderr)
        process = self.start(line + " --checkpoint run", SIMULATED, env=never_ready)
        wait_until((self.folder / "run").exists)
        process.send_signal(signal.SIGTERM)
        process.communicate(timeout=600)
        self.assertIn(process.returncode, (143, -signal.SIGTERM))

    def test_no_gpu_waits_for_another(self):
        stalled = TWO_BACKWARDS | {"PTXSIM_START_MILLISECONDS": "2e9", "PTXSIM_SLOW_DEVICE": "0"}
        process = self.start(ENDLESS + " --backend gpu --verbose", SIMULATED, env=stalled)
        while "now searching" not in (note := process.stderr.readline()):
            self.assertTrue(note)
        self.assertIn("on cuda lattice, GPU 1 (ptxsim)\n", note)

    def test_a_driver_that_does_not_start_is_a_warning(self):
        broken = ONE_DEVICE | {"PTXSIM_START_ERROR": "999"}
        for line in [ENDLESS, ENDLESS + " --dry-run", "selftest", "bench --burst 3"]:
            process = self.start(line + " --quiet", SIMULATED, env=broken)
            self.assertRegex(process.stderr.readline(), "warning: .*error 999.*nvidia_uvm")
            process.kill()

    def test_devices_says_what_will_search(self):
        def report(**settings):
            line = "devices --format json"
            result = self.run_line(line, program=SIMULATED, env=ONE_DEVICE | settings)
            return [json.loads(result.stdout)[key] for key in ("engine", "unused_gpus")]

        engine, unused = report()
        self.assertTrue(engine.startswith("cuda lattice, GPU 0") and not unused)
        engine, unused = report(PTXSIM_ARCH="30")
        self.assertTrue(engine.startswith("cpu lattice"))
        self.assertRegex(unused[0], "GPU 0 .*no kernel image")
        engine, unused = report(PTXSIM_IDLE_KERNEL="sieve")
        self.assertTrue(engine.startswith("nothing"))
        self.assertIn("known-answer test", unused[0])

    def test_a_gpu_that_loses_candidates_is_status_3(self):
        faulty = ONE_DEVICE | {"PTXSIM_IDLE_KERNEL": "sieve"}
        line = "best --burst 4 --guard 25 --format csv --backend cuda"
        self.assertEqual(self.run_line(line, 3, SIMULATED, env=faulty).stdout, "")
        self.assertIn("FAILED", self.run_line("selftest", 3, SIMULATED, env=faulty).stdout)
