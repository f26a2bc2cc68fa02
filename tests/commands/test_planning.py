"""--dry-run, status and --record. The forecast's accuracy is a matter for the benchmark."""

import hashlib
import json
import shlex
import shutil
import signal
import unittest
import zlib

from support import BARE, SANITIZED, SOURCE, CommandTest, rows_of, wait_until

PROOF = "search --n 2112 --check-bits 44 --burst 21"
FIXTURES = SOURCE / "tests/fixtures"
SMALL_JOBS = [
    "table --burst 4..5 --guard 17..30",
    "best --burst 5 --guard 48",
    "search --n 27 --k 20 --burst 3 --wrap 2 --prefer smallest",
    "search --n 30 --k 20 --burst 3 --all",
    "search --n 60 --k 44 --burst 7 --prefer safest",
    "design --burst 3 --check-bits 16 --wrap 2 --prefer safest",
    "search --n 60 --k 44 --burst 7 --prefer sparsest --distance 4",
    "design --n 200 --burst 6 --compute" + BARE,
    "design --n 200 --burst 6 --wrap 3 --detect 8" + BARE,
    "design --data-bytes 8 --check-bits 14 --compute" + BARE,
    "design --burst 5 --check-bits 12 --compute" + BARE,
    "design --burst 5 --check-bits 12" + BARE,
    "design --burst 5 --guard 48 --compute" + BARE,
    "verify codes.csv --optimal",
]


class PlanningTest(CommandTest):
    def setUp(self):
        super().setUp()
        self.shell("burstcode lookup --burst 4..5 --guard 20..24 --format csv > codes.csv", 0)

    def saved(self, name):
        return json.loads((self.folder / name).read_text().split("\n", 1)[1])

    def save(self, name, content):
        body = json.dumps(content).encode()
        (self.folder / name).write_bytes(b"burstcode checkpoint 1 %08x\n" % zlib.crc32(body) + body)


class DryRun(PlanningTest):
    def test_a_short_job_is_simply_run(self):
        for line in SMALL_JOBS[:3] + SMALL_JOBS[-2:]:
            forecast = self.json_of(line + " --dry-run")
            self.assertGreater(forecast["candidates"], 0, line)
            self.assertNotIn("codes", forecast)

    def test_a_proof_must_try_every_candidate(self):
        forecast = self.json_of(PROOF + " --dry-run")
        self.assertFalse(forecast["measured"])
        self.assertAlmostEqual(forecast["candidates"] / 2**43, 1, delta=0.01)
        self.assertGreater(forecast["seconds"], 10)

    def test_it_writes_no_file(self):
        files = "--checkpoint run --output out.txt --plot rates.svg --record run.json"
        result = self.run_line(f"{SMALL_JOBS[0]} --dry-run {files}")
        self.assertEqual([path.name for path in self.folder.iterdir()], ["codes.csv"])
        self.assertIn("candidates", result.stdout)
        self.assertIn("--output is unused", result.stderr)

    def test_it_reads_a_checkpoint_and_leaves_it(self):
        self.run_line(SMALL_JOBS[0] + " --checkpoint run")
        before = (self.folder / "run").read_bytes()
        forecast = self.json_of(SMALL_JOBS[0] + " --checkpoint run --dry-run")
        self.assert_has(forecast, {"done": 1, "seconds_left": 0})
        other = self.run_line(SMALL_JOBS[1] + " --checkpoint run --dry-run", 3)
        self.assertIn("belongs to another job", other.stderr)
        self.assertEqual((self.folder / "run").read_bytes(), before)

    def test_it_refuses_what_the_job_would(self):
        self.run_line("design --burst 5 --dry-run", 2)
        self.assertIn("--optimal", self.run_line("verify codes.csv --dry-run", 2).stderr)


