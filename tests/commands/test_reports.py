"""check, profile, verify and the machine's commands: their keys and their exit status."""

import xml.etree.ElementTree as ET

from support import SOURCE, CommandTest, rows_of


class Reports(CommandTest):
    def assert_has(self, report, expected):
        self.assertEqual({key: report.get(key) for key in expected}, expected)

    def test_check_keys(self):
        plain = {"generator": "0x5B9", "n": 26, "k": 16, "cyclic": False, "burst": 5}
        for length in [
            "--n 26",
            "--n 26bits",
            "--data-bits 16",
            "--data-bytes 2",
            "--data-bits 2B",
        ]:
            self.assert_has(self.json_of(f"check rds {length}"), plain | {"holds": None})
        claim = {"holds": True, "correctable": 51, "miscorrection": 51 / 1023}
        self.assert_has(self.json_of("check rds --n 26 --burst 2"), plain | claim)
        self.assert_has(
            self.json_of("check WD-32 --n 516B --burst 5"), {"n": 4128, "detection_span": 19}
        )

    def test_a_failed_claim_shows_its_collision(self):
        line = "check 0x1782F --n 88 --burst 6"
        collision = [[0, 1, 2, 3, 5], [11, 12, 13, 14, 16]]
        self.assert_has(self.json_of(line, 1), {"holds": False, "burst": 5, "collision": collision})
        on_the_wire = self.json_of("check DAB+ --n 88 --burst 3", 1)
        self.assert_has(on_the_wire, {"burst": 2, "collision_places": [[3, 5], [14, 16]]})
        self.assertEqual(self.run_line(line, 1).stdout.count("101111 from bit"), 2)
        self.assertEqual(
            rows_of(self.run_line(line + " --format csv", 1).stdout)[0]["holds"], "false"
        )
        self.assertIn(
            "round its end", self.run_line("check 0x79 --n 14 --burst 3 --wrap 3", 1).stdout
        )

    def test_profile_keys(self):
        report = self.json_of("profile '(x^11+1)(x^5+x^3+x^2+x+1)' --max-n 300")
        factors = ["0x3", "0x2F", "0x7FF"]
        self.assert_has(
            report,
            {
                "generator": "0x1782F",
                "degree": 16,
                "period": 341,
                "factors": factors,
                "name": "DAB+",
            },
        )
        self.assertEqual(report["reach"][0], {"burst": 1, "n": 300, "exact": False})
        self.assertIn("at least 300", self.run_line("profile DAB+ --max-n 300").stdout)

    def test_numbers_past_64_bits_stay_numbers(self):
        line = "profile x^127+x+1 --max-n 200"
        self.assertEqual(self.json_of(line)["period"], 2**127 - 1)
        self.assertEqual(
            rows_of(self.run_line(line + " --format csv").stdout)[0]["period"], str(2**127 - 1)
        )

    def test_the_polynomial_is_echoed_or_refused(self):
        self.assertIn(
            "0x5B9 = x^10 + x^8",
            self.run_line("check 0x276 --width 10 --notation reversed --n 26").stderr,
        )
        self.assertIn("--width 32", self.run_line("check 0x04C11DB7 --n 99 --quiet").stderr)
        self.assertIn("0o2671", self.run_line("check 2671 --n 26", 2).stderr)
        for line in [
            "check rds",
            "check rds --n 10",
            "check rds --n 26 --wrap 2",
            "profile rds --max-n 99999999999",
        ]:
            self.assertIn("--", self.run_line(line, 2).stderr)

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
        doubtful = "n,b,g,spread\n99,3,0x04C11DB7,3\n"
        notes = self.run_line("verify - --quiet", input=doubtful).stderr
        self.assertRegex(notes, "ignored: 'spread'\n.*line 2: .*--width 32")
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

    def test_channel(self):
        cell = self.json_of("channel --to-bad 0.5 --to-good 0.5 --error-bad 1 --n 3 --burst 2")
        self.assert_has(cell, {"failure": 0.25, "uncoded_failure": 0.875, "ber": 0.5})
        line = "channel --mean-burst 2 --ber 1e-6 --max-failure "
        rows = rows_of(self.run_line(line + "1e-7 --format csv --plot p.svg").stdout)
        self.assertEqual(len(rows), 5)
        for row in rows:
            self.assertLessEqual(float(row["failure"]), 1e-7)
        self.assertEqual(len(ET.parse(self.folder / "p.svg").findall("{*}circle")), 5)
        self.assertIn("The nearest is", self.run_line(line + "0", 1).stdout)
        refusals = {
            "--to-bad 2 --to-good 0.1": "probability",
            "--to-bad 0.1 --ber 0.1": "give the",
            "--to-bad nan --to-good 1": "--to-bad",
        }
        for options, part in refusals.items():
            self.assertIn(part, self.run_line(f"channel {options} --n 9 --burst 2", 2).stderr)

    def test_the_machine(self):
        self.assertRegex(self.run_line("--version").stdout, r"^burstcode \d+\.\d+\.\d+\n$")
        self.assertIn("portable", self.json_of("devices")["vector_targets"])
        self.assertTrue(self.json_of("selftest")["passed"])
        report = self.json_of("bench --burst 4 --threads 1")
        self.assertTrue(report["agree"])
        self.assert_has(report["trials"][0], {"engine": "cpu gray, 1 thread", "ratio": 1})
        self.assertGreater(len(report["trials"]), 2)
        for trial in report["trials"]:
            rate = trial["candidates"] / trial["seconds"]
            self.assertAlmostEqual(rate / trial["candidates_per_second"], 1)
