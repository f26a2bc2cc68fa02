"""design: its verdicts, and its time limit."""

import json
import re

from support import BARE, SANITIZED, CommandTest, rows_of


class Design(CommandTest):
    def test_a_block_with_no_wrap_has_no_word_of_a_guard(self):
        for line in ["search --n 27 --k 20 --burst 3", "design --k 16 --burst 2"]:
            for form in ["text", "markdown", "latex"]:
                noise = r"guard|wrap |Gallager|\*|fbox"
                self.assertNotRegex(self.run_line(f"{line} --format {form}").stdout, noise)
                self.assertRegex(self.run_line(f"{line} --wrap 2 --format {form}").stdout, noise)
            self.assertIn("guard", self.json_of(line)["codes"][0])
        for line in ["lookup --check-bits 12", "check RDS --n 26 --burst 5"]:
            self.assertNotRegex(self.run_line(line).stdout, noise)

    def test_a_formula_in_a_verdict_is_set_as_maths(self):
        latex = self.run_line("design --data-bytes 2 --burst 3 --format latex").stdout
        self.assertIn("-{}-reflect", latex)
        latex += self.run_line("search --n 19 --k 9 --burst 2 --cyclic --format latex", 1).stdout
        self.assertIn("$x^{19}+1$ has no divisor", latex)
        self.assertNotIn("^", "".join(latex.split("$")[::2]))

    def test_design_reports_improvements_and_its_proof(self):
        # Improvements are held back for a second, which a sanitized build may need for this.
        if not SANITIZED:
            self.assertNotIn(
                "so far", self.run_line("design --n 255 --check-bits 16" + BARE).stderr
            )
        result = self.run_line("design --n 255 --check-bits 16 --format csv --verbose" + BARE)
        self.assertEqual(
            [(row["burst"], row["optimal"]) for row in rows_of(result.stdout)], [("6", "true")]
        )
        self.assertEqual(result.stderr.count("best so far"), 6)
        self.assertIn("burst 7 is impossible", result.stderr)
        self.assertEqual(
            self.json_of("design --data-bytes 2 --burst 5" + BARE)["codes"][0]["n"], 26
        )

    def test_design_says_when_it_uses_the_catalogue(self):
        line = "design --data-bytes 64 --burst 6" + BARE
        self.assertIn("catalogue was used", self.run_line(line).stdout)
        quick, computed = self.json_of(line), self.json_of(line + " --compute")
        self.assertEqual(quick["codes"], computed["codes"])
        self.assertEqual((quick["from_catalogue"], computed["from_catalogue"]), (True, False))

    def test_a_design_that_detects_says_so_and_is_verified_so(self):
        line = "design --n 255 --burst 5 --detect 10" + BARE
        self.assertIn("must detect bursts of 10 bits, fewer", self.run_line(line).stdout)
        for form in ["csv", "json", "markdown"]:
            self.run_line(f"{line} --format {form} --output code")
            self.assertNotIn("warning", self.run_line("verify code --optimal").stderr)
        for detect, fault in [(11, "detection span is 10, not 11"), (7, "not optimal")]:
            row = f"generator,n,burst,detect\n0x4D379,255,5,{detect}\n"
            self.assertIn(fault, self.run_line("verify - --optimal", 1, input=row).stdout)

    def test_design_and_verify_agree_or_say_what_each_fixes(self):
        lines = [f"--k {k} --burst 4 --wrap {wrap}" for k in range(37, 43) for wrap in [1, 4]]
        lines += [f"--n 40 --check-bits {r}" for r in range(8, 13)]
        lines += [f"--burst 3 --check-bits {r}" for r in range(6, 11)] + ["--burst 5 --guard 48"]
        differed = 0
        for line in lines:
            answer = self.run_line(f"design {line} --format json{BARE}").stdout
            checked = self.run_line("verify - --optimal", None, input=answer)
            if checked.returncode != 0:
                self.assertIn("is fixed. For n = ", answer)
                found = re.search(
                    r"(0x\w+) does it with (\d+) .* at (\d+) .* to (\d+)", checked.stdout
                )
                generator, check_bits, n, k = found.groups()
                code = json.loads(answer)["codes"][0]
                claim = f"--n {n} --k {k} --burst {code['burst']} --wrap {code['wrap']}"
                self.run_line(f"check {generator} {claim}")
                self.assertEqual((int(n), int(check_bits)), (code["n"], int(n) - int(k)))
                differed += 1
        self.assertGreater(differed, 1)

    def test_a_time_limit_takes_units(self):
        line = "design --burst 1 --check-bits 64 --max-miscorrection 1 --time-limit "
        # On a slow machine there may be no code by then, but the bound is the same.
        self.assertIsNone(self.json_of(line + "500ms", None)["bound"])
        self.assertIn("not '2fortnights'", self.run_line(line + "2fortnights", 2).stderr)

    def test_a_stopped_design_leaves_its_best(self):
        process = self.start(
            "design --n 2112 --check-bits 32 --backend cpu --threads 1 --compute" + BARE
        )
        while "burst 13" not in (note := process.stderr.readline()):
            self.assertTrue(note)
        process.terminate()
        output, _ = process.communicate()
        self.assertEqual(process.returncode, 143)
        self.assertRegex(output, "(?s)0x100002101.*not proved optimal")

    def test_a_proof_out_of_reach_is_warned_of(self):
        line = "design --data-bytes 512 --check-bits 56" + BARE
        self.assertRegex(self.start(line).stderr.readline(), "would take one core about .* years")
        report = self.json_of(line + " --time-limit 100")
        self.assertEqual(
            (report["codes"][0]["burst"], report["optimal"], report["bound"]), (25, False, 28)
        )
        self.assertEqual(report["fire"]["check_bits"], 74)
        self.assertRegex(report["verdict"], "would take about .* here.*proved only that burst 29")
        self.run_line("design --n 4000 --burst 63 --time-limit 0.2", 3)

    def test_a_better_code_never_takes_less_than_the_time_that_failed(self):
        line = (
            "design --n 1000 --burst 12 --compute --threads 1 --backend cpu --time-limit 2" + BARE
        )
        self.assertGreater(self.json_of(line + " --method gray")["seconds_for_better"], 2)

    def test_a_design_that_is_cut_short_has_at_least_fires_code(self):
        report = self.json_of("design --k 2^23 --burst 40 --time-limit 1ms")
        (code,) = report["codes"]
        self.assertEqual((code["generator"], code["k"]), (report["fire"]["generator"], 2**23))
        self.assertFalse(report["optimal"])