class Status(PlanningTest):
    def test_every_kind_of_job_saves_that_it_is_complete(self):
        for number, line in enumerate(SMALL_JOBS):
            with self.subTest(line):
                self.run_line(f"{line} --checkpoint {number}")
                self.assert_has(self.json_of(f"status {number}"), {"complete": True, "done": 1})

    def test_a_job_that_ran_out_of_time_is_not_complete(self):
        for line in PROOF, "design --n 2112 --burst 21 --compute --prove":
            self.run_line(f"{line} --time-limit 0.3 --checkpoint {line[0]}", None)
            status = self.json_of(f"status {line[0]}")
            self.assertTrue(status["done"] < 0.9 and not status["complete"], status)

    def test_a_tables_share_counts_the_passes_to_come(self):
        process = self.start("table --burst 14..24 --guard 17..100 --checkpoint run")
        wait_until(lambda: self.saved_candidates("run") > 0)
        process.send_signal(signal.SIGTERM)
        process.communicate()
        self.assertTrue(0 < self.json_of("status run")["done"] < 0.001)

    def test_its_codes_are_the_tables(self):
        table = rows_of(self.run_line(SMALL_JOBS[0] + " --checkpoint run --format csv").stdout)
        settled = rows_of(self.run_line("status run --format csv").stdout)
        self.assertCountEqual(settled, [{key: row[key] for key in settled[0]} for row in table])

    def test_half_of_the_indices_are_three_quarters_of_a_proof(self):
        cell = {"burst": 21, "degree": 44, "aim": "smallest", "cells": [[2112, 1]], "found": []}
        job = "search --n 2112 --k 2068 --burst 21 --wrap 1"
        self.save("run", {"job": job, "passes": [cell | {"done": [[0, 2**42]]}]})
        self.assertAlmostEqual(self.json_of("status run")["done"], 0.75, delta=0.01)

    def test_an_earlier_releases_file_gains_its_share_when_it_is_resumed(self):
        self.run_line(SMALL_JOBS[4] + " --checkpoint run")
        whole = self.json_of("status run")
        self.save("run", {key: self.saved("run")[key] for key in ["job", "passes"]})
        self.assert_has(self.json_of("status run"), {"complete": False, "share_saved": False})
        self.assertIn("an earlier release", self.run_line("status run").stdout)
        self.run_line(SMALL_JOBS[4] + " --checkpoint run")
        self.assertEqual(self.json_of("status run"), whole)

    def test_it_reads_a_checkpoint_that_is_in_use(self):
        process = self.start(PROOF + " --checkpoint run --threads 1")
        wait_until(lambda: self.saved_candidates("run") > 1 << 21)
        status = self.json_of("status run")
        self.assertTrue(0 < status["done"] < 0.5 and not status["complete"], status)
        process.send_signal(signal.SIGTERM)
        process.communicate()
        self.assertEqual(process.returncode, 143)

    @unittest.skipIf(SANITIZED, "the fixtures have thousands of codes to verify")
    def test_it_reads_every_released_format(self):
        for version in 1, 2, 3:
            fixture = FIXTURES / f"version{version}.checkpoint"
            shutil.copy(fixture, self.folder / "run")
            status = self.json_of("status run")
            self.assert_has(status, {"format": version, "job": self.saved("run")["job"]})
            self.assertTrue(0 < status["done"] < 1 and status["codes"], version)
            self.assertEqual((self.folder / "run").read_bytes(), fixture.read_bytes())

    def test_a_damaged_file_is_refused(self):
        self.run_line(SMALL_JOBS[2] + " --checkpoint run")
        saved = self.saved("run")
        changes = [{"found": [[27, 2, 0x81]]}, {"degree": 900}, {"burst": 0}, {"cells": []}]
        changes += [{"done": [[0, 2**40]]}, {"sample": [9, 3, 0]}, {"cells": [[27, 70]]}]
        for change in changes:
            self.save("bad", saved | {"passes": [saved["passes"][0] | change]})
            self.assertIn("checkpoint bad is damaged", self.run_line("status bad", 3).stderr)
        answers = [[27, 3, 2, 0x81], [27, 0, 2, 0x93], [2**60, 3, 2, 0x93], [27]]
        for change in [{"done": 2}, {"done": "1"}, *({"answer": code} for code in answers)]:
            self.save("bad", saved | change)
            self.assertIn("checkpoint bad is damaged", self.run_line("status bad", 3).stderr)
        self.assertIn("not a burstcode checkpoint", self.run_line("status /dev/zero", 3).stderr)
        self.assertIn("No such file", self.run_line("status missing", 2).stderr)


