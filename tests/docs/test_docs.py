"""The commands that the docs show, and the names and links in them."""

import math
import re
import shutil
import unittest

from support import SANITIZED, SOURCE, CommandTest

PAGES = [
    *SOURCE.glob("*.md"),
    *SOURCE.glob("docs/*.md"),
    *SOURCE.glob("data/*/*.md"),
    *SOURCE.glob("tests/*/*.md"),
]
FOLDERS = ".ci bench cmake data docker docs examples host include kernels python scripts tests"
FILES = [
    path
    for pattern in ["*", *(f"{folder}/**/*" for folder in FOLDERS.split())]
    for path in SOURCE.glob(pattern)
    if "__pycache__" not in path.parts
]

# These belong to other programs, or are made by a run.
FOREIGN = {"--bind-to", "NAME_encoder", "NAME_decoder", "RDS_DECLARATIONS_ONLY"}
FOREIGN |= {
    "--repeat",
    "--build-arg",
    "NVIDIA_DISABLE_REQUIRE",
    "NVIDIA_REQUIRE_CUDA",
    "mp_context",
}


def missing_names(text, source):
    """What the text sets as code and is shaped as a path, an option or an identifier."""
    spans = " ".join(re.findall(r"`([^`\n]+)`", re.sub(r"(?s)```.*?```", "", text)))
    paths = re.findall(rf"(?<![\w/.-])(?:{FOLDERS.replace(' ', '|')})/[\w/.-]*\w", spans)
    files = re.findall(r"(?<![\w/.-])[\w/-]+\.(?:h|cpp|cuh?|inc|py)\b", spans)
    words = re.findall(
        r"(?<![\w/.-])(--[a-z][\w-]+|[A-Za-z]\w*_\w+|[A-Z][a-z]\w+)(?![\w/.])", spans
    )
    known = "".join(f"/{path.relative_to(SOURCE)}\n" for path in FILES)
    missing = {path for path in paths + files if f"/{path}\n" not in known}
    return (missing | set(words) - source) - FOREIGN


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


class Names(unittest.TestCase):
    def test_every_name_exists(self):
        code = [path for path in FILES if path.is_file() and path.suffix not in (".md", ".svg")]
        source = "".join(
            path.read_text(errors="replace") for path in code if path.name != "test_docs.py"
        )
        source = set(re.findall(r"--[a-z][\w-]+", source) + re.findall(r"\w+", source))
        missing = [
            (page.name, name) for page in PAGES for name in missing_names(page.read_text(), source)
        ]
        self.assertEqual(missing, [])
        stale = "`make_cpu_filter` of `host/search/filter.h` has `--fast`, but not `Filter`"
        self.assertEqual(
            missing_names(stale, source), {"make_cpu_filter", "host/search/filter.h", "--fast"}
        )

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                target = page.parent / path if path else page
                self.assertTrue(target.exists(), (page.name, path))
                if anchor:
                    self.assertIn(anchor, anchors_of(target), page.name)

    def test_every_script_has_its_line(self):
        door = (SOURCE / "CONTRIBUTING.md").read_text()
        for script in SOURCE.glob("scripts/**/*"):
            if script.is_file() and script.suffix not in (".txt", ".pyc"):
                self.assertIn(f"`{script.relative_to(SOURCE)}", door)


# Slow: some of the guides' commands search until a time limit.
class Transcripts(CommandTest):
    @unittest.skipIf(SANITIZED, "the examples are sized for a release build")
    def test_every_transcript_in_the_docs_is_true(self):
        tried = 0
        for name in "data", "examples":
            (self.folder / name).symlink_to(SOURCE / name)
        for page in [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]:
            for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.S):
                for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                    if line.startswith("pdflatex") and not shutil.which("pdflatex"):
                        continue
                    result = self.shell(line)
                    pattern = "(?:.*\n)*".join(re.escape(part) for part in shown.split("...\n"))
                    self.assertRegex(result.stdout, rf"\A{pattern}\Z", f"{page.name}: {line}")
                    self.assertIn(result.returncode, [0, 1], line)
                    tried += 1
        self.assertGreater(tried, 10)

    def test_the_table_of_longest_blocks_is_true(self):
        page = re.sub(r"[`,]", "", (SOURCE / "docs/catalogue.md").read_text())
        rows = re.findall(
            r"^\| (\d+) \| (\d+) \| (\d+) \| (0x\w+) \| (\w+) \| (.*) \|$", page, re.M
        )
        self.assertGreater(len(rows), 10)
        for check_bits, burst, length, generator, fire, crcs in rows:
            (code,) = self.json_of(f"lookup --check-bits {check_bits} --burst {burst}")["codes"]
            self.assertEqual((code["n"], code["generator"]), (int(length), generator))
            r, b = int(check_bits), int(burst)
            lengths = [math.lcm(r - m, 2**m - 1) for m in range(b, r - 2 * b + 2)]
            self.assertEqual(str(max(lengths, default="none")), fire)
            for reach, name in re.findall(r"(\d+) by ([^;]+)", crcs):
                reaches = self.json_of(f"profile {name} --max-n 1000000")["reach"]
                self.assertEqual(reaches[b - 1], {"burst": b, "n": int(reach), "exact": True})

    def test_the_table_of_distances_is_true(self):
        page = (SOURCE / "docs/catalogue.md").read_text().replace(",", "")
        rows = re.findall(r"^\|" + r" (\d+) \|" * 6 + "$", page, re.M)
        self.assertGreater(len(rows), 3)
        for check_bits, burst, *lengths in rows:
            line = f"lookup --check-bits {check_bits} --burst {burst} --distance"
            found = [
                self.json_of(f"{line} {distance}")["codes"][0]["n"] for distance in range(3, 7)
            ]
            self.assertEqual(found, list(map(int, lengths)))
