"""The types of keyword arguments, and how they become a command's options."""

import functools
import operator
import os
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from ._library import OPTIONS

Polynomial = int | str
Length = int | str  # In bits, or as text with a unit, such as "4KiB".
Span = int | str | range | tuple[int, int]
Chance = float | str  # Text may be such as "1/3", "10^-10" or "0.1%".
Places = Span | list[Span]
FilePath = str | os.PathLike[str]
Buffer = Any  # collections.abc has it only from Python 3.12.
Notation = Literal["normal", "reversed", "koopman"]

# These parameters are input or callbacks, and reach a command in other ways.
_NOT_OPTIONS = {"data", "frame", "frames", "options", "progress", "stop"}
_HEXADECIMAL = {"poly", "model", "init", "xorout", "check"}


class Generator(int):
    """A generator from a result. It is known to be whole, so no call needs its width."""

    __slots__ = ()


@dataclass(frozen=True)
class Contents:
    """What a keyword holds in memory, where the command line has the name of a file."""

    data: bytes


class Event(Protocol):
    """Such as threading.Event or multiprocessing.Event."""

    def is_set(self) -> bool: ...


@functools.cache
def options_by_keyword(command: str) -> dict[str, tuple[str, bool]]:
    """For each keyword, the command's option and whether that is a flag."""
    return {
        option.removeprefix("--").replace("-", "_").lower(): (option, is_flag)
        for option, is_flag in OPTIONS[command].items()
    }


def _text_of(keyword: str, value: Any) -> str:
    if isinstance(value, Contents):
        return ""
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, Generator) and keyword in ("poly", "model"):
        return "+".join(f"x^{power}" for power in range(value.bit_length()) if value >> power & 1)
    if keyword in _HEXADECIMAL:
        return f"{operator.index(value):#X}".replace("X", "x")
    if keyword == "devices":
        return ",".join(map(str, value))
    if keyword == "within" and isinstance(value, list):
        return ",".join(_text_of(keyword, run) for run in value)
    if isinstance(value, range):
        if value.step != 1 or not value:
            raise ValueError(f"{keyword} must be a range with a step of 1 that is not empty")
        return f"{value[0]}..{value[-1]}"
    return "..".join(map(str, value)) if isinstance(value, tuple) else str(value)


def arguments_of(command: str, keywords: Mapping[str, Any]) -> dict[str, str]:
    """The options that the command line would have, from a function's parameters."""
    arguments = {}
    for keyword, value in keywords.items():
        if value is None or keyword in _NOT_OPTIONS:
            continue
        option, is_flag = options_by_keyword(command)[keyword]
        if not is_flag:
            arguments[option] = _text_of(keyword, value)
        elif value:
            arguments[option] = ""
        elif keyword == "reflect" and "no_reflect" in options_by_keyword(command):
            arguments["--no-reflect"] = ""
    return arguments


def bytes_of(buffer: Buffer) -> bytes:
    view = memoryview(buffer)
    if view.itemsize != 1:
        raise ValueError(f"the buffer must be of bytes, not of items of {view.itemsize} bytes")
    return view.tobytes()
