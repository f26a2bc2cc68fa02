"""search, best, table, lookup and design: their output and their exit status."""

import os
import pty
import signal
import subprocess
import xml.etree.ElementTree as ET

from support import CommandTest, rows_of, wait_until

HEADER = "burst,guard,wrap,n,k,generator,cyclic,best\n"
ENDLESS = "search --n 2112 --k 2070 --burst 20 --backend cpu"


class Results(CommandTest):
    def test_csv_and_json_have_the_same_rows(self):
        line = "search --n 27 --k 20 --burst 3 --wrap 2"
        row = "3,25,2,27,20,0x93,false,true\n"
        self.assertEqual(self.run_line(line + " --format csv").stdout, HEADER + row)
        code = dict(
            zip(HEADER.strip().split(","), [3, 25, 2, 27, 20, "0x93", False, True], strict=True)
        )
        self.assertEqual(self.json_of(line)["codes"], [code])

    def test_all_has_reversals_and_cyclic_only_divisors(self):
        codes = self.json_of("search --n 15 --k 9 --burst 3 --all --cyclic")["codes"]
        self.assertEqual([code["generator"] for code in codes], ["0x4F", "0x79"])

    def test_a_no_says_why(self):
        self.assertIn(
            "all 128 generators", self.run_line("search --n 28 --k 20 --burst 3 --wrap 3", 1).stdout
        )
        result = self.run_line("search --n 28 --k 20 --burst 5 --format csv", 1)
        self.assertEqual(result.stdout, HEADER)
        self.assertIn("Reiger", result.stderr)
        self.assertEqual(self.json_of("best --burst 5 --guard 5", 1)["codes"], [])

    def test_every_way_to_run_prints_the_same_bytes(self):
        ways = [
            "--method gray",
            "--threads 1",
            "--threads 5 --target portable",
            "--checkpoint c --quiet",
        ]
        for form in ["text", "json", "csv", "markdown", "latex"]:
            ranges = f"--burst 3..5 --guard 4..30 --format {form}"
            expected = self.run_line(f"lookup {ranges}").stdout
            for way in ways:
                self.assertEqual(self.run_line(f"table {ranges} {way}").stdout, expected, way)

    def test_tables_have_the_papers_shape(self):
        line = "table --burst 3 --guard 25 --format "
        self.assertRegex(
            self.run_line(line + "text").stdout,
            r"25 +\[26,19\] +\[27,20\]\* +\[28,19\] +0.7407 +80.6% +no +0x93 +x\^7\+x\^4\+x\+1\n",
        )
        self.assertIn("| **[27,20]** |", self.run_line(line + "markdown").stdout)
        latex = self.run_line(line + "latex").stdout
        self.assertIn(r"\fbox{[27,20]}", latex)
        self.assertNotRegex(latex, r"[^\\]%")

    def test_design_reports_improvements_and_its_proof(self):
        result = self.run_line("design --n 255 --check-bits 16 --format csv")
        self.assertEqual(
            [(row["burst"], row["optimal"]) for row in rows_of(result.stdout)], [("6", "true")]
        )
        self.assertEqual(result.stderr.count("best so far"), 6)
        self.assertIn("burst 7 is impossible", result.stderr)
        self.assertEqual(self.json_of("design --data-bytes 2 --burst 5")["codes"][0]["n"], 26)

    def test_design_says_when_it_uses_the_catalogue(self):
        line = "design --data-bytes 64 --burst 6"
        self.assertIn("catalogue was used for this; --compute", self.run_line(line).stdout)
        quick, computed = self.json_of(line), self.json_of(line + " --compute")
        self.assertEqual(quick["codes"], computed["codes"])
        self.assertEqual((quick["from_catalogue"], computed["from_catalogue"]), (True, False))

    def test_a_design_that_detects_says_so_and_is_verified_so(self):
        line = "design --n 255 --burst 5 --detect 10"
        self.assertIn("must detect bursts of 10 bits, fewer", self.run_line(line).stdout)
        for form in ["csv", "json", "markdown"]:
            self.run_line(f"{line} --format {form} --output code")
            self.assertNotIn("warning", self.run_line("verify code --optimal").stderr)
        for detect, fault in [(11, "detection span is 10, not 11"), (7, "not optimal")]:
            row = f"generator,n,burst,detect\n0x4D379,255,5,{detect}\n"
            self.assertIn(fault, self.run_line("verify - --optimal", 1, input=row).stdout)

    def test_a_time_limit_takes_units(self):
        line = "design --burst 1 --check-bits 64 --time-limit "
        # On a slow machine there may be no code by then, but the bound is the same.
        self.assertIsNone(self.json_of(line + "500ms", None)["bound"])
        self.assertIn("not '2fortnights'", self.run_line(line + "2fortnights", 2).stderr)

    def test_lookup_gives_the_longest_blocks(self):
        text = self.run_line("lookup --check-bits 9..10 --burst 4..5 --format csv").stdout
        expected = [
            self.json_of(f"design --check-bits {check_bits} --burst {burst} --compute")["codes"][0]
            for check_bits, burst in [(9, 4), (10, 4), (10, 5)]
        ]
        self.assertTrue(text.startswith(HEADER))
        self.assertEqual(
            [(int(row["n"]), row["generator"]) for row in rows_of(text)],
            [(code["n"], code["generator"]) for code in expected],
        )
        self.run_line("lookup --check-bits 12..16 --format markdown --output x.md --plot p.svg")
        self.assertIn("All 34 rows hold", self.run_line("verify x.md --optimal").stdout)
        self.assertEqual(len(ET.parse(self.folder / "p.svg").findall("{*}polyline")), 8)
        self.assertIn("Reiger", self.run_line("lookup --check-bits 9 --burst 5", 1).stdout)
        refusal = self.run_line("lookup --check-bits 32 --burst 5", 2).stderr
        self.assertIn("burstcode design --check-bits 32 --burst 5", refusal)
        self.run_line("lookup --check-bits 32 --guard 50", 2)

    def test_best_tells_of_a_better_code_at_a_shorter_guard(self):
        report = self.json_of("best --burst 5 --guard 48")
        self.assertEqual(
            [(row["n"], row["k"]) for row in report["codes"] if row["best"]], [(52, 40)]
        )
        self.assertEqual((report["better"]["n"], report["better"]["k"]), (48, 37))
        self.assertIn("[48,37]", self.run_line("best --burst 5 --guard 48").stdout)
        self.assertIn(
            "[48,37] beats [52,40]", self.run_line("lookup --burst 5 --guard 47:48").stderr
        )

    def test_sizes_mean_the_same_in_every_command(self):
        for command in ["search --burst 5", "design", "check 0x1B9 --width 10"]:
            sizes = ["--n 26 --k 16", "--n 26 --check-bits 10", "--data-bytes 2 --check-bits 10"]
            outputs = {self.run_line(f"{command} {size}").stdout for size in sizes}
            self.assertEqual(len(outputs), 1, command)

    def test_the_plot_has_each_curve_and_cyclic_code(self):
        rows = rows_of(
            self.run_line("table --burst 4..5 --guard 10..40 --format csv --plot p.svg").stdout
        )
        picture = ET.parse(self.folder / "p.svg")
        curves = picture.findall("{*}polyline")
        self.assertEqual([len(curve.get("points").split()) for curve in curves], [31] * 4)
        cyclic = sum(row["best"] == row["cyclic"] == "true" for row in rows)
        self.assertEqual(len(picture.findall("{*}circle")), cyclic + 1)
        for guard in [1, 20]:
            self.run_line(f"lookup --burst 5 --guard {guard} --plot p.svg")
            self.assertNotIn("nan", (self.folder / "p.svg").read_text())


