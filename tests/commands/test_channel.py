"""channel: its keys and its refusals."""

import itertools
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
            "--to-bad 0.1": "exactly two",
            "--to-bad 0.1 --to-good 0.5 --ber 0.1": "exactly two",
            "--to-good 0.5 --mean-burst 2": "only one",
            "--to-bad 0.1 --ber 0.001": "must be from 0.0454545 to 0.5",
            "--to-bad 1/0 --to-good 1": "--to-bad",
            "--to-bad 10^-999 --to-good 1": "--to-bad",
            "--to-bad nan --to-good 1": "--to-bad",
        }
        for options, part in refusals.items():
            self.assertIn(part, self.run_line(f"channel {options} --n 9 --burst 2", 2).stderr)

    def test_chances_as_fractions_and_powers(self):
        line = "channel --n 9 --burst 2 --mean-burst 3/2 --to-bad "
        forms = {"1/3": 1 / 3, "10^-10": 1e-10, "2.5*10^-7": 2.5e-7, "2**(-3)": 0.125}
        for text, value in forms.items():
            self.assert_has(self.json_of(line + text), {"to_bad": value, "to_good": 1 / 1.5})

    def test_a_frame_gets_a_code_and_a_reed_solomon_code(self):
        line = "channel --mean-burst 2 --ber 1e-6 --data-bytes 8 --max-failure "
        report = self.json_of(line + "1e-6")
        designed = self.json_of(f"design --k 64 --burst {report['burst']}")
        self.assertEqual(report["generator"], designed["codes"][0]["generator"])
        self.assertLessEqual(report["reed_solomon"]["check_bits"], report["check_bits"])
        self.assertTrue(0 < report["silent"] < report["failure"] <= 1e-6)
        none = self.json_of(line + "1e-15", 1)
        self.assertTrue(none["codes"] == [] and none["nearest"]["failure"] > 1e-15)

    def test_no_two_labels_of_a_plot_collide(self):
        plots = [
            "channel --mean-burst 2 --ber 1e-9 --max-failure 1e-7",
            "channel --mean-burst 50 --ber 1e-2 --n 99 --burst 3",
            "lookup --burst 1..13 --guard 1..1000",
        ]
        for line in plots:
            self.run_line(line + " --plot p.svg")
            picture = ET.parse(self.folder / "p.svg")
            boxes = [
                box_of(text) for text in picture.findall("{*}text[@y]") if not text.get("transform")
            ]
            for one, other in itertools.combinations(boxes, 2):
                apart = one[1] <= other[0] or other[1] <= one[0] or abs(one[2] - other[2]) >= 11
                self.assertTrue(apart, (line, one, other))
        # The first curve is the bound.
        curves = picture.findall("{*}polyline")[1:]
        ends = [float(curve.get("points").split(",")[-1]) for curve in curves]
        self.assertGreater(max(ends) - min(ends), 5 * len(ends))


def box_of(text):
    """Its left and right ends, and its level. A letter is about 0.6 of the font's size wide."""
    width = 0.6 * float(text.get("font-size", 13)) * len(text.text)
    before = {"start": 0, "middle": width / 2, "end": width}[text.get("text-anchor")]
    left = float(text.get("x")) - before
    return left, left + width, float(text.get("y")), text.text
