"""Numbers and frames that have two readings."""

import json

from support import SOURCE, CommandTest, rows_of

GOOD, HIT = "070300100002C5A8", "073300100002C5A8"


class Numbers(CommandTest):
    def test_a_repair_refuses_a_number_with_two_readings(self):
        for options, readings in {
            "XMODEM --check 0d93": ["0x0D93", "0x5D"],
            "XMODEM --check 0b11": ["0x0B11", "0x3"],
            "XMODEM --check '0d 93'": ["0x0D93", "0x5D"],
            "XMODEM --init 0d00": ["0x0D00", "0x0"],
            "XMODEM --xorout 0b10": ["0x0B10", "0x2"],
            "CRC-32 --check 0d123456": ["0x0D123456", "0x1E240"],
            "CRC-24/BLE --check 0D3475": ["0x0D3475", "0xD93"],
            "CRC-12/UMTS --check 0d93": ["0xD93", "0x5D"],
            "CAN-FD-17 --check 0d123": ["0x0D123", "0x7B"],
            "0d93 --width 16": ["0x0D93", "0x5D"],
        }.items():
            result = self.run_line(f"repair {options} --hex 01034496 --errors 2", 2)
            self.assertRegex(result.stderr, "write {}\n.*write {}\n".format(*readings))
            self.assertEqual(result.stdout, "")

    def test_a_number_with_one_reading_is_taken(self):
        for check in ["0x0d93", "0d3475", "0b110110010011", "d93"]:
            line = f"repair XMODEM --hex 01034496 --errors 2 --check {check} --quiet"
            result = self.run_line(line)
            self.assertEqual((result.stdout, result.stderr), ("01034496\n", ""))
        self.run_line("repair CRC-32 --hex 01034496 --check 0d93", 1)

    def test_other_commands_keep_their_reading_and_warn(self):
        for line, typed in [
            ("frame XMODEM --hex 01 --init {}", "0d93"),
            ("export XMODEM --n 64 --burst 2 --lang c --xorout {}", "0d93"),
            ("check {} --width 16 --n 64", "0d93"),
        ]:
            result = self.run_line(line.format(typed) + " --quiet")
            self.assertEqual(result.stdout, self.run_line(line.format("0x5D")).stdout)
            self.assertEqual(result.stderr.count("0x0D93"), 1, line)

    def test_a_number_from_koopmans_tables_names_its_other_reading(self):
        for number, whole in [("0xd175", 0x1A2EB), ("0xd175e1", 0x1A2EBC3), ("0xe1", 0x1C3)]:
            result = self.run_line(f"check {number} --k 93 --quiet --format json")
            self.assertEqual(int(json.loads(result.stdout)["generator"], 16), int(number, 16))
            self.assertIn(f"--notation koopman to get 0x{whole:X}", result.stderr)
        for sure in ["0xd175 --k 93 --n 108", "0xd175 --k 93 --width 15", "0xE1 --k 9"]:
            self.assertEqual(self.run_line(f"check {sure} --quiet").stderr, "")

    def test_koopmans_pair_is_read(self):
        expected = self.json_of("check CRC-32 --k 93")
        for pair in ["(0x82608edb; 0x104c11db7)", "0x82608edb;0x104c11db7"]:
            self.assertEqual(self.json_of(f"check '{pair}' --k 93"), expected)
            self.run_line(f"check '{pair}' --k 93 --width 33", 2)
        self.assertIn("different", self.run_line("check '(0xd175; 0x1a2e9)' --k 93", 2).stderr)

    def test_a_width_is_advised_only_where_it_would_help(self):
        for line in [
            "repair CRC-16/MODBUS --hex 070300100002 --check 0x1A8C5",
            "frame 0x18005 --hex 07 --init 0x1FFFF",
            "frame 0x1235 --width 16 --hex 07 --xorout 0x1FFFF",
        ]:
            self.assertRegex(self.run_line(line, 2).stderr, "wider than the 16 check bits\n$")
        for line in ["check RDS --n 26 --k 15", "check 0x5B9 --n 26 --k 17"]:
            self.assertRegex(self.run_line(line, 2).stderr, "has degree 10\n$")
        line = "repair 0x1021 --hex 070300100002 --check 0x38C5"
        self.assertIn("--width 16", self.run_line(line, 2).stderr)
        self.run_line(line + " --width 16", 1)


