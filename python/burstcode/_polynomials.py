"""What one polynomial, or a file of them, can do."""

import os
from typing import IO, Literal, Unpack

from ._keywords import Model, Searching, spelt_out
from ._options import FilePath, Length, Notation, Polynomial
from ._results import Check, Profile, Verification
from ._running import report, run


@spelt_out
def check(
    poly: Polynomial,
    *,
    burst: int | None = None,
    wrap: int | None = None,
    errors: int | None = None,
    effort: int | None = None,
    **options: Unpack[Model],
) -> Check:
    """What a polynomial corrects at one length, and at what risk. A burst is a claim to prove."""
    return report("check", locals(), Check)


def profile(
    poly: Polynomial,
    *,
    max_n: Length | None = None,
    effort: int | None = None,
    width: int | None = None,
    notation: Notation | None = None,
    check_bits: int | None = None,
) -> Profile:
    """A polynomial's longest block for every burst and distance, its factors and its period."""
    return report("profile", locals(), Profile)


@spelt_out
def verify(
    file: FilePath | IO[str] | IO[bytes], *, optimal: bool = False, **options: Unpack[Searching]
) -> Verification:
    """Checks every row of a CSV, Markdown or JSON file of codes, given by its path or open."""
    keywords = dict(locals())
    if isinstance(file, str | os.PathLike):
        return report("verify", keywords, Verification)
    content = file.read()
    data = content.encode() if isinstance(content, str) else bytes(content)
    return report("verify", keywords | {"file": "-"}, Verification, data)


@spelt_out
def export(
    poly: Polynomial,
    *,
    burst: int,
    lang: Literal["c", "verilog"],
    wrap: int | None = None,
    name: str | None = None,
    bus: int | None = None,
    axi: int | None = None,
    testbench: bool = False,
    vectors: int | None = None,
    **options: Unpack[Model],
) -> str:
    """An encoder and a decoder, as source text."""
    return run("export", locals(), lambda output: output.data.decode())
