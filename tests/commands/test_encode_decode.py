"""encode and decode."""

import random

from support import SOURCE, CommandTest

RDS = "0x5B9 --n 26 --burst 5"


class Words(CommandTest):
    def test_one_word(self):
        # A message of one low bit has the generator itself as its codeword.
        message, word = "0" * 15 + "1", f"{0x5B9:026b}"
        self.assertEqual(self.run_line(f"encode {RDS} --bits {message}").stdout, word + "\n")
        hit = "00101" + word[5:]
        result = self.run_line(f"decode {RDS} --bits {hit}")
        self.assertEqual(result.stdout, message + "\n")
        self.assertIn("corrected at x^{21, 23}", result.stderr)
        self.assertEqual(self.run_line(f"decode {RDS} --bits {hit} --codeword").stdout, word + "\n")
        report = self.json_of(f"decode 0x5B9 --n 26 --burst 2 --bits {hit}", 1)
        self.assertEqual((report["status"], report["word"]), ("uncorrectable", hit))

    def test_refusals(self):
        refusals = {
            f"encode {RDS} --bits 0101": "16 bits",
            f"decode {RDS} --bits 0121": "only 0 and 1",
            f"encode {RDS} --format json": "--bits",
            "encode DAB+ --n 88 --burst 6": "x^{11, 12, 13, 14, 16}",
            "export 0x1782F --n 88 --burst 6 --lang c": "same syndrome",
        }
        for name in ["9lives", "a-b", "_x", "x;y", "é", "", "a" * 41]:
            refusals[f"export {RDS} --lang c --name '{name}'"] = "--name"
        for line, part in refusals.items():
            result = self.run_line(line, 2)
            self.assertIn(part, result.stderr)
            self.assertEqual(result.stdout, "")

    def test_streams(self):
        code = "0x100002101 --n 2112 --burst 13"
        for size in [0, 100_000]:
            data = random.Random(size).randbytes(size)
            stream = bytearray(self.run_line(f"encode {code}", input=data, text=False).stdout)
            stream[7] ^= 0xFF
            result = self.run_line(f"decode {code}", input=stream, text=False)
            self.assertEqual(result.stdout, data)
            self.assertIn(
                b"%d blocks, 1 corrected, 0 uncorrectable" % (len(stream) // 264), result.stderr
            )
        self.assertIn(
            b"truncated", self.run_line(f"decode {code}", 2, input=stream[:-264], text=False).stderr
        )
        stream[100] ^= 0xFF
        result = self.run_line(f"decode {code}", 1, input=stream, text=False)
        self.assertIn(b"0 corrected, 1 uncorrectable", result.stderr)
        self.assertEqual(len(result.stdout), len(data))

    def test_exit_0_means_the_data_that_was_encoded(self):
        data = "".join(f"{number}\n" for number in range(1, 500)).encode()
        code = "CRC-32 --n 4128 --burst 8"
        stream = self.run_line(f"encode {code}", input=data, text=False).stdout
        result = self.run_line("decode CRC-32 --n 8256 --burst 8", 2, input=stream, text=False)
        self.assertIn(b"another length or generator: 0x104C11DB7 --n 4128", result.stderr)
        self.assertEqual(result.stdout, b"")
        zeroed = stream[:516] + bytes(516) + stream[1032:]
        result = self.run_line(f"decode {code}", 1, input=zeroed, text=False)
        self.assertIn(b"checksum", result.stderr)

        old = (SOURCE / "tests/fixtures/version1.stream").read_bytes()
        result = self.run_line("decode 0x93 --n 27 --burst 3 --wrap 2", input=old, text=False)
        self.assertEqual(result.stdout, b"A stream in format 1.\n")
        self.assertIn(b"cannot be checked", result.stderr)
