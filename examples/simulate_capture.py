"""Prints what a bit error tester might save for 10^9 bits of a made-up bursty link.

docs/links.md takes it as its capture. Every run prints the same.
"""

import math
import random

BITS = 10**9
TO_BAD, TO_GOOD, ERROR_BAD = 2e-5, 0.4, 0.5


def main() -> None:
    chance = random.Random(1).random
    print("time_us,bit_position")
    place = 0
    while (place := place + 1 + int(math.log(1 - chance()) / math.log1p(-TO_BAD))) < BITS:
        is_bad = True
        while is_bad and place < BITS:
            if chance() < ERROR_BAD:
                print(f"{place / 100:.2f},{place}")
            place += 1
            is_bad = chance() >= TO_GOOD


if __name__ == "__main__":
    main()