class Failures(CommandTest):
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
        process = self.start(line + " --checkpoint run --method gray --backend cpu")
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
            f"decode RDS --n 26 --burst 2 --bits {word}",
        ]:
            (self.folder / "out").write_text("mine")
            self.assertIn("out.partial", self.run_line(line + " --output out", 1).stderr)
            self.assertEqual((self.folder / "out").read_text(), "mine")
            self.run_line(line + " --output out --format json", 1)
            self.assertIn("uncorrectable", (self.folder / "out").read_text())

    def test_every_command_writes_to_a_file_and_warns_of_its_extension(self):
        for line in ["lookup --burst 3 --guard 25", "check RDS --n 26", "profile RDS"]:
            self.assertIn("--format csv", self.run_line(line + " --output x.csv").stderr)
            self.assertEqual((self.folder / "x.csv").read_text(), self.run_line(line).stdout)
            self.assertEqual(
                self.run_line(line + " --output x.csv --format CSV --quiet").stderr, ""
            )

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
            "design --n 30 --data-bits 20 --burst 3": "--data-bits",
            "tabel": "did you mean table?",
            "best --brust 3 --guard 20": "did you mean --burst?",
            "best --burst 3 --guard 20 --format jsno": "did you mean json?",
            "search --n 4k --check-bits 20 --burst 3": "4KiB",
            "check RDS --n 26 --k 15": "--width 11",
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


class Progress(CommandTest):
    def test_a_long_run_gives_its_estimate_and_never_says_none(self):
        process = self.start(ENDLESS)
        self.assertRegex(process.stderr.readline(), "will take about .*--checkpoint")
        self.assertRegex(process.stderr.readline(), r"degree 42: \d+%, .* candidates/s, .* left")
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate()
        self.assertEqual(
            (process.returncode, output), (130, "The search was stopped before its end.\n")
        )

    def test_other_long_work_shows_progress(self):
        process = self.start("profile CRC-64-ECMA --max-n 2^34")
        process.stderr.readline()
        self.assertRegex(process.stderr.readline(), r"\d+%, about .* left")

    def test_a_terminal_gets_a_bar(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.start(ENDLESS, stderr=terminal, env=os.environ | {"TERM": "xterm"})
        self.assertRegex(
            os.read(screen, 200).decode(), r"^\rburst 20, degree 42 \[[#.]+\] \d+%.* left"
        )

    def test_a_stopped_design_leaves_its_best(self):
        process = self.start("design --n 2112 --check-bits 32 --backend cpu --compute")
        while "burst 13" not in (note := process.stderr.readline()):
            self.assertTrue(note)
        process.terminate()
        output, _ = process.communicate()
        self.assertEqual(process.returncode, 143)
        self.assertRegex(output, "(?s)0x100002101.*not proved optimal")

    def test_a_proof_out_of_reach_names_the_time_limit(self):
        line = "design --data-bytes 512 --check-bits 56"
        self.assertRegex(self.start(line).stderr.readline(), "years.*--time-limit")
        report = self.json_of(line + " --time-limit 100")
        self.assertEqual(
            (report["codes"][0]["burst"], report["optimal"], report["bound"]), (25, False, 28)
        )
        self.assertEqual(report["fire"]["check_bits"], 74)
        self.assertRegex(report["verdict"], "would take about .* here.*proved only that burst 29")
        self.run_line("design --n 4000 --burst 63 --time-limit 0.2", 3)

    def test_quiet_and_verbose(self):
        self.assertEqual(self.run_line("best --burst 3 --guard 25 --quiet").stderr, "")
        self.assertIn(
            "degree 7: 2 of 3 cells", self.run_line("best --burst 3 --guard 25 --verbose").stderr
        )
