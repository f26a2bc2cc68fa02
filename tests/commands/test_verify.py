"""verify: its report and its exit status."""

import json

from support import SOURCE, CommandTest, rows_of


class Verify(CommandTest):
    def test_verify(self):
        report = self.json_of(f"verify '{SOURCE}/data/paper/rows.csv'", 1)
        self.assert_has(report, {"rows": 489, "failed": 9})
        for form in ["csv", "json"]:
            table = self.run_line(f"table --burst 4 --guard 20..30 --format {form}").stdout
            self.assertIn(
                "44 rows hold and are optimal",
                self.run_line("verify - --optimal", input=table).stdout,
            )
        flat = self.run_line("best --burst 5 --guard 48 --format markdown").stdout
        self.assertIn("All 5 rows hold", self.run_line("verify -", input=flat).stdout)
        unchecked = "generator,n,burst,wrap_len\n0x93,27,3,3\n"
        verdict = "hold, for bursts that do not wrap. These columns were not checked: 'wrap_len'."
        self.assertIn(verdict, self.run_line("verify - --quiet", input=unchecked).stdout)
        self.assertIn(verdict, self.run_line("verify - --format json", input=unchecked).stdout)
        mangled = "b,n,generator_hex\n3,27,1.00E+43\n"
        self.assertIn("spreadsheet", self.run_line("verify -", 2, input=mangled).stderr)
        for path in ["missing.csv", ".", "/dev/zero"]:
            self.assertIn(path, self.run_line(f"verify {path}", 2).stderr)

    def test_a_files_text_stays_text(self):
        hostile = 'b,n,generator\n3,27,"=cmd|"" /C x"",\x1b\x01"\n'
        for form in ["text", "json", "csv"]:
            output = self.run_line(f"verify - --format {form}", 2, input=hostile).stdout
            self.assertNotRegex(output, "[\x01\x1b]")
        (row,) = rows_of(output)
        self.assertRegex(row["reason"], """^cannot read the polynomial '=cmd\\|" /C x",""")


class Sizes(CommandTest):
    """A table with no generators."""

    def test_the_papers_cells_give_its_corrections(self):
        report = self.json_of(f"verify {SOURCE}/data/paper/cells.csv --optimal", 1)
        keys = ["burst", "guard", "wrap", "n", "k", "true_k"]
        corrections = rows_of((SOURCE / "data/paper/corrected_cells.csv").read_text())
        self.assertEqual((report["rows"], report["failed"]), (3663, 32))
        for failure, row in zip(report["failures"], corrections, strict=True):
            self.assertEqual([str(failure[key]) for key in keys], list(row.values())[:6])
            self.assertIn(row["generator"], failure["reason"])

    def test_it_says_that_no_generator_was_checked(self):
        (self.folder / "sizes.csv").write_text("b;guard;l;k;gen\n3;25;2;20;0x81\n")
        verdict = self.json_of("verify sizes.csv --optimal")["verdict"]
        self.assertRegex(verdict, "optimal k. No generator was checked.*'gen'")
        self.assertIn("no column is named generator", self.run_line("verify sizes.csv", 2).stderr)

    def test_each_bad_row_fails(self):
        rows = [
            "3,27,2,20,25",
            "3,27,2,19,25",
            "3,6,1,1,5",
            "3,27,4,20,23",
            "3,27,2,20,24",
            "3,27,2,,25",
        ]
        (self.folder / "sizes.csv").write_text("\n".join(["burst,n,wrap,k,guard", *rows]))
        failures = self.json_of("verify sizes.csv --optimal", 2)["failures"]
        self.assertEqual([failure["row"] for failure in failures], [2, 3, 4, 5, 6])

    def test_a_row_among_codes_must_have_its_generator(self):
        size = {"burst": 3, "wrap": 2, "n": 27, "k": 20}
        (self.folder / "codes.json").write_text(json.dumps([size | {"generator": "0x93"}, size]))
        self.assertIn("no generator", self.run_line("verify codes.json --optimal", 2).stderr)
