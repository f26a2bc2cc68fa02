#!/usr/bin/env python3
"""Makes an unpacked wheel's metadata name the licence of everything in it.

The build has put the texts, and their list parts.csv, into the wheel. This fails if a text is
missing.
Usage: scripts/release/wheel_licences.py FOLDER
"""

import csv
import sys
from pathlib import Path

OWN_LICENCE = "MIT"


def faults_of(licences: Path, parts: list[dict[str, str]]) -> list[str]:
    return [
        f"the text of {part['name']}'s licence was not found on this system"
        for part in parts
        if not any((licences / part["name"]).glob("*"))
    ]


def with_licences(metadata: str, licences: Path, parts: list[dict[str, str]]) -> str:
    head, blank, description = metadata.partition("\n\n")
    fields = [line for line in head.splitlines() if not line.startswith("License")]
    others = sorted({part["licence"] for part in parts} - {OWN_LICENCE})
    fields.append("License-Expression: " + " AND ".join([OWN_LICENCE, *others]))
    files = sorted(file for file in licences.rglob("*") if file.is_file())
    fields += [f"License-File: {file.relative_to(licences)}" for file in files]
    return "\n".join(fields) + blank + description


def main(arguments: list[str]) -> None:
    if len(arguments) != 1:
        raise SystemExit(__doc__)
    wheel = Path(arguments[0])
    (information,) = wheel.glob("*.dist-info")
    licences = information / "licenses"
    parts = list(csv.DictReader((licences / "parts.csv").read_text().splitlines()))
    if faults := faults_of(licences, parts):
        raise SystemExit("\n".join(faults))
    metadata = information / "METADATA"
    text = with_licences(metadata.read_text(encoding="utf-8"), licences, parts)
    metadata.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
