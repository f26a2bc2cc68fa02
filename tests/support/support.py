"""Runs the built commands, each test in a folder of its own."""

import csv
import io
import json
import os
import shlex
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("BURSTCODE_BUILD", SOURCE / "build"))
SANITIZED = bool(os.environ.get("BURSTCODE_SANITIZE"))

# A design with these gives the published kind of answer.
BARE = " --prefer smallest --max-miscorrection 1 --prove"

# A sanitizer's usual exit status is 1, which a test would take for a proved no.
os.environ |= {"ASAN_OPTIONS": "exitcode=99", "UBSAN_OPTIONS": "exitcode=99"}


def rows_of(text):
    return list(csv.DictReader(io.StringIO(text)))


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError("what the test waited for never happened")
        time.sleep(0.01)


class CommandTest(unittest.TestCase):
    program = [BUILD / "burstcode"]

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def execute(self, words, status=0, **options):
        defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        if "input" not in options:
            defaults["stdin"] = subprocess.DEVNULL
        result = subprocess.run(
            words, check=False, timeout=800, **(defaults | {"cwd": self.folder} | options)
        )
        if status is not None:
            self.assertEqual(result.returncode, status, (words, result.stdout, result.stderr))
        return result

    def run_line(self, line, status=0, program=None, **options):
        return self.execute((program or self.program) + shlex.split(line), status, **options)

    def shell(self, line, status=None):
        """Runs a line of bash, in which `burstcode` is the built command."""
        path = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
        return self.execute(
            ["bash", "-o", "pipefail", "-c", line], status, env=path, errors="replace"
        )

    def assert_has(self, report, expected):
        self.assertEqual({key: report.get(key) for key in expected}, expected)

    def json_of(self, line, status=0):
        return json.loads(self.run_line(line + " --format json", status).stdout)

    def start(self, line, program=None, **options):
        process = subprocess.Popen(
            (program or self.program) + shlex.split(line),
            cwd=self.folder,
            text=True,
            **(
                {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
                | options
            ),
        )
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def saved_candidates(self, name):
        """How many candidates a checkpoint has as done."""
        path = self.folder / name
        if not path.exists():
            return 0
        passes = json.loads(path.read_text().split("\n", 1)[1])["passes"]
        return sum(end - begin for one in passes for begin, end in one["done"])
