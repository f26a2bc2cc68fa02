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
            has_address = row["frame"].startswith("A0001838")
            line = f"repair {row['model']} --errors 1 --hex {row['frame']}"
            report = self.json_of(line, int(has_address))
            self.assertEqual(
                (report["status"], report["frame"], report.get("overlay") or ""),
                ("unconfirmed" if has_address else "clean", row["frame"], row["overlay"]),
            )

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
        result = self.run_line("repair MODE-S --burst 2 --format csv", 1, input=log)
        self.assertEqual([row["overlay_kind"] for row in rows_of(result.stdout)], ["address", ""])
        self.assertIn("1 clean, 0 corrected, 1 unconfirmed", result.stderr)
        line = "repair MODE-S --xorout 0x3C6DD0 --burst 2 --hex A0001838CA380031440001F24177"
        self.assertEqual(self.json_of(line)["flipped"], [87])

    def test_a_wrong_model_is_suspected(self):
        data = "".join(f"{'5A' * size}\n" for size in range(3, 9))
        for part in ["--init 0x1234", "--xorout 0x1234"]:
            log = self.run_line(f"frame XMODEM {part}", input=data).stdout
            notes = self.run_line("repair XMODEM --quiet", 1, input=log).stderr
            self.assertEqual(notes.count(f"likely cause: each would be clean with {part}\n"), 1)
        noise = "".join(f"{GOOD[:at]}F{GOOD[at + 1 :]}\n" for at in range(16))
        self.assertNotIn("likely", self.run_line("repair MODBUS", 1, input=noise).stderr)
        line = "repair XMODEM --hex 070300100002 --check 0xA8C5"
        self.assertIn("clean under CRC-16/MODBUS", self.run_line(line, 1).stderr)

    def test_a_line_that_never_ends_is_refused(self):
        with open("/dev/zero") as endless:
            self.assertIn("16 MiB", self.run_line("repair CRC-32", 2, stdin=endless).stderr)

    def test_what_once_misled(self):
        self.assertIn("--width 16", self.run_line("frame 0x8005 --init 0xffff --hex 01", 2).stderr)
        empty = self.run_line("frame MODBUS --hex ''").stdout
        self.assertEqual(self.run_line("repair MODBUS --burst 2 --hex FEFF").stdout, empty)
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

    def test_bits_and_files(self):
        bits = "".join(f"{byte:08b}"[::-1] for byte in bytes.fromhex(GOOD))
        self.assertEqual(self.run_line(f"repair MODBUS --bits {bits}").stdout, GOOD + "\n")
        self.assertEqual(
            self.run_line(f"frame MODBUS --bits {bits[:48]} --as bits").stdout, bits + "\n"
        )
        (self.folder / "hit").write_bytes(bytes.fromhex(HIT))
        self.run_line("repair MODBUS hit --burst 2 --output mended")
        self.assertEqual((self.folder / "mended").read_bytes().hex().upper(), GOOD)
        self.assertIn("same file", self.run_line("repair MODBUS hit --output hit", 2).stderr)
        self.assertEqual((self.folder / "hit").read_bytes().hex().upper(), HIT)

    def test_lines_go_on_after_a_bad_one(self):
        longer = self.run_line("frame MODBUS --hex " + "AB" * 30).stdout.strip()
        lines = f"# log\r\n{HIT}\r\n\r\n07zz\r\n{longer.lower()}\r\n07\r\n{GOOD}"
        for encoding in ["ascii", "utf-8-sig"]:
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

    def test_a_textbooks_word(self):
        line = (
            "decode 1+x^3+x^4+x^5+x^6 --n 15 --burst 3 --wrap 3 --lowest-first --codeword --quiet"
        )
        result = self.run_line(line + " --bits 110000111010011")
        self.assertEqual((result.stdout, result.stderr), ("110000000010011\n", ""))

    def test_a_list_that_is_cut_keeps_the_lightest_repairs(self):
        places = list(range(0, 400, 20))
        within = ",".join(map(str, places))
        report = self.json_of(f"repair x^20+1 --hex 80{'00' * 49} --within {within}", 1)
        self.assertEqual(report["candidates"][:20], [[place] for place in places])
        self.assertEqual({len(one) for one in report["candidates"][20:]}, {3})
        self.assertEqual((len(report["candidates"]), report["more_candidates"]), (1024, True))
