"""check: its keys and its exit status."""

from support import CommandTest, rows_of


class Check(CommandTest):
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
            "round its end", self.run_line("check 0x79 --n 14 --k 8 --burst 3 --wrap 3", 1).stdout
        )

    def test_the_polynomial_is_echoed_or_refused(self):
        self.assertIn(
            "0x5B9 = x^10 + x^8",
            self.run_line("check 0x276 --width 10 --notation reversed --n 26").stderr,
        )
        self.assertIn("0o2671", self.run_line("check 2671 --n 26", 2).stderr)
        for line in [
            "check rds",
            "check rds --n 10",
            "check rds --n 26 --wrap 2",
            "profile rds --max-n 99999999999",
        ]:
            self.assertIn("--", self.run_line(line, 2).stderr)
