"""The figures and witnesses in messages, against the definition."""

import re

from support import CommandTest


def remainder(word, generator):
    while word.bit_length() >= generator.bit_length():
        word ^= generator << (word.bit_length() - generator.bit_length())
    return word


def bursts(n, burst, wrap=1):
    """Every error that the code must correct, as a polynomial."""
    inside = {bits << at for bits in range(1, 2**burst) for at in range(n - burst + 1)}
    turned = (bits << (n - back) for bits in range(1, 2**wrap) for back in range(1, wrap))
    return inside | {word % 2**n | word >> n for word in turned}


class Statements(CommandTest):
    def test_a_witness_is_two_bursts_with_one_syndrome(self):
        for generator, n, burst, wrap in [(0x93, 28, 3, 1), (0x93, 27, 3, 3), (0x93, 27, 5, 1)]:
            code = f"{generator:#x} --n {n} --burst {burst} --wrap {wrap}"
            row = f"generator,n,burst,wrap\n{generator:#x},{n},{burst},{wrap}\n"
            for text in [
                self.run_line(f"check {code}", 1).stdout,
                self.run_line(f"encode {code}", 2).stderr,
                self.run_line(f"export {code} --lang c", 2).stderr,
                self.run_line("verify -", 1, input=row).stdout,
            ]:
                first, second = (
                    sum(2 ** int(exponent) for exponent in re.findall(r"\d+", listed))
                    for listed in re.findall(r"x\^\{(.*?)\}", text)
                )
                self.assertLessEqual({first, second}, bursts(n, burst, wrap) | {0}, text)
                self.assertTrue(first != second and remainder(first ^ second, generator) == 0, text)

    def test_the_counting_bound_counts(self):
        for n, burst, wrap, r in [(100, 3, 1, 7), (70, 4, 4, 9), (40, 2, 2, 5)]:
            text = self.run_line(f"search --n {n} --k {n - r} --burst {burst} --wrap {wrap}", 1)
            counts = f"{len(bursts(n, burst, wrap))} bursts cannot share {2**r - 1} nonzero"
            self.assertIn(counts, text.stdout)

    def test_what_was_ruled_out_is_counted(self):
        for n, r, burst in [(21, 8, 4), (30, 10, 5), (28, 8, 4)]:
            line = f"search --n {n} --check-bits {r} --burst {burst}"
            generators = range(2**r + 1, 2 ** (r + 1), 2)
            divisors = [one for one in generators if remainder(2**n + 1, one) == 0]
            self.assertIn(f"all {len(generators)} generators", self.run_line(line, 1).stdout)
            self.assertIn(
                f"all {len(divisors)} divisors", self.run_line(line + " --cyclic", 1).stdout
            )
