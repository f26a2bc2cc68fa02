"""Progress, and how much is said."""

import os
import pty
import signal

from support import CommandTest

ENDLESS = "search --n 2112 --k 2070 --burst 20 --backend cpu"


class Progress(CommandTest):
    def test_a_long_run_gives_its_estimate_and_never_says_none(self):
        process = self.start(ENDLESS)
        self.assertRegex(process.stderr.readline(), "will take about .*--checkpoint")
        self.assertRegex(process.stderr.readline(), r"degree 42: \d+%, .* candidates/s, .* left")
        process.send_signal(signal.SIGINT)
        output, _ = process.communicate()
        self.assertEqual(
            (process.returncode, output), (130, "The search was stopped before its end.\n")
        )

    def test_other_long_work_shows_progress(self):
        process = self.start("profile CRC-64-ECMA --max-n 2^34")
        process.stderr.readline()
        self.assertRegex(process.stderr.readline(), r"\d+%, about .* left")

    def test_a_terminal_gets_a_bar(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        self.start(ENDLESS, stderr=terminal, env=os.environ | {"TERM": "xterm"})
        self.assertRegex(
            os.read(screen, 200).decode(), r"^\rburst 20, degree 42 \[[#.]+\] \d+%.* left"
        )

    def test_quiet_and_verbose(self):
        self.assertEqual(self.run_line("best --burst 3 --guard 25 --quiet").stderr, "")
        self.assertIn(
            "degree 7: 2 of 3 cells", self.run_line("best --burst 3 --guard 25 --verbose").stderr
        )
