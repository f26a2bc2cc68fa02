#!/usr/bin/env python3
"""Compiles each C++ file alone, since a build that joins them hides a missing #include.

Usage: scripts/checks/includes.py BUILD_FOLDER   (configured with -DCMAKE_UNITY_BUILD=OFF)
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
INCLUDE_FOLDERS = ["include", "host", "kernels", "tests", "tests/ptxsim"]

# Names that an older library still declares in another header, so that no compiler here objects.
NEEDED_HEADERS = {"fmt::join": "<fmt/ranges.h>"}


def read_commands(build: Path) -> dict[Path, list[str]]:
    """The compiler and its flags, for each of this project's sources."""
    commands = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        commands[Path(entry["file"]).resolve()] = words[: words.index("-o")]
    return {file: words for file, words in commands.items() if file.suffix == ".cpp"}


def tracked_files() -> list[Path]:
    listing = ["git", "ls-files", "*.cpp", "*.h", ":!*-inl.h"]
    names = subprocess.run(listing, cwd=SOURCE, capture_output=True, text=True, check=True).stdout
    return [SOURCE / name for name in names.splitlines()]


def is_included_first(header: Path) -> bool:
    """Whether compiling the source of the same name checks it already."""
    source = header.with_suffix(".cpp")
    if not source.exists():
        return False
    first = next(line for line in source.read_text().splitlines() if line.startswith("#include"))
    return first.endswith(f'{header.name}"')


def command_for(file: Path, commands: dict[Path, list[str]]) -> list[str] | None:
    """A header takes the flags of the nearest source. None if this build does not have the file."""
    if file.suffix == ".cpp":
        return commands.get(file)
    if "ptxsim" in file.parts and not any("ptxsim" in source.parts for source in commands):
        return None
    nearest = max(commands, key=lambda source: len(os.path.commonpath([source, file])))
    return [*commands[nearest], *(f"-I{SOURCE / folder}" for folder in INCLUDE_FOLDERS)]


def faults_of(file: Path, commands: dict[Path, list[str]]) -> str:
    text = file.read_text()
    faults = "".join(
        f"{file}: {name} needs #include {header}\n"
        for name, header in NEEDED_HEADERS.items()
        if name in text and header not in text
    )
    command = command_for(file, commands)
    if command is None or (file.suffix == ".h" and is_included_first(file)):
        return faults
    words = [*command, "-w", "-fsyntax-only", "-x", "c++", str(file)]
    result = subprocess.run(words, capture_output=True, text=True, check=False)
    return faults + (
        f"{file} does not compile alone:\n{result.stderr}" if result.returncode else ""
    )


def main(arguments: list[str]) -> None:
    if len(arguments) != 1:
        raise SystemExit(__doc__)
    commands = read_commands(Path(arguments[0]))
    files = tracked_files()
    if not commands.keys() & files:
        raise SystemExit("that build joins its sources: configure with -DCMAKE_UNITY_BUILD=OFF")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        faults = "".join(pool.map(lambda file: faults_of(file, commands), files))
    if faults:
        raise SystemExit(faults)


if __name__ == "__main__":
    main(sys.argv[1:])
