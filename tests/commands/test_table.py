"""table and best: their output, in every format."""

import shutil
import unittest
import xml.etree.ElementTree as ET

from support import CommandTest, rows_of


class Table(CommandTest):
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

    def test_the_plot_has_each_curve_and_cyclic_code(self):
        rows = rows_of(
            self.run_line("table --burst 4..5 --guard 10..40 --format csv --plot p.svg").stdout
        )
        picture = ET.parse(self.folder / "p.svg")
        curves = picture.findall("{*}polyline")
        self.assertEqual([len(curve.get("points").split()) for curve in curves], [31] * 3)
        cyclic = sum(row["best"] == row["cyclic"] == "true" for row in rows)
        self.assertEqual(len(picture.findall("{*}circle")), cyclic + 1)
        for guard in [1, 20]:
            self.run_line(f"lookup --burst 5 --guard {guard} --plot p.svg")
            self.assertNotIn("nan", (self.folder / "p.svg").read_text())


# Slow: it needs LaTeX, which only the slow tests install.
class Latex(CommandTest):
    @unittest.skipUnless(shutil.which("pdflatex"), "no pdflatex")
    def test_tables_fit_an_articles_pages(self):
        for ranges in ["5..10 --guard 17..100", "13 --guard 800..1000", "19..20 --guard 1..100"]:
            self.run_line(f"lookup --burst {ranges} --output tables.tex")
            page = r"\documentclass[12pt]{article}\begin{document}\input{tables}\end{document}"
            log = self.execute(["pdflatex", "-halt-on-error", page]).stdout
            self.assertNotRegex(log, "Overfull|too large", ranges)
            lines = (self.folder / "tables.tex").read_text().splitlines()
            captions = [line for line in lines if line.startswith(r"\caption")]
            self.assertEqual(len(set(captions)), len(captions))
