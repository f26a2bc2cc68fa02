"""channel on a measured link: how a trace is read, and what is said of it."""

import random
import xml.etree.ElementTree as ET

from support import CommandTest, rows_of

PLACES = [0, 3, 40, 41, 1234, 100000, 1200000, 1234567]
JUDGE = "channel 0x4ED --n 27 --burst 5 --wrap 2"
TRACE = " --trace trace --trace-bits 2e6"


def lines(form, start="", end="\n"):
    return start + "".join(form.format(place, row) + end for row, place in enumerate(PLACES))


def bits_of(data):
    return f"{int.from_bytes(data, 'big'):0{8 * len(data)}b}"


class TraceTest(CommandTest):
    def write(self, content, name="trace"):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)

    def refusal(self, line):
        return self.run_line(line, 2).stderr


class Reading(TraceTest):
    def test_it_is_read_as_people_save_it(self):
        self.write(lines("{}"))
        expected = self.json_of(JUDGE + TRACE)
        counts = {"blocks": 74074, "clean": 74068, "corrected": 6, "detected": 0, "silent": 0}
        self.assertEqual(expected["replay"], counts)
        forms = [
            lines("{}", "# capture 7\n\nposition\n", "\r\n\r\n"),
            lines("{}", "BERT-9 log\nbits: 2000000\nBit position\n", "\r").strip(),
            lines("  {} # seen", "// note\n#7\n"),
            lines("{1},{0},µs", "time,position,unit\n").encode("latin-1"),
            lines("{}").encode("utf-8-sig"),
            lines("{:.18e}"),
            lines("{:#x}"),
            lines("{}.0"),
            lines("{1},{0},a;b", "Device,BERT\ntime,position,note\n"),
            lines("#N/A,{}", "time,position\n"),
            lines('"{:,}"'),
            lines("{},"),
            lines("{}").replace("1200000", "1.2e+06").replace("100000", "1e+05"),
            lines("{1},{0}", ",position\n"),
            lines("{1};0,5;{0}", "index;time;Bit Offset\n"),
            lines("{1}\t{0}\tx", "n\tplace\tnote\n"),
            lines("{1},{0}", "time,position\nus,-\n"),
            lines('lane A,"{0}",', "lane,error_position,note\n"),
        ]
        for form in forms:
            self.write(form)
            self.assertEqual(self.json_of(JUDGE + TRACE), expected, form)
        for form in [
            lines("{1},{0}", "---\na,b\nus,-\n"),
            lines("{1} {0}", "# a b\n"),
            lines("{1}   {0}", "Run b of May\na b\n"),
        ]:
            self.write(form)
            for column in ["B", "2"]:
                self.assertEqual(self.json_of(f"{JUDGE}{TRACE} --trace-column {column}"), expected)
        self.write(lines("{}"))
        piped = self.shell(f"burstcode {JUDGE} --trace - --trace-bits 2,000,000 <trace", 0)
        self.assertEqual(piped.stdout, self.run_line(JUDGE + TRACE).stdout)
        self.assertIn("last 2 bits fill no block", piped.stderr)

        received = bytearray(sent := random.Random(1).randbytes(250000))
        for place in PLACES:
            received[place // 8] ^= 0x80 >> place % 8
        self.write(sent, "sent")
        self.write(received, "received")
        self.assertEqual(self.json_of(JUDGE + " --sent sent --received received"), expected)
        for form, spell in {
            "hex": lambda data: data.hex("\n", 16),
            "bits": bits_of,
            "unpacked": lambda data: bytes(map(int, bits_of(data))),
        }.items():
            self.write(spell(sent), "sent")
            self.write(spell(received), "received")
            line = JUDGE + " --sent sent --received received"
            self.assertIn("--form", self.refusal(line))
            self.assertEqual(self.json_of(f"{line} --form {form}"), expected)

    def test_a_fault_is_named_with_its_line(self):
        faults = {
            "5\n9\n7\n": "line 3: the places must ascend, but 7 follows 9",
            "# a\n5\n5\n": "line 3: the places must ascend",
            "5\n2000000\n": "line 2: place 2000000 is past the end",
            "5\n#VALUE!\n": "line 2: '#VALUE!' is not the place",
            "5\nlost lock\n": "line 2: ",
            "-5\n6\n": "line 1: '-5' is not the place",
            "12x\n60\n": "line 1: '12x' is not the place",
            "100 101\n": "line 1: '100 101' is not the place",
            "5.000\n": "line 1: '5.000' is not the place",
            "1.234\n": "line 1: '1.234' is not the place",
            "5\n1.23457E+06\n": "line 2: .* all its digits",
            "1,2,3\n": "--trace-column",
            "[100, 101, 5000]\n": "--trace-column",
            "Index,Address\n0,100\n1,101\n": "--trace-column",
            "byte\n5\n": "--trace-column",
            "# bytes\n5\n": "--trace-column",
            "byte,bit\n1,2\n": "--trace-column",
            "place,position\n1,2\n": "--trace-column",
            "position\n#N/A\n100\n": "line 2: '#N/A' is not the place",
            "event,position\n#1,100\n": "line 2: it may be a comment",
            "position\nNA\n100\n": "line 2: 'NA' is not the place",
            "position\n100,101\n": "line 2: .* 2 columns",
            "5\n6 7\n": "line 2: '6 7' is not the place",
            "time,place\n1,5\n2\n": "line 3: ",
            "time,place\n1,\n2,\n": "line 2: '' is not the place",
            "one\ntwo\n": "line 1: 'one' is not the place",
            "5\n".encode("utf-16"): "not UTF-8",
        }
        for content, fault in faults.items():
            self.write(content)
            self.assertRegex(self.refusal("channel" + TRACE), "cannot read trace: .*" + fault)

    def test_a_damaged_first_row_is_no_heading(self):
        for content in ["1,12x\n2,60\n", "a,b\n1,\n2,60\n", "x,#N/A\ny,60\n"]:
            self.write(content)
            self.assertIn("no place in column 2", self.refusal(f"channel{TRACE} --trace-column 2"))

    def test_options_that_do_not_go_together(self):
        self.write("5\n")
        self.write(b"xyz", "three")
        faults = {
            "--trace trace": "--trace needs --trace-bits",
            "--sent trace": "--sent needs --received",
            "--sent - --received -": "only one",
            "--sent trace --received three": "different lengths: --sent ends after 16 bits",
            "--sent trace --received missing": "cannot read missing",
            "--trace trace --trace-bits 1.5": "whole number of bits",
            "--trace trace --trace-bits 9 --n 27 --burst 5": "too short",
            "--trace /dev/zero --trace-bits 9": "longer than the limit",
            TRACE + " --ber 0.1": "leave out --ber",
            TRACE + " 0x4ED --n 27": "--burst",
            TRACE + " 0x4ED --n 99 --burst 5": "cannot correct",
        }
        for options, fault in faults.items():
            self.assertIn(fault, self.refusal("channel " + options))

    def test_a_slip_is_not_fitted_but_a_fade_is(self):
        chance = random.Random(2)
        garbled = [place for place in range(5000, 20000) if chance.random() < 0.5]
        self.write("".join(f"{place}\n" for place in [7, 900, *garbled]))
        said = self.refusal("channel --trace trace --trace-bits 21000")
        self.assertRegex(said, f"from bit {garbled[0]} on, 5.% .* slip")
        self.assertEqual(self.json_of("channel" + TRACE)["trace"]["errors"], len(garbled) + 2)

        # Mostly zeros, so that few bits are wrong; and the receiver gets back into step.
        bits = "".join("1" if chance.random() < 0.05 else "0" for _ in range(80000))
        slipped = bits[:30000] + bits[30001:60000] + "0" + bits[60000:]
        for name, text in {"sent": bits, "received": slipped}.items():
            self.write(int(text, 2).to_bytes(10000, "big"), name)
        self.assertIn("has lost 1 bit", self.refusal("channel --sent sent --received received"))
        self.assertIn("has gained 1 bit", self.refusal("channel --sent received --received sent"))


class Reports(TraceTest):
    def test_a_trace_with_no_error_shows_only_a_bound(self):
        self.write("")
        result = self.run_line("channel --n 27 --burst 5 --plot p.svg" + TRACE)
        self.assertRegex(result.stderr, "too short to show this failure.* at most 5e-05")
        self.assertNotRegex((self.folder / "p.svg").read_text(), "nan|inf")
        self.assertIn("too short", self.refusal("channel --k 16 --max-failure 1e-9" + TRACE))

    def test_no_code_is_chosen_on_a_few_wrong_bits(self):
        self.write("100\n101\n5000\n70000\n900000\n")
        for frame in ["", " --data-bytes 16"]:
            line = f"channel --max-failure 1e-4 --trace trace{frame} --trace-bits "
            self.assertIn("too short", self.refusal(line + "1e6"))
        self.run_line(line + "1e9")

    def test_a_link_that_is_not_the_model_is_warned_of(self):
        self.write("".join(f"{start}\n{start + 3}\n" for start in range(0, 1999000, 1009)))
        self.assertIn("too short", self.refusal("channel --k 16 --max-failure 1e-6" + TRACE))
        line = "channel --k 16 --max-failure 0.001" + TRACE
        result = self.run_line(line + " --plot p.svg")
        self.assertIn("not a Gilbert-Elliott channel", result.stderr)
        self.assertIn(
            "Burst 4 is the least whose failure is at most 0.001, by the trace", result.stdout
        )
        self.assertEqual(len(ET.parse(self.folder / "p.svg").findall("{*}polyline")), 2)
        report = self.json_of(line)
        self.assert_has(report, {"burst": 4, "k": 16, "trace_decided": True, "optimal": True})
        (row,) = rows_of(self.run_line(line + " --format csv").stdout)
        self.assert_has(row, {"generator": report["generator"], "failed_blocks": "0"})
