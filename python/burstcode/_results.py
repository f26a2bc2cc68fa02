"""Results: the command's JSON, with its keys as attributes. The manual explains each key."""

import functools
import html
import types
import typing
from collections.abc import Callable, Iterator, Sequence
from typing import Annotated, Any, overload

from ._options import Generator
from ._typing import Self

Hexadecimal = Annotated[int, "JSON has it as hexadecimal text"]


class DamagedData(ValueError):
    """No check bits confirm the data that was asked for."""


class Record(dict[str, Any]):
    """A dict whose keys are attributes too. One that this result does not have is None."""

    @classmethod
    def from_json(cls, members: dict[str, Any]) -> Self:
        return cls(_converted(cls, members))

    def __getattr__(self, name: str) -> Any:
        if name in self:
            return self[name]
        if name in _declared(type(self)):
            return None
        raise AttributeError(f"{name!r} is not one of {list(self)}")

    def __dir__(self) -> list[str]:
        return list(self)


class Code(Record):
    """One row of a table. Bit i of the generator is the coefficient of x^i."""

    burst: int
    guard: int
    wrap: int
    n: int
    k: int
    generator: Generator
    cyclic: bool
    best: bool
    cyclic_only: bool | None
    detect: int | None
    distance: int | None
    detect_errors: int | None
    max_miscorrection: float | None
    miscorrection: float | None


class Fire(Record):
    """A Fire code: (x^cycle + 1) times the factor."""

    generator: Generator | None
    check_bits: int | None
    cycle: int
    factor: Hexadecimal
    designed_burst: int | None


class Scattered(Record):
    """What becomes of the errors of so many bits that are not a burst that is corrected."""

    errors: int
    patterns: int
    miscorrected: int
    undetected: int


class Codes(Sequence[Code]):
    """Rows, and the other keys of the result as attributes. pandas.DataFrame takes it as it is."""

    codes: list[Code]
    complete: bool
    verdict: str | None = None
    ranked: int | None = None
    all_ranked: bool | None = None

    def __init__(self, report: Record) -> None:
        self.__dict__.update(report)

    @classmethod
    def from_json(cls, members: dict[str, Any]) -> Self:
        return cls(Record(_converted(cls, members)))

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __hash__(self) -> int:
        return hash(tuple(code.generator for code in self.codes))

    @overload
    def __getitem__(self, index: int) -> Code: ...
    @overload
    def __getitem__(self, index: slice) -> list[Code]: ...
    def __getitem__(self, index: int | slice) -> Code | list[Code]:
        return self.codes[index]

    def __iter__(self) -> Iterator[Code]:
        return iter(self.codes)

    def __len__(self) -> int:
        return len(self.codes)

    def _shown(self) -> list[list[str]]:
        """A header and the rows, without the middle of a long table."""
        if not self.codes:
            return []
        long = len(self) > 60
        rows = [
            [f"0x{value:X}" if key == "generator" else str(value) for key, value in code.items()]
            for code in (self.codes[:10] + self.codes[-10:] if long else self.codes)
        ]
        if long:
            rows.insert(10, ["..."] * len(rows[0]))
        return [list(self.codes[0]), *rows]

    def _caption(self) -> str:
        stopped = "" if vars(self).get("complete", True) else ", when the search was stopped"
        return self.verdict or f"{len(self)} codes{stopped}"

    def __repr__(self) -> str:
        rows = self._shown()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.rjust, row, widths)) for row in rows]
        return "\n".join([*lines, self._caption()])

    def _repr_html_(self) -> str:
        lines = []
        for number, row in enumerate(self._shown()):
            tag = "td" if number else "th"
            lines.append(
                "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in row) + "</tr>"
            )
        return f"<table>{''.join(lines)}</table><p>{html.escape(self._caption())}</p>"


class Best(Codes):
    """`better` has a shorter guard and a higher rate, if any code has."""

    better: Code | None


class Design(Codes):
    """It has one code, or none."""

    optimal: bool
    bound: int | None
    out_of_time: bool
    seconds_for_better: float | None
    from_catalogue: bool
    detection_span: int | None = None
    detection_span_exact: bool | None = None
    miscorrection: float | None = None
    distance: int | None = None
    distance_exact: bool | None = None
    lightest: list[int] | None = None
    scattered: list[Scattered] | None = None
    model: str | None
    rejects_dead_line: bool
    bare_minimum: Record | None
    fire: Fire | None
    reed_solomon: Record | None


class Choice(Codes):
    """The codes that are good enough for a link. Each also has its `failure`.

    A choice for a frame has one code, and also the keys of a Failure for it.
    If no burst serves the frame, `nearest` is only a cell, with no generator.
    """

    ber: float
    nearest: Code | None
    generator: Generator | None = None
    model: str | None = None
    trace: Record | None = None
    measured: Record | None = None
    replay: Record | None = None
    reed_solomon: Record | None = None


