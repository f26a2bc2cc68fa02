"""Words and streams of plain codewords."""

from typing import Any, overload

from ._keywords import Coding, Decoding, spelt_out
from ._library import Output
from ._options import Buffer, Polynomial, bytes_of
from ._results import DamagedData, Stream, Word
from ._running import report, run
from ._typing import Unpack


class DamagedStream(DamagedData):
    """The data may not be what was encoded. `stream` has all that could be decoded."""

    def __init__(self, message: str, stream: Stream) -> None:
        super().__init__(message)
        self.stream = stream

    def __reduce__(self) -> tuple[Any, ...]:
        """By default an exception is unpickled from its `args` alone, which lack the stream."""
        return type(self), (str(self), self.stream), vars(self)


@overload
@spelt_out
def encode(poly: Polynomial, data: Buffer, *, burst: int, **options: Unpack[Coding]) -> bytes: ...
@overload
@spelt_out
def encode(poly: Polynomial, *, bits: str, burst: int, **options: Unpack[Coding]) -> Word: ...
@spelt_out
def encode(
    poly: Polynomial,
    data: Buffer = None,
    *,
    burst: int,
    bits: str | None = None,
    **options: Unpack[Coding],
) -> bytes | Word:
    """The stream of any buffer's bytes, or with `bits`, one codeword."""
    if _is_word(data, bits):
        return report("encode", locals(), Word)
    return run("encode", locals(), lambda output: output.data, bytes_of(data))


@overload
@spelt_out
def decode(
    poly: Polynomial, data: Buffer, *, burst: int, **options: Unpack[Decoding]
) -> Stream: ...
@overload
@spelt_out
def decode(poly: Polynomial, *, bits: str, burst: int, **options: Unpack[Decoding]) -> Word: ...
@spelt_out
def decode(
    poly: Polynomial,
    data: Buffer = None,
    *,
    burst: int,
    bits: str | None = None,
    **options: Unpack[Decoding],
) -> Stream | Word:
    """A stream's `data`, or with `bits`, one word. Raises DamagedStream unless it is whole."""
    if _is_word(data, bits):
        return report("decode", locals(), Word)
    return run("decode", locals(), _read_stream, bytes_of(data))


def _read_stream(output: Output) -> Stream:
    blocks, corrected, failed = output.stream_counts
    stream = Stream(data=output.data, blocks=blocks, corrected=corrected, uncorrectable=failed)
    if output.error or failed:
        raise DamagedStream(output.error or f"{failed} blocks are uncorrectable", stream)
    return stream


def _is_word(data: Buffer, bits: str | None) -> bool:
    if (data is None) == (bits is None):
        raise ValueError("give either data or bits")
    return bits is not None