class Record(PlanningTest):
    def record_of(self, line, status=0):
        self.run_line(line + " --record run.json", status)
        return json.loads((self.folder / "run.json").read_text())

    def test_it_changes_no_result_and_its_command_gives_the_same(self):
        for line in SMALL_JOBS[:4] + SMALL_JOBS[-2:]:
            plain = self.run_line(line).stdout
            self.assertEqual(self.run_line(line + ' --record "it\'s a.json"').stdout, plain)
            record = json.loads((self.folder / "it's a.json").read_text())
            self.assertIn("it's a.json", shlex.split(record["command"]))
            self.assertEqual(self.shell(record["command"], 0).stdout, plain)

    def test_a_proof_has_all_its_candidates(self):
        record = self.record_of("search --n 90 --check-bits 17 --burst 8 --wrap 8 --threads 1", 1)
        self.assertEqual(self.run_line("--version").stdout.split()[1], record["version"])
        self.assertRegex(record["commit"] or "0" * 40, "^[0-9a-f]{40}(-modified)?$")
        (only,) = record["passes"]
        self.assert_has(only, {"candidates": 2**16, "found": 0, "complete": True, "resumed": 0})
        self.assertRegex(*record["engines"], "^cpu lattice .*, 1 thread$")

    def test_it_says_where_each_answer_came_from(self):
        def sources(line):
            return {one["source"] for one in self.record_of(line)["passes"]}

        self.assertEqual(sources("design --burst 5 --check-bits 12" + BARE), {"catalogue"})
        self.assertEqual(sources("search --n 15 --k 9 --burst 3 --cyclic"), {"divisors"})
        self.assertEqual(sources(SMALL_JOBS[0] + " --checkpoint run"), {"search"})
        self.assertEqual(sources(SMALL_JOBS[0] + " --checkpoint run"), {"checkpoint"})

    def test_a_stopped_run_leaves_a_partial_record(self):
        process = self.start(PROOF + " --checkpoint run --record run.json")
        wait_until((self.folder / "run").exists)
        process.send_signal(signal.SIGTERM)
        process.communicate()
        self.assertFalse((self.folder / "run.json").exists())
        record = json.loads((self.folder / "run.partial.json").read_text())
        self.assertFalse(record["complete"] or record["passes"][0]["complete"])

    def test_it_has_the_verdict_and_the_hash_of_the_result(self):
        # These outputs have many lengths, on both sides of the hash's blocks.
        for line in [
            *SMALL_JOBS[:6],
            SMALL_JOBS[-1],
            *(f"best --burst 2 --guard {g} --format csv" for g in (3, 9, 99)),
        ]:
            printed = self.run_line(line + " --record run.json", None, text=False).stdout
            record = json.loads((self.folder / "run.json").read_text())
            self.assertEqual(record["result_sha256"], hashlib.sha256(printed).hexdigest(), line)
        record = self.record_of(SMALL_JOBS[-1] + " --output out.json")
        result = (self.folder / "out.json").read_bytes()
        self.assertEqual(record["result_sha256"], hashlib.sha256(result).hexdigest())
        self.assertEqual(record["verdict"], json.loads(result)["verdict"])

    def test_a_resumed_job_has_every_run(self):
        line = PROOF + " --checkpoint run --record run.json --time-limit 0.2"
        for _ in range(2):
            self.run_line(line, 3)
        record = json.loads((self.folder / "run.partial.json").read_text())
        first, second = record["runs"]
        self.assertIsNone(record["result_sha256"])
        self.assertEqual(second["passes"][0]["resumed"], first["passes"][0]["candidates"])

    def test_a_run_that_is_killed_is_in_the_record(self):
        line = PROOF + " --checkpoint run --record run.json"
        process = self.start(line + " --threads 1")
        wait_until((self.folder / "run.partial.json").exists)
        process.kill()
        process.communicate()
        self.run_line(line + " --time-limit 0.2", 3)
        killed, _ = json.loads((self.folder / "run.partial.json").read_text())["runs"]
        self.assertIn("--threads 1", killed["command"])

    def test_an_unbroken_run_leaves_one_record_and_keeps_other_files(self):
        line = "table --burst 13 --guard 90..100 --threads 1 --record run.json"
        partial = self.folder / "run.partial.json"
        self.assertNotIn("partial", self.run_line(line + " --checkpoint run").stderr)
        self.assertFalse(partial.exists())
        partial.write_text("notes")
        self.run_line(line + " --checkpoint other")
        self.assertEqual(partial.read_text(), "notes")

    def test_a_finished_job_keeps_the_runs_of_any_release(self):
        line = SMALL_JOBS[0] + " --checkpoint run"
        (first,) = self.record_of(line)["runs"]
        self.assertEqual(self.record_of(line)["runs"][0], first)
        (self.folder / "run.partial.json").write_text(json.dumps(first))
        self.assertEqual(self.record_of(line)["runs"][:-1], [first])
        self.assertFalse((self.folder / "run.partial.json").exists())
        self.assertEqual(len(self.record_of(SMALL_JOBS[1] + " --checkpoint other")["runs"]), 1)

    def test_another_partial_file_is_left_alone(self):
        self.run_line(SMALL_JOBS[0] + " --checkpoint run")
        (self.folder / "run.partial.json").write_text("notes")
        self.run_line(SMALL_JOBS[0] + " --checkpoint run --record run.json", 2)
        self.assertEqual((self.folder / "run.partial.json").read_text(), "notes")

    def test_it_cannot_replace_the_checkpoint(self):
        self.run_line(SMALL_JOBS[0] + " --checkpoint run --record run", 2)
