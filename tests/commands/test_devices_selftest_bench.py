"""The machine's commands."""

from support import CommandTest


class Machine(CommandTest):
    def test_the_machine(self):
        self.assertRegex(self.run_line("--version").stdout, r"^burstcode \d+\.\d+\.\d+\n$")
        self.assertIn("portable", self.json_of("devices")["vector_targets"])
        self.assertTrue(self.json_of("selftest")["passed"])

    def test_bench_gives_both_ratios_and_compares_codes(self):
        report = self.json_of("bench --burst 4 --threads 2")
        self.assertTrue(report["agree"])
        self.assert_has(report["trials"][0], {"engine": "cpu gray, 1 thread", "ratio": 1})
        on_cpu = [trial for trial in report["trials"] if trial["engine"].startswith("cpu")]
        one, gray, lattice = on_cpu
        self.assertRegex(gray["engine"] + lattice["engine"], "gray, 2 threads.*lattice.* 2 threads")
        self.assertEqual((gray["ratio_to_all_cores"], lattice["ratio_to_all_cores"]), (1, 1))
        self.assertAlmostEqual(one["ratio_to_all_cores"] * gray["ratio"], 1)
        for trial in report["trials"]:
            rate = trial["candidates"] / trial["seconds"]
            self.assertAlmostEqual(rate / trial["candidates_per_second"], 1)
            self.assertGreater(trial["codes_compared"], 0)
            self.assertNotIn(trial["compared_with"], ["", trial["engine"]])
