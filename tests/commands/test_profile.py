"""profile: its keys."""

from support import CommandTest, rows_of


class Profile(CommandTest):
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
