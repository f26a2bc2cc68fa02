"""The questions whose answers are codes. Each function passes its parameters on as they are."""

import json
from typing import Literal, overload

from ._keywords import Designing, Question, Searching, spelt_out
from ._library import Output
from ._options import FilePath, Length, Span
from ._results import Best, Codes, Design, Forecast, Status
from ._running import report, run
from ._typing import Unpack


@overload
@spelt_out
def search(
    *,
    burst: int | None = None,
    all: bool = False,
    dry_run: Literal[True],
    **options: Unpack[Question],
) -> Forecast: ...
@overload
@spelt_out
def search(
    *,
    burst: int | None = None,
    all: bool = False,
    dry_run: Literal[False] = False,
    **options: Unpack[Question],
) -> Codes: ...
@spelt_out
def search(
    *,
    burst: int | None = None,
    all: bool = False,
    dry_run: bool = False,
    **options: Unpack[Question],
) -> Codes | Forecast:
    """The safest generator, or the one to `prefer`, for two of n, k and check_bits.

    With `all`, every one. If there is none, the result is empty and its `verdict` gives the proof.
    `progress` is called about ten times a second. Setting the event `stop` ends the search with
    `complete` false. Raises TimeoutError if a time_limit left no code.
    """
    if dry_run:
        return report("search", locals(), Forecast)
    return run("search", {**locals(), "format": "json"}, _read_search)


def _read_search(output: Output) -> Codes:
    if output.failed:
        raise TimeoutError(output.error)
    return Codes.from_json(json.loads(output.data))


@overload
@spelt_out
def best(
    *, burst: int, guard: Length, dry_run: Literal[True], **options: Unpack[Searching]
) -> Forecast: ...
@overload
@spelt_out
def best(
    *, burst: int, guard: Length, dry_run: Literal[False] = False, **options: Unpack[Searching]
) -> Best: ...
@spelt_out
def best(
    *, burst: int, guard: Length, dry_run: bool = False, **options: Unpack[Searching]
) -> Best | Forecast:
    """The optimal code for each wrap, at one burst and guard."""
    if dry_run:
        return report("best", locals(), Forecast)
    return report("best", locals(), Best)


@overload
@spelt_out
def table(
    *,
    burst: Span,
    guard: Span,
    plot: FilePath | None = None,
    dry_run: Literal[True],
    **options: Unpack[Searching],
) -> Forecast: ...
@overload
@spelt_out
def table(
    *,
    burst: Span,
    guard: Span,
    plot: FilePath | None = None,
    dry_run: Literal[False] = False,
    **options: Unpack[Searching],
) -> Codes: ...
@spelt_out
def table(
    *,
    burst: Span,
    guard: Span,
    plot: FilePath | None = None,
    dry_run: bool = False,
    **options: Unpack[Searching],
) -> Codes | Forecast:
    """Computes the optimal codes. A span is a number, a range, or a pair with both ends."""
    if dry_run:
        return report("table", locals(), Forecast)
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


@overload
@spelt_out
def design(*, dry_run: Literal[True], **options: Unpack[Designing]) -> Forecast: ...
@overload
@spelt_out
def design(*, dry_run: Literal[False] = False, **options: Unpack[Designing]) -> Design: ...
@spelt_out
def design(*, dry_run: bool = False, **options: Unpack[Designing]) -> Design | Forecast:
    """Given two of the length, check_bits and burst, the best third; or the best rate for a guard.

    The size miscorrects at most max_miscorrection of garbled blocks, or 0.1%. Its `model` is for
    export. It ends after a fixed count of work, or a time_limit in seconds, unless `prove` is set:
    see `optimal` and `bound`. Raises TimeoutError if it had found no code by then.
    With all three sizes, it only chooses the generator.
    After Ctrl-C, the best so far is the `result` of the KeyboardInterrupt.
    """
    if dry_run:
        return report("design", locals(), Forecast)
    return run("design", {**locals(), "format": "json"}, _read_design)


def _read_design(output: Output) -> Design:
    result = Design.from_json(json.loads(output.data))
    if result.out_of_time and not result.codes:
        raise TimeoutError(result.verdict)
    return result


def status(checkpoint: FilePath) -> Status:
    """How far a checkpoint has got, and what it has settled. A job may be using it."""
    return report("status", locals(), Status)
