"""Runs a command on its own thread, and sees to its notes, its progress and its stopping."""

import atexit
import contextlib
import inspect
import json
import logging
import os
import select
import sys
import threading
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from ._library import Job, Output
from ._options import Contents, arguments_of
from ._results import Codes, Record

_POLL_MILLISECONDS = 50
_LOG_LEVELS = [logging.DEBUG, logging.INFO]  # The next severity is a warning.

_jobs: set[Job] = set()
_exiting = threading.Event()

Result = TypeVar("Result")
Report = TypeVar("Report", bound=Record | Codes)


@dataclass(frozen=True)
class Progress:
    """How far a search has got."""

    burst: int
    degree: int
    fraction: float  # Of the whole job's expected work.
    candidates_per_second: float
    seconds: float
    seconds_left: float  # An estimate for the whole job.
    degree_fraction: float = 0.0  # Of the candidates of this degree.


OnProgress = Callable[[Progress], object]


def run(
    command: str,
    keywords: Mapping[str, Any],
    read: Callable[[Output], Result],
    data: bytes | None = None,
    frames: Iterable[bytes] = (),
) -> Result:
    """`keywords` are the parameters of a public function, and `read` makes its result."""
    keywords = {**keywords, **keywords.get("options", {})}
    job = Job()
    if data is not None:
        job.give("input", data)
    for frame in frames:
        job.give("frame", frame)
    for keyword, value in keywords.items():
        if isinstance(value, Contents):
            job.give(f"<--{keyword}", value.data)
    arguments = arguments_of(command, keywords)
    _jobs.add(job)
    try:
        _end_thread_if_exiting()
        _pass_on_stop(job, keywords)
        job.start(command, arguments)
        try:
            _watch(job, keywords)
        except BaseException as error:
            job.stop()
            _has_ended(job, None)
            if isinstance(error, KeyboardInterrupt):
                _attach_result(error, job, read)
            raise
        _end_thread_if_exiting()
        return read(job.take_output())
    finally:
        job.close()
        _jobs.discard(job)


def report(
    command: str, keywords: Mapping[str, Any], kind: type[Report], data: bytes | None = None
) -> Report:
    """Runs a command whose result is one JSON object."""

    def read(output: Output) -> Any:
        if output.failed:
            raise RuntimeError(output.error)
        return kind.from_json(json.loads(output.data))

    result: Report = run(command, {**keywords, "format": "json"}, read, data)
    return result


def _has_ended(job: Job, milliseconds: int | None) -> bool:
    poller = select.poll()
    poller.register(job, select.POLLIN)
    return bool(poller.poll(milliseconds))


def _pass_on_stop(job: Job, keywords: Mapping[str, Any]) -> None:
    stop = keywords.get("stop")
    if stop is not None and stop.is_set():
        job.stop()


def _watch(job: Job, keywords: Mapping[str, Any]) -> None:
    on_progress = keywords.get("progress")
    warned: set[str] = set()
    ended = False
    while not ended:
        _pass_on_stop(job, keywords)
        ended = _has_ended(job, _POLL_MILLISECONDS)
        notes, progress = job.take_news()
        for severity, text in notes:
            if severity < len(_LOG_LEVELS):
                logging.getLogger("burstcode").log(_LOG_LEVELS[severity], "%s", text)
            elif text not in warned:
                warned.add(text)
                warnings.warn(text, stacklevel=_depth_of_caller())
        if progress and on_progress is not None:
            on_progress(Progress(*progress))


def _attach_result(
    interrupt: KeyboardInterrupt, job: Job, read: Callable[[Output], object]
) -> None:
    """The exception keeps its type, so that Ctrl-C still ends a script in the usual way."""
    result = None
    with contextlib.suppress(ValueError, RuntimeError, TimeoutError):
        result = read(job.take_output())
    vars(interrupt)["result"] = result
    if sys.version_info >= (3, 11) and isinstance(result, Codes) and result:
        interrupt.add_note(f"This exception's `result` has what was found so far:\n{result!r}")


def _depth_of_caller() -> int:
    frame, depth = inspect.currentframe(), 0
    while frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, depth = frame.f_back, depth + 1
    return depth


def _end_thread_if_exiting() -> None:
    """A daemon thread must not take a search that was cut short for its answer."""
    if _exiting.is_set() and threading.current_thread() is not threading.main_thread():
        raise SystemExit


@atexit.register
def _close_jobs() -> None:
    """The library's threads must end before its static data is destroyed. Searches save first."""
    _exiting.set()
    for job in list(_jobs):
        job.close()


# A child has none of its parent's threads, so it has none to wait for.
os.register_at_fork(after_in_child=_jobs.clear)
