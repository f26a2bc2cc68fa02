"""From a measured link, or a model of one, to a code."""

import array
import operator
import os
from collections.abc import Iterable
from typing import Any, Literal

from ._options import Buffer, Chance, Contents, FilePath, Length, Notation, Polynomial, bytes_of
from ._results import Choice, Failure
from ._running import report


def channel(
    poly: Polynomial | None = None,
    *,
    to_bad: Chance | None = None,
    to_good: Chance | None = None,
    mean_burst: float | None = None,
    ber: Chance | None = None,
    error_bad: Chance | None = None,
    error_good: Chance | None = None,
    trace: FilePath | Iterable[int] | None = None,
    trace_bits: Length | None = None,
    trace_column: str | int | None = None,
    sent: FilePath | Buffer | None = None,
    received: FilePath | Buffer | None = None,
    form: Literal["packed", "unpacked", "hex", "bits"] | None = None,
    n: Length | None = None,
    k: Length | None = None,
    data_bits: Length | None = None,
    data_bytes: Length | None = None,
    width: int | None = None,
    check_bits: int | None = None,
    notation: Notation | None = None,
    burst: int | None = None,
    wrap: int | None = None,
    max_failure: Chance | None = None,
    max_miscorrection: Chance | None = None,
    max_silent: Chance | None = None,
    reflect: bool | None = None,
    count: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    effort: int | None = None,
    plot: FilePath | None = None,
) -> Failure | Choice:
    """A Gilbert-Elliott channel, given by two of its figures or fitted to a trace.

    `trace` is a file, or an array of the places of wrong bits. `sent` and `received` are files or
    buffers of bytes. With n and burst: that cell's `failure`, and with poly also its chance of a
    `silent` error. With max_failure: the code for a frame of data_bytes, or else the highest rates.
    """
    keywords = dict(locals())
    for name, read in {"trace": _places_of, "sent": bytes_of, "received": bytes_of}.items():
        if keywords[name] is not None and not isinstance(keywords[name], str | os.PathLike):
            keywords[name] = Contents(read(keywords[name]))
    if max_failure is None:
        return report("channel", keywords, Failure)
    return report("channel", keywords, Choice)


def _places_of(places: Any) -> bytes:
    if isinstance(places, bytes | bytearray) or getattr(places, "ndim", 1) != 1:
        raise ValueError("trace must be a path, or places in one dimension")
    if str(getattr(places, "dtype", "")) == "int64" and hasattr(places, "tobytes"):
        return bytes(places.tobytes())
    try:
        return array.array("q", map(_whole, places)).tobytes()
    except (TypeError, OverflowError) as error:
        raise ValueError(
            f"trace must have the places of wrong bits, as whole numbers: {error}"
        ) from None


def _whole(place: Any) -> int:
    """numpy.loadtxt gives floats. A mask of booleans is refused, since it is not places."""
    if isinstance(place, bool):
        raise TypeError("for a mask, use numpy.flatnonzero")
    return int(place) if isinstance(place, float) and place.is_integer() else operator.index(place)
