"""examples/recheck.cpp, which proves a table a second time."""

import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import SANITIZED, SOURCE, CommandTest, rows_of

HEADER = "burst,guard,wrap,n,k,generator\n"


def line_of(burst, wrap, n, generator):
    return f"{burst},{n - wrap},{wrap},{n},{n - generator.bit_length() + 1},0x{generator:X}\n"


def is_good(burst, wrap, n, generator):
    """By the definition: every correctable error has its own remainder."""
    errors = {0}
    for start in range(n):
        for pattern in range(1, 2**burst, 2):
            error = pattern << start
            if error >> n == 0 or pattern >> wrap == 0:
                errors.add(error % 2**n | error >> n)
    remainders = set()
    for error in errors:
        for shift in reversed(range(n)):
            error = min(error, error ^ generator << shift)
        remainders.add(error)
    return len(remainders) == len(errors)


@unittest.skipIf(SANITIZED, "the program is built as its own first lines say")
class Recheck(CommandTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.recheck = Path(folder.name, "recheck")
        build = ["c++", "-std=c++20", "-O3", "-march=native", "-o", cls.recheck]
        subprocess.run([*build, SOURCE / "examples/recheck.cpp"], check=True)

    def failing(self, lines, *part):
        """The indices of the lines that it names."""
        result = self.execute([self.recheck, *map(str, part)], None, input=HEADER + "".join(lines))
        named = {int(line) - 2 for line in re.findall(r"^line (\d+):", result.stdout, re.M)}
        self.assertEqual(result.returncode, 1 if named else 0, result)
        return named

    def codes(self, ranges):
        rows = rows_of(self.run_line(f"lookup {ranges} --format csv").stdout)
        return [[int(row[key], 0) for key in ["burst", "wrap", "n", "generator"]] for row in rows]

    def test_the_papers_range_is_right(self):
        table = self.run_line("lookup --burst 1..10 --guard 1..100 --format csv").stdout
        printed = self.execute([self.recheck], input=table).stdout
        self.assertIn(f"0 of {len(rows_of(table))} rows fail", printed)

    def test_the_longest_blocks_are_right(self):
        table = self.shell(f"{SOURCE}/scripts/catalogue/longest-rows 1 10", 0).stdout
        self.assertIn("0 of 110 rows fail", self.execute([self.recheck], input=table).stdout)
        # Each pair's second row is optimal only because it is too long for the first's degree.
        longer = [[int(field, 0) for field in line.split(",")] for line in table.split()[2::2]]
        lines = [line_of(burst, 1, n - 1, g) for burst, _, _, n, _, g in longer if n > 4]
        self.assertEqual(self.failing(lines), set(range(len(lines))))

    def test_it_passes_exactly_the_optimal_codes_of_small_cells(self):
        lines, wrong = [], set()
        for burst, n in [(1, 3), (1, 8), (2, 5), (2, 8), (2, 15), (3, 7), (3, 9), (3, 14), (4, 11)]:
            for wrap in range(1, burst + 1):
                least = None
                for generator in range(3, 2 ** min(n, 2 * burst + 3), 2):
                    good = is_good(burst, wrap, n, generator)
                    least = least or (generator.bit_length() if good else None)
                    if not good or generator.bit_length() != least:
                        wrong.add(len(lines))
                    lines.append(line_of(burst, wrap, n, generator))
        self.assertGreater(len(lines) - len(wrong), 100)
        self.assertEqual(self.failing(lines), wrong)

    def test_it_names_every_row_with_a_check_bit_too_many(self):
        codes = self.codes("--burst 5..9 --guard 20..100")
        lines = [line_of(burst, wrap, n, g ^ g << 1) for burst, wrap, n, g in codes]
        self.assertEqual(self.failing(lines), set(range(len(lines))))

    def test_it_names_the_one_row_that_is_spoilt(self):
        codes = self.codes("--burst 8 --guard 60..80")
        lines = [line_of(*code) for code in codes]
        at = codes.index([8, 1, 74, 0x20105])
        for spoilt in [
            line_of(8, 1, 74, 0x20105 ^ 0x20105 << 1),
            line_of(8, 1, 74, 0x20103),
            line_of(8, 8, 74, 0x20105),
            "8,73,2,74,57,0x20105\n",
            "8,73,1,74,58,0x20105\n",
        ]:
            self.assertEqual(self.failing([*lines[:at], spoilt, *lines[at + 1 :]]), {at}, spoilt)

    def test_its_parts_share_the_candidates(self):
        # Only 0x9322CF, at most a few others, and their reversals fill this cell.
        spoilt = [line_of(10, 10, 110, 0x9322CF ^ 0x9322CF << 1)]
        found = [part for part in range(50) if self.failing(spoilt, part, 50)]
        self.assertIn((0x9322CF - 2**23) // 256 % 50, found)
        self.assertLess(len(found), 25)

    def test_it_reads_a_spreadsheets_file_and_refuses_a_bad_one(self):
        saved = '\ufeff"n","k",burst,wrap,guard,generator\r\n27, 20,3,2,25,"0x93"\r\n,,,,,\r\n'
        for text in saved, saved.replace(",", ";"), saved.replace(",", "\t").upper():
            self.assertIn("0 of 1 rows", self.execute([self.recheck], input=text).stdout)
        titled = self.execute([self.recheck], 2, input="Codes\n" + saved)
        self.assertIn("the first line names no column", titled.stderr)
        for text in [
            "",
            HEADER,
            "n,k\n27,20\n",
            HEADER + "3,25,2,27\n",
            HEADER + "3,25,4,27,20,0x93\n",
        ]:
            self.execute([self.recheck], 2, input=text)
        for part in ["1"], ["2", "2"], ["0", "0"]:
            self.execute([self.recheck, *part], 2, input=HEADER + line_of(3, 2, 27, 0x93))
