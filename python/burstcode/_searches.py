"""The questions whose answers are codes. Each function passes its parameters on as they are."""

import json
from collections.abc import Sequence

from ._options import Backend, Event, FilePath, Length, Method, Span
from ._results import Best, Choice, Codes, Design, Failure
from ._running import OnProgress, Output, report, run


def search(
    *,
    n: Length | None = None,
    k: Length | None = None,
    data_bits: Length | None = None,
    data_bytes: Length | None = None,
    check_bits: int | None = None,
    burst: int,
    wrap: int | None = None,
    all: bool = False,
    cyclic: bool = False,
    backend: Backend | None = None,
    method: Method | None = None,
    threads: int | None = None,
    target: str | None = None,
    devices: Sequence[int] | None = None,
    checkpoint: FilePath | None = None,
    progress: OnProgress | None = None,
    stop: Event | None = None,
) -> Codes:
    """The smallest generator for two of n, k and check_bits; or with `all`, every one.

    If there is none, the result is empty and its `verdict` gives the proof. `progress` is called
    about ten times a second. Setting the event `stop` ends the search with `complete` false.
    """
    return report("search", locals(), Codes)


def best(
    *,
    burst: int,
    guard: Length,
    backend: Backend | None = None,
    method: Method | None = None,
    threads: int | None = None,
    target: str | None = None,
    devices: Sequence[int] | None = None,
    checkpoint: FilePath | None = None,
    progress: OnProgress | None = None,
    stop: Event | None = None,
) -> Best:
    """The optimal code for each wrap, at one burst and guard."""
    return report("best", locals(), Best)


def table(
    *,
    burst: Span,
    guard: Span,
    plot: FilePath | None = None,
    backend: Backend | None = None,
    method: Method | None = None,
    threads: int | None = None,
    target: str | None = None,
    devices: Sequence[int] | None = None,
    checkpoint: FilePath | None = None,
    progress: OnProgress | None = None,
    stop: Event | None = None,
) -> Codes:
    """Computes the optimal codes. A span is a number, a range, or a pair with both ends."""
    return report("table", locals(), Codes)


def lookup(
    *,
    burst: Span | None = None,
    guard: Span | None = None,
    check_bits: Span | None = None,
    plot: FilePath | None = None,
) -> Codes:
    """At once, from the catalogue: the same as table, or with check_bits the longest blocks."""
    return report("lookup", locals(), Codes)


def design(
    *,
    n: Length | None = None,
    k: Length | None = None,
    data_bits: Length | None = None,
    data_bytes: Length | None = None,
    check_bits: int | None = None,
    burst: int | None = None,
    wrap: int | None = None,
    guard: Length | None = None,
    detect: int | None = None,
    time_limit: float | None = None,
    compute: bool = False,
    backend: Backend | None = None,
    method: Method | None = None,
    threads: int | None = None,
    target: str | None = None,
    devices: Sequence[int] | None = None,
    checkpoint: FilePath | None = None,
    progress: OnProgress | None = None,
    stop: Event | None = None,
) -> Design:
    """Given two of the length, check_bits and burst, the best third; or the best rate for a guard.

    With a time_limit in seconds, see `optimal` and `bound`. Raises TimeoutError if it found none.
    It takes what it can from the catalogue, unless `compute` is set.
    After Ctrl-C, the best so far is the `result` of the KeyboardInterrupt.
    """
    return run("design", {**locals(), "format": "json"}, _read_design)


def _read_design(output: Output) -> Design:
    result = Design.from_json(json.loads(output.data))
    if result.out_of_time and not result.codes:
        raise TimeoutError(result.verdict)
    return result


def channel(
    *,
    to_bad: float | None = None,
    to_good: float | None = None,
    mean_burst: float | None = None,
    ber: float | None = None,
    error_bad: float | None = None,
    error_good: float | None = None,
    n: Length | None = None,
    burst: int | None = None,
    wrap: int | None = None,
    max_failure: float | None = None,
    count: int | None = None,
    plot: FilePath | None = None,
) -> Failure | Choice:
    """A Gilbert-Elliott channel, given as to_bad and to_good, or as mean_burst and ber.

    With n and burst: that cell's `failure`. With max_failure: the highest rates that meet it.
    """
    if max_failure is None:
        return report("channel", locals(), Failure)
    return report("channel", locals(), Choice)
