"""The machine's commands."""

from support import CommandTest


class Machine(CommandTest):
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
