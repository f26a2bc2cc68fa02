"""Numbers and frames that have two readings."""

import json
import random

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

    def test_every_command_refuses_a_number_whose_degree_is_in_doubt(self):
        link = "--mean-burst 2 --ber 1e-6"
        for line, cure in {
            "repair 0x8D --errors 1 --hex 4DA43C6DA5D735": "--width 8",
            "frame 0x1021 --hex 3132": "--width 16",
            "frame 0x5B9 --hex 3132": "--width 10",
            "frame XMODEM --hex 01 --init 0d93": "--init 0x0D93",
            "export 0x04C11DB7 --n 99 --burst 2 --lang c": "--width 32",
            "encode 0x04C11DB7 --n 99 --burst 2": "--width 32",
            "decode 0x1021 --n 17 --burst 1 --bits " + "0" * 17: "--width 16",
            "check 0xA001 --n 99": "--notation reversed",
            "check 0xd175 --k 93": "--notation koopman",
            "check 0x04C11DB7 --n 99 --notation normal": "--width 32",
            "profile 0xA001 --width 16": "--notation normal",
            f"channel 0x1021 --n 99 --burst 2 {link}": "--width 16",
        }.items():
            result = self.run_line(line, 2)
            self.assertEqual(result.stdout, "")
            self.assertIn(cure.removeprefix("--init "), result.stderr)
            self.run_line(f"{line.removesuffix(' --init 0d93')} {cure}", text=False)
        line = "repair 0x8D --width 8 --errors 1 --hex 4DA43C6DA5D735"
        self.assertEqual(self.json_of(line)["status"], "clean")
        line = "frame 0xA001 --width 16 --init 0xFFFF --reflect --hex 070300100002"
        self.run_line(line, 2)
        self.assertEqual(self.run_line(line + " --notation reversed").stdout, GOOD + "\n")

    def test_a_printed_generator_is_pasted_with_its_sizes(self):
        for row in rows_of(self.run_line("lookup --burst 10 --guard 100 --format csv").stdout):
            code = "{generator} --n {n} --k {k}".format(**row)
            self.assertEqual(self.json_of(f"check {code}")["generator"], row["generator"])
            self.run_line(f"repair {code} --bits {'0' * int(row['n'])}")

    def test_a_stream_confirms_its_own_number(self):
        for width in ["", " --width 16"]:
            code = f"0xA001 --n 99 --burst 1{width}"
            given = " --notation normal" if width else " --width 15"
            stream = self.run_line(f"encode {code}{given}", input=b"data", text=False).stdout
            self.assertEqual(
                self.run_line(f"decode {code}", input=stream, text=False).stdout, b"data"
            )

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
            if size and not row["frame"].startswith("A0001838"):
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
        self.assertIn("two readings", self.run_line("frame XMODEM", 2, input=good).stderr)
        self.run_line(f"frame XMODEM --hex {good}")

    def test_half_a_byte_is_taken_where_the_length_accounts_for_it(self):
        good = self.run_line(f"frame {self.CODE} --hex C0FFEE123456789ABCDEF").stdout.strip()
        for given in [good[:31], "D" + good[1:31]]:
            result = self.run_line(f"repair {self.CODE} --burst 16 --hex {given}")
            self.assertEqual(result.stdout, good + "\n")
        self.assertIn("half a byte", self.run_line(f"repair {self.CODE} --hex {good}0", 2).stderr)
        self.assertEqual(self.run_line("repair RDS-D --hex 69206F8").stdout, "69206F80\n")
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
            result = self.run_line("repair XMODEM f --burst 2 --as hex")
            self.assertEqual(bytes.fromhex(result.stdout), frame)

    def test_decimal_bytes_are_named(self):
        for text in ["[7, 3, 0, 16, 0, 2, 197, 168]", "7 3 0 16 0 2 197 168"]:
            refusal = self.run_line(f"repair MODBUS --hex '{text}'", 2).stderr
            self.assertRegex(refusal, f"looks like decimal.*{GOOD}")

    def test_no_check_is_made_over_what_may_be_other_bytes(self):
        for text, cause in {
            "MODBUS --hex '0010: 07 03'": "offset",
            "MODBUS --hex '0010: 0703'": "offset",
            "MODBUS --hex '[17, 13, 10]'": "decimal",
            "POCSAG --hex 0102030405": "32 bits",
            "MODE-S --bits " + "01" * 20: "56 or 112 bits",
        }.items():
            for command in ["frame", "repair"]:
                result = self.run_line(f"{command} {text}", 2)
                self.assertEqual(result.stdout, "")
                self.assertIn(cause, result.stderr)
        self.run_line("frame POCSAG --hex 0102030405 --n 50")

    def test_a_file_that_may_be_hex_or_raw_needs_its_form(self):
        (self.folder / "f").write_text(GOOD[:12] + "\n")
        for line in ["frame MODBUS f", "repair MODBUS f --check 0xA8C5"]:
            self.assertIn("--form hex", self.run_line(line, 2).stderr)
            self.assertIn(GOOD[:12], self.run_line(line + " --form hex").stdout)
        (self.folder / "titled").write_text(f"my frames\n{GOOD}\n")
        self.assertIn("--form hex", self.run_line("frame MODBUS titled", 2).stderr)
        framed = self.run_line("frame MODBUS f --form raw", text=False).stdout
        self.assertEqual((framed[:-2], len(framed)), (GOOD[:12].encode() + b"\n", 15))
        (self.folder / "f").write_text(f"# log\n{GOOD}\n{HIT}")
        self.assertEqual(self.run_line("repair MODBUS f --burst 2").stdout.split(), [GOOD, GOOD])
        (self.folder / "f").write_text(f"{GOOD}\n", "utf-16")
        self.assertIn("UTF-8", self.run_line("repair MODBUS f --burst 2", 2).stderr)

    def test_only_check_bits_make_a_frame_good(self):
        chance = random.Random(1)
        log = "".join(chance.randbytes(14).hex() + "\n" for _ in range(2000))
        output = self.run_line("repair MODE-S --errors 2 --format csv", 1, input=log).stdout
        statuses = {row["status"] for row in rows_of(output)}
        self.assertEqual(statuses, {"unconfirmed", "uncorrectable"})
        report = self.json_of("repair MODBUS --hex 070300100002C5A9 --within 8..23", 1)
        self.assertEqual(report["status"], "unconfirmed")
        self.run_line("repair MODBUS --hex " + report["frame"])
        perfect = self.json_of("repair x^3+x+1 --bits 1000000 --errors 1", 1)
        self.assert_has(perfect, {"status": "unconfirmed", "flipped": [0]})
        self.assertEqual(
            self.json_of(f"repair MODBUS --hex {GOOD} --within 8..23")["status"], "clean"
        )

    def test_as_many_bits_come_out_as_went_in(self):
        block = f"{0x22E17300 >> 6:026b}"
        for extra in ["", "0", "1", "000000", "0000010"]:
            line = f"repair RDS-A --bits {flipped(block, 3)}{extra} --n 26 --burst 1 --as bits"
            self.assertEqual(self.run_line(line).stdout, f"{block}{extra}\n")


