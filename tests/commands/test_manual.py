"""Help, the man page, completion, and the commands that the docs show."""

import math
import os
import re
import shutil
import unittest

from support import BUILD, SANITIZED, SOURCE, CommandTest


class Manual(CommandTest):
    def shell(self, line):
        path = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
        return self.execute(
            ["bash", "-o", "pipefail", "-c", line], None, env=path, errors="replace"
        )

    def helps(self):
        names = re.findall(
            r"^  (\w+)  ", self.run_line("--help").stdout.split("Commands:")[1], re.M
        )
        self.assertIn("table", names)
        self.assertEqual(self.run_line("help table").stdout, self.run_line("table --help").stdout)
        return {name: self.run_line(f"{name} --help").stdout for name in names}

    @unittest.skipIf(SANITIZED, "the examples are sized for a release build")
    def test_every_example_in_the_help_runs(self):
        self.shell("burstcode lookup --burst 5 --guard 20..30 --format csv > codes.csv")
        for text in self.helps().values():
            for line in text.split("Examples:")[1].strip().splitlines():
                self.assertIn(self.shell(line).returncode, [0, 1], line)

    def test_the_reference_has_every_command_and_option(self):
        reference = (SOURCE / "docs/commands.md").read_text()
        for name, text in self.helps().items():
            for word in [name, *re.findall(r"^  (--[\w-]+)", text, re.M)]:
                self.assertTrue(re.search(rf"[` []{word}[` ]", reference), word)

    @unittest.skipIf(SANITIZED, "the examples are sized for a release build")
    def test_every_transcript_in_the_docs_is_true(self):
        tried = 0
        for page in [SOURCE / "README.md", *sorted(SOURCE.glob("docs/*.md"))]:
            for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.S):
                for line, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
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

    @unittest.skipUnless(shutil.which("groff"), "no groff")
    def test_the_man_page_renders(self):
        result = self.shell("burstcode man | groff -man -ww -Tascii -P-cbou")
        self.assertEqual((result.returncode, result.stderr), (0, ""))
        self.assertIn("burstcode table --burst 5..10 --guard 17..100", result.stdout)

    def test_bash_completes(self):
        cases = {
            "ta": "table",
            "table --gu": "--guard",
            "table --format m": "markdown",
            "verify c": "",
            "verify --o": "--optimal --output",
        }
        for typed, offered in cases.items():
            script = f"""source <(burstcode completion bash); COMP_WORDS=(burstcode {typed})
                COMP_CWORD={len(typed.split())}; _burstcode; echo "${{COMPREPLY[*]}}" """
            self.assertEqual(self.shell(script).stdout, offered + "\n")
