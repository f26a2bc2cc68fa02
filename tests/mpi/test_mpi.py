"""burstcode-mpi, on this machine alone."""

import os
import re
import shutil
import signal
import unittest
from pathlib import Path

from support import BARE, BUILD, CommandTest, wait_until

RANGES = "--burst 9..10 --guard 17..100 --format csv"
LONG_LIST = "search --n 60 --k 42 --burst 7 --wrap 5 --all --format csv"


def launcher(ranks, program="burstcode-mpi"):
    flags = "--allow-run-as-root --oversubscribe --mca btl ^tcp"
    return ["mpirun", *flags.split(), "-n", str(ranks), BUILD / program]


def each_with(settings):
    """Two ranks on simulated GPUs, with variables that may depend on $rank."""
    *mpirun, program = launcher(2, "burstcode-mpi-simulated")
    script = f'rank=$OMPI_COMM_WORLD_RANK; PTXSIM_SMS=2 {settings} exec "$0" "$@"'
    return [*mpirun, "sh", "-c", script, program]


def rank_processes(launched):
    """By rank. The launcher may start them in any order."""
    tasks = Path(f"/proc/{launched.pid}/task").iterdir()
    children = [int(child) for task in tasks for child in (task / "children").read_text().split()]
    return sorted(children, key=rank_of)


def rank_of(process):
    environment = Path(f"/proc/{process}/environ").read_bytes()
    return int(re.search(rb"OMPI_COMM_WORLD_RANK=(\d+)", environment)[1])


# Slow: each job starts MPI, and some are killed.
@unittest.skipUnless((BUILD / "burstcode-mpi").exists() and shutil.which("mpirun"), "no MPI")
class Ranks(CommandTest):
    def test_output_is_that_of_one_process(self):
        lines = [
            (1, "best --burst 6 --guard 40"),
            (3, f"table {RANGES}"),
            (2, LONG_LIST),
            (2, "search --n 1100 --check-bits 124 --burst 60 --prefer smallest"),
            (2, "design --n 255 --burst 5 --detect 10" + BARE),
            (2, "design --burst 3 --check-bits 17 --distance 6 --compute" + BARE),
            (2, "search --n 900 --check-bits 70 --burst 31 --detect-errors 2 --prefer safest"),
            (2, "search --n 900 --check-bits 70 --burst 31 --prefer sparsest"),
            (2, "design --burst 8 --check-bits 18 --threads 2 --compute" + BARE),
            (2, "design --burst 3 --check-bits 17 --wrap 2"),
            (2, "design --data-bytes 64 --burst 24"),
        ]
        for ranks, line in lines:
            result = self.run_line(line, program=launcher(ranks))
            self.assertTrue(result.stdout == self.run_line(line).stdout, line)

    def test_results_come_after_the_last_note(self):
        def redirected(streams):
            return [*launcher(1)[:-1], "sh", "-c", f'"$0" "$@" {streams}', BUILD / "burstcode-mpi"]

        self.run_line(LONG_LIST, program=redirected("> both 2>&1"))
        note, rows = (self.folder / "both").read_text().split("burst,guard")
        self.assertIn("candidates in", note)
        self.assertTrue("burst,guard" + rows == self.run_line(LONG_LIST).stdout)
        full = self.run_line(LONG_LIST, 3, redirected("> /dev/full"))
        self.assertIn("cannot write the output: No space left", full.stderr)

    def test_other_ranks_do_work(self):
        notes = self.run_line(
            "best --burst 8 --guard 90 --method gray --threads 1 --verbose", program=launcher(3)
        ).stderr
        self.assertRegex(notes, r"[1-9]\d* batches went to other ranks")

    def test_exit_status_comes_through(self):
        self.run_line("search --n 28 --k 20 --burst 3 --wrap 3", 1, launcher(2))
        self.assertEqual(
            self.run_line("best --burst 0 --guard 9", 2, launcher(2)).stderr.count("--burst must"),
            1,
        )

    def test_a_lost_rank_and_a_signal_are_resumed(self):
        job = f"table {RANGES} --checkpoint run"
        for victim, number in [(2, signal.SIGKILL), (0, signal.SIGKILL), (0, signal.SIGTERM)]:
            saved = self.saved_candidates("run")
            process = self.start(job + " --method gray --backend cpu --threads 1", launcher(3))
            wait_until(lambda before=saved: self.saved_candidates("run") > before)
            os.kill(rank_processes(process)[victim], number)
            _, notes = process.communicate()
            self.assertNotEqual(process.returncode, 0)
            # When another rank is lost, mpirun sends rank 0 a SIGTERM, which it may heed in time.
            if victim == 0:
                self.assertEqual("run the same command again" in notes, number == signal.SIGTERM)
        shutil.copy(self.folder / "run", self.folder / "copy")
        expected = self.run_line(f"lookup {RANGES}").stdout
        self.run_line(job + " --output result", program=launcher(2))
        self.assertEqual((self.folder / "result").read_text(), expected)
        self.assertEqual(self.run_line(f"table {RANGES} --checkpoint copy").stdout, expected)

    @unittest.skipUnless((BUILD / "burstcode-mpi-simulated").exists(), "the simulator needs nvcc")
    def test_the_ranks_of_a_machine_share_its_gpus(self):
        ranks = launcher(2, "burstcode-mpi-simulated")
        three = os.environ | {"PTXSIM_DEVICES": "3", "PTXSIM_SMS": "2"}
        line = "table --burst 9 --guard 90..100"
        result = self.run_line(line + " --backend cuda", program=ranks, env=three)
        self.assertEqual(result.stdout, self.run_line(line).stdout)
        self.assertIn("on cuda lattice, GPU 0 (ptxsim), GPU 2 (ptxsim), and 1 more", result.stderr)
        refused = self.run_line(line + " --devices 0,7", 3, ranks, env=three)
        self.assertIn("rank 1: there is no GPU 7", refused.stderr)
        never_ready = three | {"PTXSIM_START_MILLISECONDS": "2e9"}
        self.assertEqual(self.run_line(line, program=ranks, env=never_ready).stdout, result.stdout)
        line = "search --n 2112 --check-bits 48 --burst 22 --backend cuda --time-limit 0.2"
        self.assertIn("--time-limit", self.run_line(line, 3, ranks, env=never_ready).stderr)

    @unittest.skipUnless((BUILD / "burstcode-mpi-simulated").exists(), "the simulator needs nvcc")
    def test_ranks_that_were_given_their_own_gpus_use_them_all(self):
        ranks = each_with("CUDA_VISIBLE_DEVICES=$((2 * rank)),$((2 * rank + 1)) PTXSIM_DEVICES=2")
        notes = self.run_line("best --burst 5 --guard 40 --backend cuda", program=ranks).stderr
        self.assertIn("on cuda lattice, GPU 0 (ptxsim), GPU 1 (ptxsim), and 1 more", notes)

    @unittest.skipUnless((BUILD / "burstcode-mpi-simulated").exists(), "the simulator needs nvcc")
    def test_another_ranks_wrong_answer_undoes_the_run(self):
        ranks = each_with("PTXSIM_IDLE_KERNEL=$([ $rank = 0 ] || echo sieve)")
        line = "search --n 2112 --check-bits 48 --burst 22 --checkpoint run"
        notes = self.run_line(line, 3, ranks).stderr
        self.assertRegex(notes, "rank 1: GPU 0 .*None of this run's work is kept")
        self.assertEqual(self.saved_candidates("run"), 0)
