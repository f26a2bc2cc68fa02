"""From a link to firmware with the obvious commands, and the way back to earlier answers."""

import json
import random
import shlex
import shutil
import unittest
from collections import Counter

from support import BARE, SANITIZED, SOURCE, CommandTest, rows_of

FIXTURES = SOURCE / "tests/fixtures"
MODBUS = "width=16 poly=0x8005 init=0xffff refin=true refout=true xorout=0x0000"

# Each line of input is the length of the data, and then the bytes that the link adds to its frame.
FIRMWARE = r"""#include <stdio.h>
#include <string.h>
#include "burst.c"
int main(void) {
  long data_bytes;
  while (scanf("%ld", &data_bytes) == 1) {
    uint8_t sent[BURST_WORD_BYTES], frame[BURST_WORD_BYTES], fed[BURST_WORD_BYTES];
    uint8_t ending[BURST_ENDING_BYTES];
    burst_state state;
    burst_burst burst;
    burst_start(&state);
    for (long at = 0; at < data_bytes; ++at) burst_feed(&state, sent[at] = (uint8_t)(37 * at + 1));
    const long bytes = burst_frame(sent, data_bytes);
    burst_seal(&state, ending);
    if (memcmp(ending, sent + data_bytes, BURST_CHECK_BYTES)) return 1;
    burst_start(&state);
    for (long at = 0; at < bytes; ++at) {
      unsigned error;
      if (scanf("%2x", &error) != 1) return 2;
      burst_feed(&state, fed[at] = frame[at] = (uint8_t)(sent[at] ^ error));
    }
    const int status = burst_repair(frame, bytes);
    if (burst_finish(&state, &burst) != status) return 3;
    if (status == BURST_CORRECTED) burst_correct(fed, &burst);
    if (memcmp(fed, frame, (size_t)bytes)) return 4;
    puts(status == BURST_UNCORRECTABLE ? "detected"
         : memcmp(frame, sent, (size_t)bytes) ? "silent"
         : status == BURST_CLEAN ? "clean" : "corrected");
  }
  for (int level = 0; level <= 0xFF; level += 0xFF) {
    uint8_t dead[BURST_WORD_BYTES];
    memset(dead, level, sizeof dead);
    if (burst_decode(dead, NULL) != BURST_UNCORRECTABLE) return 5;
  }
  return 0;
}
"""


