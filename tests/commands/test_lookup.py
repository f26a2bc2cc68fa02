"""lookup: the longest blocks, and what lies outside the catalogue."""

import re
import xml.etree.ElementTree as ET

from support import BARE, CommandTest, rows_of

HEADER = "burst,guard,wrap,n,k,generator,cyclic,best\n"


class Lookup(CommandTest):
    def test_lookup_gives_the_longest_blocks(self):
        text = self.run_line("lookup --check-bits 9..10 --burst 4..5 --format csv").stdout
        expected = [
            self.json_of(f"design --check-bits {check_bits} --burst {burst} --compute{BARE}")[
                "codes"
            ][0]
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

    def test_lookup_names_what_it_lacks_and_advises_what_can_end(self):
        for check_bits in [16, 28, 32, 40]:
            report = self.json_of(f"lookup --check-bits {check_bits}")
            lacking = re.findall(rf"1 to (\d+) with {check_bits} check", report["verdict"]) or [0]
            bursts = [code["burst"] for code in report["codes"]]
            self.assertEqual(bursts, list(range(int(lacking[0]) + 1, check_bits // 2 + 1)))
        self.assertIn("1 to 19", self.run_line("lookup --check-bits 40 --format csv").stderr)
        for line in ["--check-bits 64", "--check-bits 50 --burst 9", "--burst 28 --guard 99"]:
            self.assertRegex(
                self.run_line(f"lookup {line}", 2).stderr, "burstcode design(?!.*--prove)"
            )