def flipped(bits, place):
    return bits[:place] + "10"[int(bits[place])] + bits[place + 1 :]


class Frames(CommandTest):
    CODE = "0x11101101001 --n 124"

    def made(self, data):
        return self.run_line(f"frame {self.CODE} --as bits", input=data + "\n").stdout.strip()

    def test_lines_of_bits_are_read_where_the_length_says_so(self):
        data = f"{0xC0FFEE123456789ABCDEF:084b}"
        good = self.made(data)
        self.assertEqual((good[:84], len(good)), (data, 124))
        log = f"{good}\n{flipped(good, 9)}\n"
        (self.folder / "log").write_text(log)
        for file in ["", "log"]:
            result = self.run_line(f"repair {self.CODE} {file} --burst 16 --as bits", input=log)
            self.assertEqual(result.stdout.split(), [good, good])
        for row in rows_of((SOURCE / "tests/fixtures/published_frames.csv").read_text()):
            size = {"RDS-A": 26, "POCSAG": 32, "MODE-S": 4 * len(row["frame"])}.get(row["model"])
            if size:
                bits = f"{int(row['frame'], 16):0{4 * len(row['frame'])}b}"[:size]
                result = self.run_line(f"repair {row['model']} --errors 1", input=bits)
                self.assertEqual(result.stdout, row["frame"] + "\n")

    def test_lines_of_bits_of_no_known_length_are_refused(self):
        good = self.made("10" * 42)
        hit = flipped(good, 5)
        for options, line in [("", hit), ("", good[1:]), ("--n 124", good + "00")]:
            result = self.run_line(f"repair 0x11101101001 {options} --burst 4", 2, input=line)
            self.assertRegex(result.stderr, f"if they are bits, give --n {len(line)}; if .* 0x")
            self.assertEqual(result.stdout, "")
        zeros = "0" * 40
        result = self.run_line("repair XMODEM --burst 2", input=f"{zeros}\n01{zeros[2:]}\n")
        self.assertEqual(result.stdout.split(), [zeros, zeros])
        self.assertIn("two readings", self.run_line("frame XMODEM", input=good).stderr)

    def test_half_a_byte_is_taken_where_the_length_accounts_for_it(self):
        good = self.run_line(f"frame {self.CODE} --hex C0FFEE123456789ABCDEF").stdout.strip()
        for given in [good[:31], "D" + good[1:31]]:
            result = self.run_line(f"repair {self.CODE} --burst 16 --hex {given}")
            self.assertEqual(result.stdout, good + "\n")
        self.assertIn("half a byte", self.run_line(f"repair {self.CODE} --hex {good}0", 2).stderr)
        self.assertEqual(self.run_line("repair RDS-A --hex 22E1730").stdout, "22E17300\n")
        number = f"{0x22E17300 >> 6:07X}"
        refusal = self.run_line(f"repair RDS-A --burst 5 --hex {number}", 2).stderr
        self.assertIn("their first or their last", refusal)

    def test_a_file_of_text_gets_the_errors_of_standard_input(self):
        for text in [f"{HIT[:-1]}\n", HIT[:-1], f"RX {HIT}\r\nRX {GOOD}\r\n", f"RX {HIT}"]:
            (self.folder / "f").write_text(text)
            piped = self.run_line("repair MODBUS --burst 2 --quiet", 2, input=text)
            named = self.run_line("repair MODBUS f --burst 2 --quiet", 2)
            self.assertEqual((named.stdout, named.stderr), ("", piped.stderr))

    def test_a_raw_frame_of_text_is_still_repaired(self):
        made = self.run_line(
            "frame XMODEM", input="".join(f"48{at:02X}\n" for at in range(97, 123))
        )
        frames = [bytes.fromhex(line) for line in made.stdout.split()]
        texts = [one for one in frames if one.isascii() and one.decode().isprintable()]
        self.assertTrue(texts)
        for frame in texts:
            (self.folder / "f").write_bytes(b"I" + frame[1:])
            result = self.run_line("repair XMODEM f --burst 2")
            self.assertEqual(bytes.fromhex(result.stdout), frame)

    def test_decimal_bytes_are_named(self):
        for text in ["[7, 3, 0, 16, 0, 2, 197, 168]", "7 3 0 16 0 2 197 168"]:
            refusal = self.run_line(f"repair MODBUS --hex '{text}'", 2).stderr
            self.assertRegex(refusal, f"looks like decimal.*{GOOD}")

    def test_what_may_be_an_offset_is_never_corrected(self):
        good = self.run_line("frame XMODEM --hex 00110703").stdout.strip()
        line = f"0010: 07 03 {good[8:10]} {good[10:]}"
        result = self.run_line("repair XMODEM --burst 2", 2, input=line)
        self.assertEqual(result.stdout, "")
        self.assertIn("offset", result.stderr)

    def test_as_many_bits_come_out_as_went_in(self):
        block = f"{0x22E17300 >> 6:026b}"
        for extra in ["", "0", "1", "000000", "0000010"]:
            line = f"repair RDS-A --bits {flipped(block, 3)}{extra} --n 26 --burst 1 --as bits"
            self.assertEqual(self.run_line(line).stdout, f"{block}{extra}\n")


