"""search: its output and its exit status."""

from support import CommandTest

HEADER = "burst,guard,wrap,n,k,generator,cyclic,best,miscorrection\n"


class Search(CommandTest):
    def test_csv_and_json_have_the_same_rows(self):
        line = "search --n 27 --k 20 --burst 3 --wrap 2"
        row = f"3,25,2,27,20,0x93,false,true,{104 / 127}\n"
        self.assertEqual(self.run_line(line + " --format csv").stdout, HEADER + row)
        code = dict(
            zip(
                HEADER.strip().split(","),
                [3, 25, 2, 27, 20, "0x93", False, True, 104 / 127],
                strict=True,
            )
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

    def test_search_and_design_take_both_conditions(self):
        (code,) = self.json_of(
            "search --n 255 --check-bits 18 --burst 5 --detect 10 --prefer smallest"
        )["codes"]
        self.assertEqual((code["generator"], code["detect"]), ("0x4D379", 10))
        refusal = self.run_line("search --n 255 --check-bits 14 --burst 5 --detect 10", 1).stdout
        self.assertRegex(refusal, "and can detect bursts of 10 bits: .* at least 15 check bits")
        line = "design --n 45 --burst 3 --cyclic --max-miscorrection 1"
        self.assertIn("for codes that must be cyclic, fewer", self.run_line(line).stdout)
        for form in ["csv", "json", "markdown"]:
            self.run_line(f"{line} --format {form} --output code --checkpoint run")
            self.assertNotIn("warning", self.run_line("verify code --optimal").stderr)
        unmarked = (self.folder / "code").read_text().replace("cyclic_only", "other")
        self.assertIn("not optimal", self.run_line("verify - --optimal", 1, input=unmarked).stdout)
        self.assertIn(
            "another job", self.run_line("design --n 45 --burst 3 --checkpoint run", 3).stderr
        )
        row = "generator,n,burst,cyclic_only\n0x93,27,3,yes\n"
        self.assertIn("not cyclic", self.run_line("verify -", 1, input=row).stdout)