class Models(CommandTest):
    def test_a_name_is_one_model_in_every_command(self):
        for language in ["c", "verilog"]:
            line = f"export {{}} --data-bytes 9 --burst 4 --lang {language}"
            short, full = (
                self.run_line(line.format(name)) for name in ["CRC-32", "CRC-32/ISO-HDLC"]
            )
            self.assertEqual(short.stdout, full.stdout)
        made = self.run_line("frame GSM --hex 030301" + "2B" * 20).stdout
        self.assertTrue(made.endswith("2C4E540233\n"), made)
        parts = "--init 0xFFFF --xorout 0 --no-reflect --hex 31"
        self.assertEqual(
            self.json_of(f"frame CCITT {parts}"), self.json_of("frame CRC-16/IBM-3740 --hex 31")
        )

    def test_a_name_that_would_spoil_good_frames_is_refused(self):
        source = "--n 56 --burst 1 --lang c"
        for line, part in {
            "frame CRC-16-CCITT --hex 31": "CRC-16/KERMIT",
            "frame 'CRC-16.' --hex 31": "CRC-16/MODBUS",
            f"export CRC-16 {source}": "CRC-16/MODBUS",
            f"export RDS {source}": "RDS-A",
            f"export MODE-S {source}": "--xorout",
            f"export CRC-17/CAN-FD {source}": "CAN-FD-17",
            "repair CRC-21/CAN-FD --hex 00000000": "CAN-FD-21",
            **{
                f"decode {name} --n 32 --burst 1 --bits {'0' * 32}": "burstcode repair"
                for name in ["CAN-FD-17", "CRC-17/CAN-FD", "RDS", "MODE-S", "POCSAG"]
            },
        }.items():
            self.assertIn(part, self.run_line(line, 2).stderr)
        for line in [
            "check CRC-16 --n 56",
            "profile CRC-16-CCITT",
            f"export MODE-S {source} --xorout 0",
            f"export CRC-17/CAN-FD {source} --init 0",
        ]:
            self.run_line(line)

    def test_a_frame_that_is_clean_under_a_near_model_is_never_corrected(self):
        for made_with, given, damage, settled in [
            ("CRC-21/CAN-FD", "CAN-FD-21", "--burst 1", "--init 0x100000"),
            ("CRC-16/DECT-R", "CRC-16/DECT-X", "--errors 1", "--xorout 0"),
            ("RDS-C", "RDS-A", "--within 16..25", "--xorout 0x0FC"),
            ("CRC-16/IBM-3740", "XMODEM", "--within 0..15", "--init 0"),
            ("MODBUS --check-order big", "MODBUS", "--within 0..15", "--check-order little"),
            ("GSM", "CRC-40/GSM", "--within 0..39", "--no-reflect"),
        ]:
            good = self.run_line(f"frame {made_with} --hex 1234").stdout.strip()
            line = f"repair {given} {damage} --hex {good}"
            result = self.run_line(line + " --format json --quiet", 1)
            report = json.loads(result.stdout)
            self.assertEqual((report["frame"], report["in_doubt"]), (good, True), line)
            self.assertIn(f"clean under {report['clean_under'][0]}", result.stderr)
            repaired = self.json_of(f"{line} {settled}", int("--within" in damage))
            self.assertEqual([repaired["flipped"]], report["candidates"])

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
