"""Bad input and failures, in every command."""

import os

from support import CommandTest


class Errors(CommandTest):
    def test_sizes_mean_the_same_in_every_command(self):
        for command in [
            "search --burst 5",
            "design --max-miscorrection 1",
            "check 0x1B9 --width 10",
        ]:
            sizes = ["--n 26 --k 16", "--n 26 --check-bits 10", "--data-bytes 2 --check-bits 10"]
            outputs = {self.run_line(f"{command} {size}").stdout for size in sizes}
            self.assertEqual(len(outputs), 1, command)

    def test_bad_input_names_the_option(self):
        refusals = {
            "search --n 20 --k 20 --burst 3": "--k",
            "search --n 200 --k 20 --burst 3": "--k",
            "design --n 99 --burst 3 --time-limit 0": "--time-limit",
            "design --n 99 --burst 3 --detect 5 --method gray": "--detect",
            "design --n 99 --burst 3 --guard 50": "--guard",
            "search --n 20 --k 10 --burst 3 --wrap 4": "--wrap",
            "search --n twenty --k 10 --burst 3": "--n",
            "search --n 20b --k 10 --burst 3": "--n",
            "search --n 99999999999999999999999 --k 10 --burst 3": "--n",
            "search --n 20 --k 10 --burst=-3": "--burst",
            "search --n 20 --k 10": "--burst",
            "best --burst 4294967299 --guard 20": "--burst",
            "best --burst 3 --burst 4 --guard 20": "--burst",
            "best --burst 3 --guard 2.5": "--guard",
            "best --burst 3 --guard 20 --threads 0": "--threads",
            "best --burst 3 --guard 20 --format xml": "--format",
            "best --burst 3 --guard 20 --devices 0,0": "--devices",
            "best --burst 3 --guard 20 --checkpoint ''": "--checkpoint",
            "table --burst 10..5 --guard 20": "--burst",
            "table --burst 5.. --guard 20": "--burst",
            "table --burst 5 --guard 1..9999999999": "--guard",
            "table --burst 5..10 --guard 1..9999999": "--guard",
            "table --burst 5 --guard 20 --plot p.png": "--plot",
            "lookup --burst 25 --guard 60": "burstcode table --burst 25 --guard 60",
            "design --burst 5": "--check-bits",
            "design --n 30 --check-bits 30": "--check-bits",
            "design --n 30 --data-bits 20 --check-bits 9 --burst 3": "--data-bits",
            "tabel": "did you mean table?",
            "best --brust 3 --guard 20": "did you mean --burst?",
            "best --burst 3 --guard 20 --format jsno": "did you mean json?",
            "search --n 4k --check-bits 20 --burst 3": "4KiB",
            "check 0x5B9 --n 26 --k 15": "--width 11",
        }
        for line, part in refusals.items():
            result = self.run_line(line, 2)
            self.assertIn(part, result.stderr, line)
            self.assertEqual(result.stdout, "", line)

    def test_a_failed_write_is_status_3(self):
        lines = [
            "best --burst 3 --guard 25",
            "search --n 60 --k 30 --burst 3 --all",
            "check rds --n 26",
            "--help",
        ]
        with open("/dev/full", "w") as full:
            for line in lines:
                self.assertIn("No space left", self.run_line(line, 3, stdout=full).stderr)
        self.run_line("best --burst 3 --guard 25", 3, preexec_fn=lambda: os.close(1))
        self.assertIn(
            "p.svg", self.run_line("table --burst 20 --guard 100 --plot missing/p.svg", 3).stderr
        )

    def test_cuda_without_a_gpu_is_status_3(self):
        hidden = os.environ | {"CUDA_VISIBLE_DEVICES": ""}
        result = self.run_line("best --burst 3 --guard 25 --backend cuda", 3, env=hidden)
        self.assertIn("no usable GPU", result.stderr)
        if not self.json_of("devices")["cuda_driver"]:
            self.assertIn("--gpus all", result.stderr)
        self.assertIn("on cpu", self.run_line("best --burst 3 --guard 25", env=hidden).stderr)
