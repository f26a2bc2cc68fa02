"""verify: its report and its exit status."""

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
