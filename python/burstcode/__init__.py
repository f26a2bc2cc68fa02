"""Optimal burst-correcting codes: find them, check your own, and repair frames.

Functions are named as the commands, keyword arguments as their options, and the attributes of a
result as its JSON keys. A generator is an int, or any text that the command takes.

Bad input raises ValueError, and a run that cannot finish raises RuntimeError. A long call lets
other threads run. Ctrl-C stops it, after a search has saved its checkpoint, and so does `stop`.
"""

from ._channel import channel
from ._coding import DamagedStream, decode, encode
from ._frames import frame, repair, repair_many
from ._library import VERSION as _VERSION
from ._polynomials import check, export, profile, verify
from ._results import (
    Best,
    Check,
    Choice,
    Code,
    Codes,
    DamagedData,
    Design,
    Failure,
    Forecast,
    Frame,
    Profile,
    Record,
    Repair,
    Status,
    Stream,
    Verification,
    Word,
)
from ._running import Progress
from ._searches import best, design, lookup, search, status, table

__version__ = _VERSION
__all__ = [
    "Best",
    "Check",
    "Choice",
    "Code",
    "Codes",
    "DamagedData",
    "DamagedStream",
    "Design",
    "Failure",
    "Forecast",
    "Frame",
    "Profile",
    "Progress",
    "Record",
    "Repair",
    "Status",
    "Stream",
    "Verification",
    "Word",
    "best",
    "channel",
    "check",
    "decode",
    "design",
    "encode",
    "export",
    "frame",
    "lookup",
    "profile",
    "repair",
    "repair_many",
    "search",
    "status",
    "table",
    "verify",
]