class Models(CommandTest):
    def test_a_frame_that_is_clean_under_a_near_model_is_never_corrected(self):
        for made_with, given, damage, settled in [
            ("CAN-FD-17", "CRC-17/CAN-FD", "--burst 1", "--init 0"),
            ("CRC-21/CAN-FD", "CAN-FD-21", "--burst 1", "--init 0x100000"),
            ("CRC-16/DECT-R", "CRC-16/DECT-X", "--errors 1", "--xorout 0"),
            ("RDS-C", "RDS-A", "--within 16..25", "--xorout 0x0FC"),
            ("CRC-16/IBM-3740", "XMODEM", "--within 0..15", "--init 0"),
            ("MODBUS --check-order big", "MODBUS", "--within 0..15", "--check-order little"),
            ("GSM --reflect", "GSM", "--within 0..39", "--no-reflect"),
            ("0x1A2EB", "0xd175", "--within 0..14", "--width 15"),
        ]:
            good = self.run_line(f"frame {made_with} --hex 1234").stdout.strip()
            line = f"repair {given} {damage} --hex {good}"
            result = self.run_line(line + " --format json --quiet", 1)
            report = json.loads(result.stdout)
            self.assertEqual((report["frame"], report["in_doubt"]), (good, True), line)
            self.assertIn(f"clean under {report['clean_under'][0]}", result.stderr)
            self.assertEqual([self.json_of(f"{line} {settled}")["flipped"]], report["candidates"])

    def test_nor_is_data_whose_check_value_is_kept_apart(self):
        for check in ["0xA8C5", "0xC5A8"]:
            given = "CRC-16/ARC" if check == "0xA8C5" else "MODBUS"
            line = f"repair {given} --hex {GOOD[:12]} --check {check} --within 0..15"
            report = self.json_of(line, 1)
            self.assertEqual((report["frame"], report["check"]), (GOOD[:12], check))


class Text(CommandTest):
    def test_any_heading_comes_back_as_valid_json(self):
        for heading in ["\x01x", "\x0112", "a\\\x01", "a\\u0001b", "é\x7f"]:
            text = f"n,burst,generator,{heading}\n27,3,0x93,1\n"
            report = json.loads(self.run_line("verify - --format json", input=text).stdout)
            self.assertEqual(report["ignored_columns"], [heading])
