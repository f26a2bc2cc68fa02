"""What one polynomial, or a file of them, can do."""

import os
from collections.abc import Sequence
from typing import IO, Literal

from ._options import Backend, CheckOrder, Event, FilePath, Length, Method, Notation, Polynomial
from ._results import Check, Profile, Verification
from ._running import OnProgress, report, run


def check(
    poly: Polynomial,
    *,
    n: Length | None = None,
    k: Length | None = None,
    data_bits: Length | None = None,
    data_bytes: Length | None = None,
    check_bits: int | None = None,
    burst: int | None = None,
    wrap: int | None = None,
    width: int | None = None,
    notation: Notation | None = None,
    init: int | None = None,
    xorout: int | None = None,
    reflect: bool | None = None,
    check_order: CheckOrder | None = None,
    check_first: bool = False,
) -> Check:
    """What a polynomial corrects at one length, and at what risk. A burst is a claim to prove."""
    return report("check", locals(), Check)


def profile(
    poly: Polynomial,
    *,
    max_n: Length | None = None,
    width: int | None = None,
    notation: Notation | None = None,
    check_bits: int | None = None,
) -> Profile:
    """A polynomial's longest block for every burst, its factors and its period."""
    return report("profile", locals(), Profile)


def verify(
    file: FilePath | IO[str] | IO[bytes],
    *,
    optimal: bool = False,
    backend: Backend | None = None,
    method: Method | None = None,
    threads: int | None = None,
    target: str | None = None,
    devices: Sequence[int] | None = None,
    checkpoint: FilePath | None = None,
    progress: OnProgress | None = None,
    stop: Event | None = None,
) -> Verification:
    """Checks every row of a CSV, Markdown or JSON file of codes, given by its path or open."""
    keywords = dict(locals())
    if isinstance(file, str | os.PathLike):
        return report("verify", keywords, Verification)
    content = file.read()
    data = content.encode() if isinstance(content, str) else bytes(content)
    return report("verify", keywords | {"file": "-"}, Verification, data)


def export(
    poly: Polynomial,
    *,
    n: Length | None = None,
    k: Length | None = None,
    data_bits: Length | None = None,
    data_bytes: Length | None = None,
    check_bits: int | None = None,
    burst: int,
    lang: Literal["c", "verilog"],
    wrap: int | None = None,
    name: str | None = None,
    bus: int | None = None,
    axi: int | None = None,
    testbench: bool = False,
    vectors: int | None = None,
    width: int | None = None,
    notation: Notation | None = None,
    init: int | None = None,
    xorout: int | None = None,
    reflect: bool | None = None,
    check_order: CheckOrder | None = None,
    check_first: bool = False,
) -> str:
    """An encoder and a decoder, as source text."""
    return run("export", locals(), lambda output: output.data.decode())
