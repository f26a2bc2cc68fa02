"""Results: the command's JSON, with its keys as attributes. docs/commands.md explains each key."""

import html
import inspect
import json
from collections.abc import Iterator, Sequence
from typing import Any, overload

_NUMBERS = ("generator", "factor", "reciprocal", "check", "remainder")


class Record(dict[str, Any]):
    """A dict whose keys are attributes too. One that this result does not have is None."""

    def __getattr__(self, name: str) -> Any:
        if name in self:
            return self[name]
        if any(name in inspect.get_annotations(kind) for kind in type(self).__mro__):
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
    generator: int
    cyclic: bool
    best: bool


class Codes(Sequence[Code]):
    """Rows, and the other keys of the result as attributes. pandas.DataFrame takes it as it is."""

    codes: list[Code]
    complete: bool
    verdict: str | None = None

    def __init__(self, report: Record) -> None:
        self.__dict__.update(report)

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
        return self.verdict or f"{len(self)} codes"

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
    detection_span: int | None = None
    miscorrection: float | None = None
    fire: Record | None


class Choice(Codes):
    """The codes that are good enough for a channel. Each also has its `failure`."""

    ber: float
    nearest: Code | None


class Failure(Record):
    """One cell on a channel."""

    ber: float
    failure: float
    uncoded_failure: float


class Check(Record):
    """The keys from `holds` on are None unless a burst was claimed."""

    generator: int
    n: int
    k: int
    cyclic: bool
    burst: int
    wrap: int
    trade: list[Record]
    holds: bool | None
    collision: list[list[int]] | None
    correctable: int | None
    miscorrection: float | None
    detection_span: int | None


class Profile(Record):
    """`reach` has the longest block for each burst."""

    generator: int
    degree: int
    period: int
    factors: list[int]
    name: str | None
    fire: Record | None
    reciprocal: int
    notations: Record
    reach: list[Record]


class Verification(Record):
    """Every row holds if `failed` is 0."""

    rows: int
    failed: int
    complete: bool
    partial_file: bool
    ignored_columns: list[str]
    failures: list[Record]


class Frame(Record):
    """The data with its check bits, as sent."""

    frame: bytes
    check: int
    n: int


class Repair(Record):
    """`status` is "clean", "corrected" or "uncorrectable"; then the frame is as it came."""

    status: str
    frame: bytes
    flipped: list[int]
    remainder: int
    miscorrection: float
    in_doubt: bool
    clean_under: list[str]
    spare_bits: int | None
    n: int


class Word(Record):
    """One word through the encoder, or with a `status`, through the decoder."""

    word: str
    message: str
    status: str | None
    exponents: list[int] | None


class Stream(Record):
    """What a stream held."""

    data: bytes
    blocks: int
    corrected: int
    uncorrectable: int


def _record(members: dict[str, Any]) -> Record:
    for key in _NUMBERS:
        if key in members:
            members[key] = int(members[key], 16)
    if "guard" in members:
        return Code(members)
    if "factors" in members:
        members["factors"] = [int(factor, 16) for factor in members["factors"]]
    if "frame" in members:
        members["frame"] = bytes.fromhex(members["frame"])
    return Record(members)


def load(text: str) -> Any:
    """With integers for polynomials, and bytes for frames."""
    return json.loads(text, object_hook=_record)
