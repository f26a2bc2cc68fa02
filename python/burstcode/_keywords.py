"""The groups of keyword arguments that several functions take, as their commands share options."""

import functools
import inspect
import typing
from collections.abc import Callable, Sequence
from typing import Any, Literal, TypedDict, TypeVar, cast

from ._options import Chance, Event, FilePath, Length, Notation, Places
from ._running import OnProgress

Function = TypeVar("Function", bound=Callable[..., Any])


class Sizes(TypedDict, total=False):
    n: Length | None
    k: Length | None
    data_bits: Length | None
    data_bytes: Length | None
    check_bits: int | None


class Block(Sizes, total=False):
    width: int | None
    notation: Notation | None


class Coding(Block, total=False):
    wrap: int | None
    lowest_first: bool


class Decoding(Coding, total=False):
    stream_format: int | None


class Model(Block, total=False):
    init: int | None
    xorout: int | None
    reflect: bool | None
    check_order: Literal["big", "little"] | None
    check_first: bool


class Damage(Model, total=False):
    burst: int | None
    if_unique: bool
    errors: int | None
    within: Places | None
    check: int | None


class Searching(TypedDict, total=False):
    backend: Literal["auto", "cpu", "cuda", "gpu"] | None
    method: Literal["lattice", "gray"] | None
    threads: int | None
    target: str | None
    devices: Sequence[int] | None
    checkpoint: FilePath | None
    record: FilePath | None
    progress: OnProgress | None
    stop: Event | None


class Question(Sizes, Searching, total=False):
    wrap: int | None
    cyclic: bool
    detect: int | None
    distance: int | None
    detect_errors: int | None
    prefer: Literal["smallest", "safest", "sparsest"] | None
    effort: int | None
    time_limit: float | None


class Designing(Question, total=False):
    burst: int | None
    guard: Length | None
    max_miscorrection: Chance | None
    reflect: bool
    prove: bool
    compute: bool


def spelt_out(function: Function) -> Function:
    """Lists a function's `**options` one by one in `help`, and refuses any other keyword."""
    *own, options = inspect.signature(function).parameters.values()
    for name, kind in typing.get_type_hints(typing.get_args(options.annotation)[0]).items():
        default = False if kind is bool else None
        own.append(inspect.Parameter(name, options.KEYWORD_ONLY, default=default, annotation=kind))
    signature = inspect.signature(function).replace(parameters=own)

    @functools.wraps(function)
    def checked(*arguments: Any, **keywords: Any) -> Any:
        if unknown := sorted(keywords.keys() - signature.parameters.keys()):
            raise TypeError(
                f"{function.__name__}() got an unexpected keyword argument '{unknown[0]}'"
            )
        return function(*arguments, **keywords)

    vars(checked)["__signature__"] = signature
    return cast(Function, checked)
