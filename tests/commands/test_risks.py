"""The risks of a code and the choice of a generator, in each command that has them."""

from support import CommandTest, rows_of

SIZE = "--n 60 --k 44 --burst 7"


def counts(report):
    return [tuple(row.values()) for row in report["scattered"]]


class Risks(CommandTest):
    def test_check_counts_for_the_claim_or_else_for_the_largest_burst(self):
        report = self.json_of("check 0x4ED --n 27 --burst 5 --wrap 2 --errors 3")
        self.assertEqual(counts(report), [(2, 252, 50, 0), (3, 2783, 887, 8)])
        self.assertEqual((report["distance"], len(report["lightest"])), (3, 3))
        for claim, status in [("", 0), ("--burst 8", 1)]:
            report = self.json_of(f"check 0x10081 --n 60 {claim}", status)
            self.assertEqual(counts(report), [(2, 1431, 472, 0)])

    def test_burst_0_only_detects(self):
        # The period is 15, so the pairs that are 15 and 30 apart are missed.
        for claim in ["", "--burst 0"]:
            self.assertEqual(counts(self.json_of(f"check 0x13 --n 40 {claim}")), [(2, 780, 0, 35)])
        self.assertIn("up to 4 bits", self.run_line("check 0x13 --n 40 --burst 0").stdout)
        self.run_line("check 0x13 --n 40 --burst 0 --wrap 2", 2)
        self.run_line("encode 0x13 --n 15 --burst 0", 2, input="")

    def test_a_bound_is_never_given_as_the_distance(self):
        line = "check CRC-64-ECMA --n 100000"
        report = self.json_of(line)
        self.assertEqual((report["distance_exact"], report["lightest"]), (False, None))
        self.assertIn("distance is at least 4", self.run_line(line).stdout)
        self.assertIn("--errors can be at most 2", self.run_line(f"{line} --errors 5", 2).stderr)

    def test_profile_gives_each_distance(self):
        self.assertEqual(
            [tuple(row.values()) for row in self.json_of("profile 0x11021")["distances"]],
            [(3, 32767, True), (4, 32767, True)],
        )
        rows = self.json_of("profile CRC-32 --max-n 1000")["distances"][1:4]
        self.assertEqual(
            [(r["n"], r["exact"]) for r in rows], [(1000, False), (1000, False), (300, True)]
        )

    def test_the_default_generator_is_the_safest(self):
        for command in ["search", "design"]:
            result = self.run_line(f"{command} {SIZE}")
            self.assertEqual(
                result.stdout, self.run_line(f"{command} {SIZE} --prefer safest").stdout
            )
            self.assertNotIn("warning", result.stderr)
        report = self.json_of(f"design {SIZE}")
        self.assertEqual((counts(report), report["optimal"]), ([(2, 1431, 0, 0)], False))
        listed = self.json_of(f"search {SIZE} --all")["codes"]
        self.assertEqual((report["ranked"], report["all_ranked"]), (len(listed), True))
        self.run_line(f"search {SIZE} --all --prefer safest", 2)

    def test_a_preference_keeps_the_size_that_a_design_proves(self):
        for question in [
            "--k 64 --burst 6",
            "--n 80 --check-bits 16",
            "--burst 5 --check-bits 14",
            "--burst 5 --guard 48",
        ]:
            plain, safest = (
                self.json_of(f"design {question} --max-miscorrection 1 {more}")
                for more in ["--prefer smallest", ""]
            )
            self.assertEqual(
                *(
                    [code[key] for key in ["n", "k", "burst", "wrap"]]
                    for code in plain["codes"] + safest["codes"]
                )
            )
            self.assertTrue(safest["optimal"] and safest["all_ranked"])
            self.assertLessEqual(counts(safest), counts(plain))

    def test_a_time_limit_that_leaves_no_code_is_no_proof(self):
        for command in ["search", "design"]:
            for prefer in ["smallest", "safest", "sparsest"]:
                line = f"{command} --n 4000 --k 3910 --burst 44 --prefer {prefer} --time-limit 0.2"
                self.assertIn("within --time-limit", self.run_line(line, 3).stderr)

    def test_reed_solomon_is_named_where_no_code_is_likely(self):
        result = self.run_line("design --data-bytes 4096 --burst 63 --time-limit 0.2", 3)
        self.assertRegex(result.stderr, "unlikely.*Reed-Solomon.* 144 check bits")
        self.assertIn("144 in Reed-Solomon", result.stdout)

    def test_every_format_records_the_conditions_and_verify_checks_them(self):
        line = "design --n 60 --burst 5 --distance 6 --detect-errors 2 --max-miscorrection 1"
        for form in ["csv", "json", "markdown"]:
            self.run_line(f"{line} --format {form} --output code")
            self.assertNotIn("warning", self.run_line("verify code --optimal").stderr)
        for form, name in [("text", "detect_errors"), ("latex", "detect\\_errors")]:
            self.assertIn(name, self.run_line(f"{line} --format {form}").stdout)
        for column, fault in [
            ("distance", "distance is under 4"),
            ("Detect errors", "errors of 2 bits"),
        ]:
            row = f"generator,n,burst,{column}\n0x10081,60,7,4\n"
            self.assertIn(fault, self.run_line("verify -", 1, input=row).stdout)
        row = "generator,n,burst,distance\n0x142F0E1EBA9EA3693,100000,1,9\n"
        self.assertRegex(self.run_line("verify -", 2, input=row).stderr, "line 2: .*too long")

    def test_lookup_takes_a_distance(self):
        table = self.run_line("lookup --check-bits 14..16 --distance 6 --format csv").stdout
        self.assertEqual({row["distance"] for row in rows_of(table)}, {"6"})
        self.run_line("verify -", input=table)
        self.run_line("lookup --check-bits 4 --burst 2 --distance 6", 1)
        for more in ["16 --burst 1 --distance 6", "25 --distance 6", "16 --distance 7"]:
            self.assertRegex(
                self.run_line(f"lookup --check-bits {more}", 2).stderr, "design .*--distance"
            )

    def test_exported_source_states_its_risks(self):
        for form in ["c", "verilog", "verilog --bus 8"]:
            source = self.run_line(f"export 0x10081 {SIZE} --lang {form}").stdout
            self.assertRegex(source[:600], "(?s)distance is 3.* 472 of the 1431.* 5.37e-02")
        code = "CRC-16/XMODEM --check-order little --n 56 --burst 2"
        _, patterns, miscorrected, _ = counts(self.json_of(f"check {code}"))[0]
        source = self.run_line(f"export {code} --lang verilog --axi 2").stdout
        self.assertIn(f" {miscorrected} of the {patterns}\n", source)
