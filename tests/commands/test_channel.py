"""channel: its keys and its refusals."""

import xml.etree.ElementTree as ET

from support import CommandTest, rows_of


class Channel(CommandTest):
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
