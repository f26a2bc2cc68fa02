#!/usr/bin/env python3
"""Reads a build log with `ptxas -v` in it, and tabulates each kernel's registers and occupancy.

Fails if a kernel of this project spills registers or keeps an array in local memory.
Usage: scripts/checks/kernel_report.py BUILD_LOG [ARCHITECTURE_THAT_MUST_BE_THERE...]
"""

import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

ENTRY = re.compile(
    r"Compiling entry function '(?P<symbol>\w+)' for 'sm_(?P<architecture>\d+)'\n"
    r"[^\n]*\n\s*(?P<stack>\d+) bytes stack frame, (?P<stores>\d+) bytes spill stores, "
    r"(?P<loads>\d+) bytes spill loads\n[^\n]*Used (?P<registers>\d+) registers"
)
REGISTERS_PER_MULTIPROCESSOR = 65536
MOST_RESIDENT_THREADS = 2048
BLOCK_THREADS = 256


@dataclass(frozen=True)
class Kernel:
    name: str
    architecture: int
    registers: int
    local_bytes: int

    def resident_threads(self) -> int:
        """How many threads a multiprocessor has registers for. They are dealt out in eights."""
        per_block = BLOCK_THREADS * 8 * -(-self.registers // 8)
        blocks = REGISTERS_PER_MULTIPROCESSOR // per_block
        return min(BLOCK_THREADS * blocks, MOST_RESIDENT_THREADS)


def short_name(symbol: str) -> str:
    plain = subprocess.run(["c++filt", "-p", symbol], capture_output=True, text=True, check=True)
    name = plain.stdout.strip().replace("burstcode::gpu::", "")
    return name.replace("unsigned int", "32").replace("unsigned long", "64")


def read_kernels(log: str) -> list[Kernel]:
    own = [entry for entry in ENTRY.finditer(log) if entry["symbol"].startswith("_ZN9burstcode")]
    if len(own) != log.count("Compiling entry function '_ZN9burstcode"):
        raise SystemExit("some of ptxas's report could not be read")
    return [
        Kernel(
            short_name(entry["symbol"]),
            int(entry["architecture"]),
            int(entry["registers"]),
            int(entry["stack"]) + int(entry["stores"]) + int(entry["loads"]),
        )
        for entry in own
    ]


def print_table(kernels: list[Kernel]) -> None:
    print("| Kernel | Registers | Local bytes | Threads that the registers allow |")
    print("|---|--:|--:|--:|")
    for name in sorted({kernel.name for kernel in kernels}):
        builds = [kernel for kernel in kernels if kernel.name == name]
        registers = [kernel.registers for kernel in builds]
        local_bytes = max(kernel.local_bytes for kernel in builds)
        threads = min(kernel.resident_threads() for kernel in builds)
        print(f"| `{name}` | {min(registers)} to {max(registers)} | {local_bytes} | {threads} |")


def main(arguments: list[str]) -> None:
    if not arguments:
        raise SystemExit(__doc__)
    kernels = read_kernels(Path(arguments[0]).read_text())
    missing = {int(word) for word in arguments[1:]} - {kernel.architecture for kernel in kernels}
    if missing or not kernels:
        raise SystemExit(f"the log has no kernels for {sorted(missing) or 'any architecture'}")
    print_table(kernels)
    faults = [f"{one.name} on sm_{one.architecture}" for one in kernels if one.local_bytes > 0]
    if faults:
        raise SystemExit("these use local memory: " + ", ".join(faults))


if __name__ == "__main__":
    main(sys.argv[1:])
