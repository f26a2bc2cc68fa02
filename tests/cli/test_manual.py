"""Help, the man page and completion."""

import re
import shutil
import unittest

from support import SANITIZED, SOURCE, CommandTest


class Manual(CommandTest):
    def helps(self):
        names = re.findall(
            r"^  (\w+)  ", self.run_line("--help").stdout.split("Finding codes:")[1], re.M
        )
        self.assertIn("table", names)
        self.assertEqual(self.run_line("help table").stdout, self.run_line("table --help").stdout)
        return {name: self.run_line(f"{name} --help").stdout for name in names}

    @unittest.skipIf(SANITIZED, "the examples are sized for a release build")
    def test_every_example_in_the_help_prints_what_it_should(self):
        self.shell("burstcode lookup --burst 5 --guard 20..30 --format csv > codes.csv")
        listed = (SOURCE / "tests/cli/help_examples.txt").read_text()
        expected = dict(re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", listed, re.M))
        lacking = []
        for text in self.helps().values():
            for line in map(str.strip, text.split("Examples:")[1].strip().splitlines()):
                result = self.shell(f"{line}; echo exit $?")
                printed = result.stdout + result.stderr
                lacking += [
                    (line, part) for part in expected.pop(line).splitlines() if part not in printed
                ]
        self.assertEqual((lacking, expected), ([], {}))

    def test_the_reference_has_every_command_and_option(self):
        pages = ["commands", "codec", "design", "frames", "links", "polynomials"]
        reference = "".join((SOURCE / f"docs/{page}.md").read_text() for page in pages)
        for name, text in self.helps().items():
            for word in [name, *re.findall(r"^  (--[\w-]+)", text, re.M)]:
                self.assertTrue(re.search(rf"[` []{word}[` ]", reference), word)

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
