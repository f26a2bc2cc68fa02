#!/usr/bin/env python3
"""Holds the source to the order of folders in docs/architecture.md.

A file may include only from its own folder and those above it in that table. Nothing above the
commands may name an option, and no command may lay out JSON or a table itself.
Usage: scripts/checks/layers.py [SOURCE_FOLDER]
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

SUFFIXES = {".h", ".cpp", ".cu", ".cuh", ".inc"}
WRITERS = ("common/system/json.h", "formats/write/data.h", "formats/write/grid.h")
FIRST_COMMANDS = "host/cli/commands/shared"


def faults_of(file: Path, root: Path, order: list[str]) -> Iterator[str]:
    folder = file.parent.relative_to(root).as_posix()
    if folder not in order:
        yield f"its folder {folder} is not in the table"
        return
    text = file.read_text()
    for name in re.findall(r'^#include [<"](.*)[>"]', text, re.M):
        places = [file.parent, root / "host", root / "include", root / "kernels"]
        found = next((place / name for place in places if (place / name).is_file()), None)
        other = found.resolve().parent.relative_to(root).as_posix() if found else folder
        if other in order and order.index(other) > order.index(folder):
            yield f"it includes {name}, from a folder below its own"
        if folder.startswith("host/cli/commands") and name in WRITERS:
            yield f"it includes {name}, but writers belong in host/formats/write"
    if order.index(folder) < order.index(FIRST_COMMANDS) and folder != "include/burstcode":
        for literal in re.findall(r'"(?:[^"\\\n]|\\.)*"', text):
            # The one exception is Docker's option.
            for option in re.findall(r"--(?!gpus)[a-z][\w-]*", literal):
                yield f"it names the option {option}; name the parameter, between backquotes"


def main(arguments: list[str]) -> None:
    root = (Path(arguments[0]) if arguments else Path(__file__).parents[2]).resolve()
    table = (root / "docs/architecture.md").read_text().split("## Folders")[1].split("\n## ")[0]
    order = re.findall(r"^\| `([\w/]+)` \|", table, re.M)
    faults = [
        f"{file.relative_to(root)}: {fault}"
        for top in ["include", "host", "kernels", "python"]
        for file in sorted((root / top).rglob("*"))
        if file.suffix in SUFFIXES
        for fault in faults_of(file, root, order)
    ]
    if faults:
        raise SystemExit("\n".join(faults))


if __name__ == "__main__":
    main(sys.argv[1:])