class Failure(Record):
    """A link, and what a cell or a code does on it. A key that was not asked for is None."""

    ber: float
    failure: float
    uncoded_failure: float
    generator: Generator | None
    model: str | None
    miscorrection: float | None
    silent: float | None
    silent_low: float | None
    silent_high: float | None
    trace: Record | None
    measured: Record | None
    replay: Record | None
    reed_solomon: Record | None


class Check(Record):
    """The keys from `holds` on are None unless a burst was claimed."""

    generator: Generator
    n: int
    k: int
    cyclic: bool
    burst: int
    wrap: int
    trade: list[Record]
    distance: int
    distance_exact: bool
    lightest: list[int] | None
    lightest_places: list[int] | None
    scattered: list[Scattered]
    holds: bool | None
    collision: list[list[int]] | None
    collision_places: list[list[int]] | None
    correctable: int | None
    miscorrection: float | None
    detection_span: int | None


class Profile(Record):
    """`reach` has the longest block for each burst, and `distances` for each distance."""

    generator: Generator
    degree: int
    period: int
    factors: list[Hexadecimal]
    name: str | None
    fire: Fire | None
    reciprocal: Hexadecimal
    notations: Record
    reach: list[Record]
    distances: list[Record]


class RowFailure(Record):
    """A row of a file that fails. One that is not `readable` has no code."""

    row: int
    place: str
    readable: bool
    burst: int | None
    guard: int | None
    wrap: int | None
    n: int | None
    generator: Generator | None
    k: int | None
    true_k: int | None
    reason: str


class Verification(Record):
    """Every row holds if `failed` is 0."""

    rows: int
    failed: int
    complete: bool
    partial_file: bool
    ignored_columns: list[str]
    failures: list[RowFailure]
    verdict: str


class Forecast(Record):
    """What a dry run expects of the whole job, on this machine."""

    candidates: int
    seconds: float
    measured: bool
    engine: str
    done: float | None
    seconds_left: float | None


class Status(Record):
    """What a checkpoint holds. `done` is its share of the job's expected work."""

    job: str
    format: int
    done: float
    complete: bool
    share_saved: bool
    passes: list[Record]
    codes: list[Code]


class Frame(Record):
    """The data with its check bits, as sent."""

    frame: bytes
    check: Hexadecimal
    n: int


class Decoded(Record):
    """Data that is not confirmed is kept under another name, so that it cannot pass for good."""

    @classmethod
    def from_json(cls, members: dict[str, Any]) -> Self:
        result = super().from_json(members)
        if result.status in ("uncorrectable", "unconfirmed"):
            for key in result.keys() & {"frame", "word", "message"}:
                result[f"unchecked_{key}"] = result.pop(key)
        return result

    def __missing__(self, key: str) -> Any:
        if f"unchecked_{key}" not in self:
            raise KeyError(key)
        raise DamagedData(f"the {key} is {self['status']}; `unchecked_{key}` has it all the same")

    def __getattr__(self, name: str) -> Any:
        return self[name] if f"unchecked_{name}" in self else super().__getattr__(name)


class Repair(Decoded):
    """`frame` raises DamagedData unless `status` is "clean" or "corrected"."""

    status: str
    frame: bytes
    unchecked_frame: bytes | None
    flipped: list[int]
    remainder: Hexadecimal
    miscorrection: float
    in_doubt: bool
    clean_under: list[str]
    spare_bits: int | None
    n: int
    candidates: list[list[int]]
    more_candidates: bool
    check: Hexadecimal | None
    overlay: Hexadecimal | None
    overlay_kind: str | None


class Word(Decoded):
    """One word through the encoder, or with a `status`, through the decoder."""

    word: str
    message: str
    unchecked_word: str | None
    unchecked_message: str | None
    status: str | None
    exponents: list[int] | None


class Stream(Record):
    """What a stream held."""

    data: bytes
    blocks: int
    corrected: int
    uncorrectable: int


@functools.cache
def _declared(kind: type) -> dict[str, Any]:
    return typing.get_type_hints(kind, include_extras=True)


def _converter(declared: Any) -> Callable[[Any], Any] | None:
    """From a value of JSON to the type that a result declares. None if it has that type already."""
    origin, parts = typing.get_origin(declared), typing.get_args(declared)
    if declared == Hexadecimal:
        return functools.partial(int, base=16)
    if declared is Generator:
        return lambda text: Generator(text, 16)
    if declared is bytes:
        return bytes.fromhex
    if origin in (typing.Union, types.UnionType):
        return _converter(parts[0])
    if origin is list:
        convert = _converter(parts[0])
        return None if convert is None else lambda items: [convert(item) for item in items]
    return getattr(declared, "from_json", None)


@functools.cache
def _converters(kind: type) -> list[tuple[str, Callable[[Any], Any]]]:
    found = {key: _converter(declared) for key, declared in _declared(kind).items()}
    return [(key, convert) for key, convert in found.items() if convert is not None]


def _converted(kind: type, members: dict[str, Any]) -> dict[str, Any]:
    for key, convert in _converters(kind):
        if members.get(key) is not None:
            members[key] = convert(members[key])
    return members