def packed(places, bits, lowest_first):
    data = bytearray(-(-bits // 8))
    for place in places:
        data[place // 8] |= 1 << (place % 8 if lowest_first else 7 - place % 8)
    return bytes(data)


class WholePath(CommandTest):
    BITS = 400_000

    def capture(self, lowest_first):
        """Bursts of up to 4 bits, at such random places that some frames have two."""
        chance = random.Random(4)
        places, start = set(), 0
        while (start := start + 8 + int(chance.expovariate(1 / 300))) < self.BITS - 4:
            places |= {start, *(start + bit for bit in range(1, 4) if chance.random() < 0.6)}
        sent = chance.randbytes(self.BITS // 8)
        errors = packed(places, self.BITS, lowest_first)
        (self.folder / "sent").write_bytes(sent)
        (self.folder / "received").write_bytes(bytes(map(int.__xor__, sent, errors)))
        (self.folder / "trace").write_text("".join(f"{place}\n" for place in sorted(places)))
        return places

    def build(self, text):
        """Runs the command that the text ends with."""
        self.shell(text.splitlines()[-1] + " > burst.c", 0)
        (self.folder / "main.c").write_text(FIRMWARE)
        flags = ["-std=c99", "-Wall", "-Werror", "-fsanitize=address,undefined"]
        self.execute(["cc", *flags, "main.c", "-o", "firmware"])

    def outcomes(self, frames):
        lines = "".join(f"{data_bytes} {errors.hex()}\n" for data_bytes, errors in frames)
        return Counter(self.execute(["./firmware"], input=lines).stdout.split())

    @unittest.skipIf(SANITIZED, "its rankings are slow, and other tests choose codes for frames")
    def test_the_firmware_does_to_a_capture_what_the_replay_says(self):
        for lowest_first in [False, True]:
            places = self.capture(lowest_first)
            order = " --reflect" * lowest_first
            # With no limit there are silent errors to count too.
            for limit in ["", " --max-miscorrection 1"]:
                question = f" --data-bytes 8 --max-failure 0.05{order}{limit}"
                line = "channel --sent sent --received received" + question
                report = self.json_of(line)
                n = report["n"]
                self.assertEqual(report["burst"], 4)
                self.assertNotIn("other end", str(report["warnings"]))
                self.assertEqual(
                    self.json_of(f"channel --trace trace --trace-bits {self.BITS}{question}"),
                    report,
                )
                self.build(self.run_line(line).stdout)
                frames = (
                    (8, packed((at for at in range(n) if start + at in places), n, lowest_first))
                    for start in range(0, self.BITS - n + 1, n)
                )
                replay = Counter(report["replay"])
                self.assertEqual(self.outcomes(frames), replay - Counter(blocks=replay["blocks"]))
                self.assertTrue(replay["detected"] > 50 and (replay["silent"] > 5 or not limit))
                judged = f"channel '{report['model']}' --n {n} --burst 4"
                again = self.json_of(judged + " --sent sent --received received")
                self.assert_has(again, {"replay": report["replay"], "model": report["model"]})

    def test_a_capture_in_the_wrong_order_is_noticed(self):
        self.capture(lowest_first=True)
        line = "channel --sent sent --received received"
        self.assertRegex(self.run_line(line, 2).stderr, "other end.*--reflect")
        loose = line + " CRC-16-CCITT --n 80 --burst 2"
        self.assertIn("--no-reflect", self.run_line(loose, 2).stderr)
        self.assertNotIn("other end", self.run_line(loose + " --reflect").stderr)
        self.assertIn("0x1782F", self.run_line(line + " DAB+ --n 88 --burst 2", 2).stderr)

    def test_a_designs_firmware_corrects_every_burst_at_every_length(self):
        for lowest_first in [False, True]:
            line = "design --data-bytes 6 --burst 3" + " --reflect" * lowest_first
            (code,) = self.json_of(line)["codes"]
            self.build(self.run_line(line).stdout)
            frames = [
                (data_bytes, packed((start + bit for bit in burst), bits, lowest_first))
                for data_bytes in range(7)
                for bits in [8 * data_bytes + code["n"] - code["k"]]
                for burst in [(0,), (0, 1), (0, 2), (0, 1, 2)]
                for start in range(bits - burst[-1])
            ]
            self.assertEqual(self.outcomes(frames), {"corrected": len(frames)})


class ModelLines(CommandTest):
    def test_every_command_reads_one(self):
        line = shlex.quote(MODBUS)
        for command in [
            "frame {} --hex 070300100002",
            "repair {} --hex 073300100002C5A8 --burst 2",
            "check {} --n 64",
            "profile {} --max-n 99",
            "export {} --n 64 --burst 2 --lang c",
            "channel {} --n 64 --burst 2 --mean-burst 2 --ber 1e-4",
        ]:
            self.assertEqual(
                *(self.run_line(command.format(m)).stdout for m in [line, "CRC-16/MODBUS"])
            )
        self.run_line("verify -", input=f"generator,n,burst\n{MODBUS},64,2\n")
        code = f"{line} --n 24 --burst 2"
        self.assertEqual(
            self.shell(f"echo hi | burstcode encode {code} | burstcode decode {code}", 0).stdout,
            "hi\n",
        )
        frame = self.run_line(f"frame {line} --bits 01100001 --as bits").stdout
        self.assertEqual(self.run_line(f"encode {code} --bits 01100001").stdout, frame)
        self.assertEqual(
            self.run_line(f"decode {code} --codeword --bits 10{frame[2:]}").stdout, frame
        )


class Statements(CommandTest):
    LINE = "design --data-bytes 4 --burst 3"

    def test_every_format_has_the_limit_and_verify_heeds_it(self):
        for form in ["text", "json", "markdown", "latex"]:
            printed = self.run_line(f"{self.LINE} --format {form}").stdout.replace("\\", "")
            self.assertRegex(printed, "optimal, since .* at most 0.1% of garbled")
        frame = "channel --mean-burst 2 --ber 1e-6 --data-bytes 4 --max-failure 1e-5"
        for line, forms in [(self.LINE, ["csv", "json", "markdown"]), (frame, ["csv", "json"])]:
            for form in forms:
                self.run_line(f"{line} --format {form} --output code")
                self.run_line("verify code --optimal")
                unmarked = (self.folder / "code").read_text().replace("max_miscorrection", "other")
                self.assertIn(
                    "not optimal", self.run_line("verify - --optimal", 1, input=unmarked).stdout
                )

    def test_csv_ends_with_the_share_and_verify_checks_it(self):
        link = "channel --mean-burst 2 --ber 1e-6 "
        for line in [
            self.LINE,
            "search --n 27 --k 20 --burst 3",
            link + "--max-failure 1e-5",
            link + "0x93 --n 27 --burst 3",
        ]:
            table = self.run_line(line + " --format csv").stdout
            self.assertTrue(table.splitlines()[0].endswith(",miscorrection"), line)
            self.run_line("verify -", input=table)
            self.run_line("verify -", 1, input=table.rsplit(",", 1)[0] + ",0.99\n")
        # 103 of 127 syndromes are in use.
        verdicts = {"0.811": 0, "81%": 0, "8,11E-01": 0, "0.8": 0, "0.812": 1, "0": 1, "high": 2}
        for share, status in verdicts.items():
            self.run_line("verify -", status, input=f"g;n;b;miscorrection\n0x93;27;3;{share}\n")
        over = self.run_line("verify -", 1, input="g,n,b,max_miscorrection\n0x93,27,3,0.5\n")
        self.assertIn("which is over 50%", over.stdout)

    def test_no_safe_size_names_the_bare_minimum(self):
        result = self.run_line("design --burst 8 --check-bits 16", 1)
        self.assertRegex(result.stdout, r"\[50,34\].* 8.59%; --max-miscorrection 1")
        self.assertIn(
            "--max-miscorrection 1",
            self.run_line("design --n 99 --check-bits 9 --detect 3", 1).stdout,
        )

    def test_a_distance_alone_implies_burst_1(self):
        for line in [
            "search --k 40 --check-bits 8 --distance 4 --all",
            "design --k 9 --distance 4",
        ]:
            self.assertEqual(self.json_of(line), self.json_of(line + " --burst 1"))
        self.run_line("search --k 40 --check-bits 8 --distance 2", 2)

    def test_status_gives_the_answer(self):
        for number, line in enumerate([self.LINE, "search --n 150 --check-bits 90 --burst 40"]):
            (code,) = self.json_of(f"{line} --checkpoint {number}")["codes"]
            (settled,) = self.json_of(f"status {number}")["codes"]
            self.assertEqual(settled["generator"], code["generator"])
            text = self.run_line(f"status {number}").stdout
            self.assertRegex(text, f"answer .*{code['generator']}")
            self.assertEqual(text.count("0x"), 1)

    @unittest.skipIf(SANITIZED, "it is sized for a release build")
    def test_an_unproved_answer_has_the_same_bytes_however_it_is_run(self):
        line = "design --data-bytes 64 --burst 24 --format json "
        first, second = (self.run_line(line + way) for way in ["--threads 1", "--threads 3"])
        self.assertEqual(first.stdout, second.stdout)
        self.assertNotIn("warning", first.stderr)
        self.assertIn("--prove goes on", json.loads(first.stdout)["verdict"])


# Slow: it ranks a sample for each of several questions.
@unittest.skipIf(SANITIZED, "the samples are sized for a release build")
class Upgrading(CommandTest):
    def test_the_changelogs_options_give_the_earlier_answers(self):
        for row in rows_of((FIXTURES / "answers-1.2.0.csv").read_text()):
            question = row.pop("question")
            size = " --max-miscorrection 1 --prove" * question.startswith("design")
            for prefer, option in [("smallest", " --prefer smallest"), ("safest", "")]:
                (code,) = self.json_of(question + size + option)["codes"]
                expected = {key: int(row[key]) for key in ["n", "k", "burst"]}
                self.assert_has(code, expected | {"generator": row[prefer]})

    def test_a_checkpoint_resumes_as_the_question_that_it_was(self):
        line = "design --n 150 --burst 32 --detect 34 --time-limit 1e-9 --checkpoint run"
        shutil.copy(FIXTURES / "version2.checkpoint", self.folder / "run")
        self.assertIn("another job", self.run_line(line + " --prefer safest", 3).stderr)
        result = self.run_line(line)
        self.assertIn("0x100000000400050077", result.stdout)
        self.assertRegex(result.stderr, "(?s)with --prefer smallest.*with --max-miscorrection 1")
        for number, (question, made_with) in enumerate(
            [
                ("design --k 40 --burst 5 --compute", BARE),
                ("design --k 40 --burst 5 --compute", " --max-miscorrection 1"),
                ("design --check-bits 14 --burst 4 --wrap 2", " --max-miscorrection 2%"),
                ("search --n 60 --k 44 --burst 7", " --prefer smallest"),
                ("search --n 60 --k 44 --burst 7", " --prefer sparsest"),
            ]
        ):
            saving = f"{question} --checkpoint {number}"
            made = self.run_line(saving + made_with).stdout
            self.assertNotEqual(self.run_line(question, None).stdout, made)
            self.assertEqual(self.run_line(saving).stdout, made)
            self.assertEqual(self.json_of(saving + " --dry-run")["done"], 1)

    def test_a_ceiling_on_the_block_is_stored(self):
        shutil.copy(FIXTURES / "limited.checkpoint", self.folder / "run")
        line = "design --check-bits 18 --burst 2 --wrap 2"
        resumed = self.run_line(line + " --checkpoint run")
        self.assertEqual(resumed.stdout, self.run_line(line).stdout)
        self.assertNotIn("candidates in", resumed.stderr)
