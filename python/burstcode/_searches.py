"""The questions whose answers are codes. Each function passes its parameters on as they are."""

import json
from typing import Unpack

from ._keywords import Question, Searching, spelt_out
from ._options import FilePath, Length, Span
from ._results import Best, Choice, Codes, Design, Failure
from ._running import Output, report, run


@spelt_out
def search(*, burst: int, all: bool = False, **options: Unpack[Question]) -> Codes:
    """The smallest generator, or the one to `prefer`, for two of n, k and check_bits.

    With `all`, every one. If there is none, the result is empty and its `verdict` gives the proof.
    `progress` is called about ten times a second. Setting the event `stop` ends the search with
    `complete` false. Raises TimeoutError if a time_limit left no code.
    """
    return run("search", {**locals(), "format": "json"}, _read_search)


def _read_search(output: Output) -> Codes:
    if output.failed:
        raise TimeoutError(output.error)
    return Codes.from_json(json.loads(output.data))


@spelt_out
def best(*, burst: int, guard: Length, **options: Unpack[Searching]) -> Best:
    """The optimal code for each wrap, at one burst and guard."""
    return report("best", locals(), Best)


@spelt_out
def table(
    *, burst: Span, guard: Span, plot: FilePath | None = None, **options: Unpack[Searching]
) -> Codes:
    """Computes the optimal codes. A span is a number, a range, or a pair with both ends."""
    return report("table", locals(), Codes)


def lookup(
    *,
    burst: Span | None = None,
    guard: Span | None = None,
    check_bits: Span | None = None,
    distance: int | None = None,
    plot: FilePath | None = None,
) -> Codes:
    """At once, from the catalogue: the same as table, or with check_bits the longest blocks."""
    return report("lookup", locals(), Codes)


@spelt_out
def design(
    *,
    burst: int | None = None,
    guard: Length | None = None,
    compute: bool = False,
    **options: Unpack[Question],
) -> Design:
    """Given two of the length, check_bits and burst, the best third; or the best rate for a guard.

    With a time_limit in seconds, see `optimal` and `bound`. Raises TimeoutError if it found none.
    With all three, it only chooses the generator. `prefer="safest"` is the one to ship.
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
