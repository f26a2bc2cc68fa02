"""frame and repair."""

import json

from support import SOURCE, CommandTest, rows_of


def fixture(name):
    return rows_of((SOURCE / "tests/fixtures" / name).read_text())


FRAMES = fixture("frames.csv")
GOOD, HIT = "070300100002C5A8", "073300100002C5A8"


def spelled_out(row):
    options = f"{row['poly']} --width {row['width']} --init {row['init']} --xorout {row['xorout']}"
    return options + (" --reflect" if row["reflect"] == "true" else "")


class Frames(CommandTest):
    def test_frames_from_radios_disks_and_networks(self):
        for row in FRAMES:
            order = f" --check-order {row['check_order']}" if row["check_order"] else ""
            for model in filter(None, [row["model"], spelled_out(row)]):
                line = f"repair {model}{order} --burst {row['burst']} --hex "
                self.assertEqual(self.json_of(line + row["frame"])["status"], "clean")
                report = self.json_of(f"{line}{row['damaged']} --n {row['n']}")
                self.assertEqual(report["frame"], row["frame"], model)
                self.assertEqual(report["flipped"], list(map(int, row["flipped"].split())))
            data = row["frame"][: (int(row["n"]) - int(row["width"])) // 4]
            made = self.run_line(f"frame {spelled_out(row)}{order} --hex {data}")
            self.assertEqual(made.stdout, row["frame"] + "\n")

    def test_published_frames_are_clean_and_are_never_changed(self):
        for row in fixture("published_frames.csv"):
            report = self.json_of(f"repair {row['model']} --errors 1 --hex {row['frame']}")
            self.assertEqual(
                (report["status"], report["frame"], report.get("overlay") or ""),
                ("clean", row["frame"], row["overlay"]),
            )
        gsm = next(row for row in fixture("published_frames.csv") if "GSM" in row["model"])
        self.assertIn("with --reflect", self.run_line(f"repair GSM --hex {gsm['frame']}", 1).stderr)

    def test_each_kind_of_repair(self):
        for row in fixture("repairs.csv"):
            status = row["status"].replace("unchanged", "clean")
            report = self.json_of(row["arguments"], int(status == "uncorrectable"))
            flipped = " ".join(map(str, report["flipped"]))
            self.assertEqual((report["status"], flipped), (status, row["flipped"]))
            listed = "; ".join(" ".join(map(str, one)) for one in report["candidates"])
            self.assertEqual(listed, row["note"].partition("candidates: ")[2])

    def test_an_address_is_reported_and_can_be_given(self):
        log = "A0001838CA380031440000F24177\n8D4840D6202CC371C32CE0576098\n"
        result = self.run_line("repair MODE-S --burst 2 --format csv", input=log)
        self.assertEqual([row["overlay_kind"] for row in rows_of(result.stdout)], ["address", ""])
        self.assertIn("1 of the clean frames have an address", result.stderr)
        line = "repair MODE-S --xorout 0x3C6DD0 --burst 2 --hex A0001838CA380031440001F24177"
        self.assertEqual(self.json_of(line)["flipped"], [87])

    def test_a_frame_of_another_size_is_mentioned_and_warned_of_if_it_fails(self):
        made = self.run_line("frame DAB+ --hex 01020304")
        good = made.stdout.strip()
        log = f"{good}\n{good}\n1{good[1:]}\n1{good[1:]}\n"
        repaired = self.run_line("repair DAB+ --burst 1", status=1, input=log)
        for result, expected in [(made, [False]), (repaired, [False, True])]:
            lines = [
                line for line in result.stderr.splitlines() if "88 bits, but one of 48" in line
            ]
            self.assertEqual(["warning" in line for line in lines], expected)

    def test_a_wrong_model_is_suspected(self):
        good = fixture("repairs.csv")[0]["arguments"].replace("CAN-FD-17", "CRC-17/CAN-FD")
        self.assertIn("clean under CAN-FD-17", self.run_line(good + " --quiet", 1).stderr)
        data = "".join(f"{'5A' * size}\n" for size in range(3, 9))
        for part in ["--init 0x1234", "--xorout 0x1234"]:
            log = self.run_line(f"frame XMODEM {part}", input=data).stdout
            notes = self.run_line("repair XMODEM --quiet", 1, input=log).stderr
            self.assertEqual(notes.count(f"likely cause: each would be clean with {part}\n"), 1)
        noise = "".join(f"{GOOD[:at]}F{GOOD[at + 1 :]}\n" for at in range(16))
        self.assertNotIn("likely", self.run_line("repair MODBUS", 1, input=noise).stderr)
        line = "repair XMODEM --hex 070300100002 --check 0xA8C5"
        self.assertIn("clean under CRC-16/MODBUS", self.run_line(line, 1).stderr)
        self.assertIn("have 32 bits", self.run_line("repair POCSAG --hex 7CD215", 1).stderr)

    def test_nothing_becomes_data_in_silence(self):
        for encoding in ["ascii", "utf-16"]:
            (self.folder / "log").write_text(f"# log\n{GOOD}\n{HIT}", encoding)
            result = self.run_line("repair MODBUS log --burst 2")
            self.assertEqual(result.stdout.split(), [GOOD, GOOD])
            self.assertIn("one to a line", result.stderr)
        self.assertIn("read as raw", self.run_line("frame MODBUS log --quiet").stderr)
        result = self.run_line("repair MODBUS", 1, input="0000: 07 03 00\n0010: 07 03 01\n")
        self.assertEqual(result.stderr.count("offset"), 1)
        with open("/dev/zero") as endless:
            self.assertIn("16 MiB", self.run_line("repair CRC-32", 2, stdin=endless).stderr)

    def test_what_once_misled(self):
        self.assertIn("--width 16", self.run_line("frame 0x8005 --init 0xffff --hex 01", 2).stderr)
        empty = self.run_line("frame MODBUS --hex ''").stdout
        self.assertEqual(self.run_line("repair MODBUS --burst 2 --hex FEFF").stdout, empty)
        (self.folder / "good").write_bytes(bytes.fromhex(GOOD))
        self.assertIn("--as raw", self.run_line("repair MODBUS good --output x --quiet").stderr)
        self.assertIn("--as bits", self.run_line("frame MODBUS --bits 0b0110").stderr)
        line = "channel --mean-burst 2 --n 99 --burst 2 --ber "
        self.assertEqual(self.json_of(line + "0.7%"), self.json_of(line + "0.007"))
        code = "0x100002101 --burst 13 --n "
        stream = self.run_line(f"encode {code} 2112", input=bytes(range(256)) * 99, text=False)
        for options, said in [
            ("2000", "another length"),
            ("2112 --stream-format 1", "format 2, but"),
        ]:
            notes = self.run_line(
                f"decode {code}{options}", 2, input=stream.stdout, text=False
            ).stderr
            self.assertIn(said.encode(), notes)
            self.assertNotIn(b"block 1", notes)

    def test_the_risk_and_the_remainder_are_told(self):
        result = self.run_line(f"repair MODBUS --hex {HIT} --burst 2")
        self.assertEqual(result.stdout, GOOD + "\n")
        self.assertIn("corrected at bits 12, 13; 0.194% of garbled", result.stderr)
        notes = self.run_line(f"repair MODBUS --hex {HIT} --within 8..19").stderr
        self.assertIn("4 check bits are left", notes)
        notes = self.run_line(f"repair CCITT --hex {GOOD} --quiet", 1).stderr
        self.assertRegex(notes, "(?s)several models.*clean under CRC-16/MODBUS")

    def test_bits_and_files(self):
        bits = "".join(f"{byte:08b}"[::-1] for byte in bytes.fromhex(GOOD))
        self.assertEqual(self.run_line(f"repair MODBUS --bits {bits}").stdout, GOOD + "\n")
        self.assertEqual(
            self.run_line(f"frame MODBUS --bits {bits[:48]} --as bits").stdout, bits + "\n"
        )
        (self.folder / "hit").write_bytes(bytes.fromhex(HIT))
        self.run_line("repair MODBUS hit --burst 2 --as raw --output mended")
        self.assertEqual((self.folder / "mended").read_bytes().hex().upper(), GOOD)
        self.assertIn("same file", self.run_line("repair MODBUS hit --output hit", 2).stderr)
        self.assertEqual((self.folder / "hit").read_bytes().hex().upper(), HIT)

    def test_lines_go_on_after_a_bad_one(self):
        longer = self.run_line("frame MODBUS --hex " + "AB" * 30).stdout.strip()
        lines = f"# log\r\n{HIT}\r\n\r\n07zz\r\n{longer.lower()}\r\n07\r\n{GOOD}"
        for encoding in ["ascii", "utf-8-sig", "utf-16"]:
            result = self.run_line(
                "repair MODBUS --burst 2", 2, input=lines.encode(encoding), text=False
            )
            self.assertEqual(result.stdout.decode().split(), [GOOD, longer, GOOD])
            self.assertRegex(result.stderr.decode(), "(?s)line 4: 'zz'.*line 6: .*too short")
        output = self.run_line("repair MODBUS --format json", 1, input=f"{GOOD}\n{HIT}\n").stdout
        reports = [json.loads(line) for line in output.splitlines()]
        self.assertEqual(
            [(one["line"], one["status"]) for one in reports], [(1, "clean"), (2, "uncorrectable")]
        )
        self.assertIn("no frame", self.run_line("repair MODBUS", 2).stderr)

    def test_doubt_is_told_by_check_and_repair(self):
        frame = self.run_line("frame DAB+ --hex 000102030405060708").stdout.strip()
        self.assertTrue(frame.endswith("000102030405060708"))
        for line in [f"repair DAB+ --burst 5 --hex {frame}", "check DAB+ --n 88"]:
            self.assertIn("in doubt", self.run_line(line + " --quiet").stderr)
        line = "check CRC-16/XMODEM --check-order little --n 48 --burst 1"
        self.assertEqual(self.json_of(line)["detection_span"], 8)
        self.assertEqual(self.run_line("check 0x1782F --n 88 --quiet").stderr, "")

    def test_plain_codewords_point_to_repair(self):
        self.assertIn(
            "burstcode repair",
            self.run_line(f"decode RDS --n 26 --burst 5 --bits {'0' * 26}").stderr,
        )
        line = (
            "decode 1+x^3+x^4+x^5+x^6 --n 15 --burst 3 --wrap 3 --lowest-first --codeword --quiet"
        )
        result = self.run_line(line + " --bits 110000111010011")
        self.assertEqual((result.stdout, result.stderr), ("110000000010011\n", ""))

    def test_a_list_that_is_cut_keeps_the_lightest_repairs(self):
        places = list(range(0, 400, 20))
        within = ",".join(map(str, places))
        report = self.json_of(f"repair 0x100001 --hex 80{'00' * 49} --within {within}", 1)
        self.assertEqual(report["candidates"][:20], [[place] for place in places])
        self.assertEqual({len(one) for one in report["candidates"][20:]}, {3})
        self.assertEqual((len(report["candidates"]), report["more_candidates"]), (1024, True))
