#!/usr/bin/env python3
"""Reads the kernels' machine code, and tabulates their registers.

Fails if a kernel of this project uses local memory, which is where spills and indexed arrays go.
It also fails on a generic access in a loop, since the hardware must first work out which memory
such an address is in. It needs NVIDIA's cuobjdump and nvdisasm on the PATH.
Usage: scripts/checks/kernel_report.py PROGRAM [ARCHITECTURE_THAT_MUST_BE_THERE...]
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass

OWN_SYMBOL = r"Function ?:? (_ZN9burstcode\w+)"
USAGE = re.compile(r"REG:(?P<registers>\d+) STACK:(?P<stack>\d+) SHARED:\d+ LOCAL:(?P<local>\d+)")
INSTRUCTION = re.compile(r"/\*([0-9a-f]{4,})\*/ +(?:@!?\w+ )?(\w+)([^;]*);")
GENERIC_OR_LOCAL = {"LD", "ST", "ATOM", "LDL", "STL"}
Key = tuple[str, int]  # A kernel's symbol, and an architecture.


@dataclass(frozen=True)
class Kernel:
    name: str
    architecture: int
    registers: int
    local_bytes: int
    slow_accesses: int


def sections(dump: str) -> Iterator[tuple[Key, str]]:
    """The text that cuobjdump printed about each of this project's kernels."""
    parts = re.split(r"arch = sm_(\d+)", dump)
    for architecture, part in zip(parts[1::2], parts[2::2], strict=True):
        for text in re.split(r"(?=Function )", part):
            if symbol := re.match(OWN_SYMBOL, text):
                yield (symbol[1], int(architecture)), text


def slow_accesses_in_loops(code: str) -> int:
    """A loop is the instructions from the target of a backward branch up to that branch."""
    instructions = [(int(at, 16), name, rest) for at, name, rest in INSTRUCTION.findall(code)]
    if not any(name == "EXIT" for _, name, _ in instructions):
        raise SystemExit("cuobjdump's machine code could not be read")
    loops = [
        range(int(target[1], 16), at)
        for at, name, rest in instructions
        if name == "BRA" and (target := re.search(r"0x([0-9a-f]+) *$", rest))
    ]
    return sum(
        name in GENERIC_OR_LOCAL and any(at in loop for loop in loops)
        for at, name, _ in instructions
    )


def output_of(*command: str) -> str:
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def short_name(symbol: str) -> str:
    name = output_of("c++filt", "-p", symbol).strip().replace("burstcode::gpu::", "")
    return name.replace("unsigned int", "32").replace("unsigned long", "64")


def read_kernels(path: str) -> list[Kernel]:
    usages = dict(sections(output_of("cuobjdump", "-res-usage", path)))
    kernels = []
    for key, code in sections(output_of("cuobjdump", "-sass", path)):
        usage = USAGE.search(usages.pop(key))
        if not usage:
            raise SystemExit("cuobjdump's list of registers could not be read")
        local_bytes = int(usage["stack"]) + int(usage["local"])
        slow = slow_accesses_in_loops(code)
        kernels.append(
            Kernel(short_name(key[0]), key[1], int(usage["registers"]), local_bytes, slow)
        )
    if usages:
        raise SystemExit("some kernels have no machine code")
    return kernels


def print_table(kernels: list[Kernel]) -> None:
    print("| Kernel | Registers | Local bytes | Generic or local accesses in loops |")
    print("|---|--:|--:|--:|")
    for name in sorted({kernel.name for kernel in kernels}):
        builds = [kernel for kernel in kernels if kernel.name == name]
        registers = [kernel.registers for kernel in builds]
        local_bytes = max(kernel.local_bytes for kernel in builds)
        slow = max(kernel.slow_accesses for kernel in builds)
        print(f"| `{name}` | {min(registers)} to {max(registers)} | {local_bytes} | {slow} |")


def main(arguments: list[str]) -> None:
    if not arguments:
        raise SystemExit(__doc__)
    kernels = read_kernels(arguments[0])
    missing = {int(word) for word in arguments[1:]} - {kernel.architecture for kernel in kernels}
    if missing or not kernels:
        raise SystemExit(f"there are no kernels for {sorted(missing) or 'any architecture'}")
    print_table(kernels)
    faults = [
        f"{one.name} on sm_{one.architecture}"
        for one in kernels
        if one.local_bytes > 0 or one.slow_accesses > 0
    ]
    if faults:
        raise SystemExit("these use local memory or generic addresses: " + ", ".join(faults))


if __name__ == "__main__":
    main(sys.argv[1:])
