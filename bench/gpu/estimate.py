#!/usr/bin/env python3
"""Counts the GPU's work on sample slices of a search, by running its kernels on the simulator.

A candidate is an index, as in burstcode's own rates, so reversals that are skipped count too.
"""

import argparse
import csv
import json
import math
import os
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

GOLDEN = 0.6180339887
TABLE_GUARDS = range(17, 101)
SPOILT_SHARE = 1e-3  # Of one kernel's decisions on one multiprocessor.
FAST_GPU = 4e10  # Candidates a second.
H100_BYTES_EACH = (80 << 30) // 132  # For each multiprocessor.
Cell = tuple[int, int]  # Length and wrap.
Event = dict[str, Any]
Sums = defaultdict[str, float]


@dataclass(frozen=True)
class Pass:
    degree: int
    end: int
    smallest: dict[Cell, int]  # The generator at which each cell closes.

    def open_cells(self, index: int) -> list[Cell]:
        generator = (1 << self.degree) + 2 * index
        return sorted(cell for cell, closing in self.smallest.items() if closing > generator)


def table_passes(catalogue: Path, burst: int) -> Iterator[Pass]:
    with (catalogue / f"burst-{burst:02}.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if int(row["guard"]) in TABLE_GUARDS]
    smallest = {(int(row["n"]), int(row["wrap"])): int(row["generator"], 16) for row in rows}
    last = max(smallest.values())
    for degree in range(2 * burst, last.bit_length()):
        yield Pass(degree, min(1 << degree, last - (1 << degree)) // 2, smallest)


def proof_pass(degree: int, length: int, wrap: int) -> Pass:
    return Pass(degree, 1 << min(degree - 1, 63), {(length, wrap): 2 << degree})


def measure(
    options: argparse.Namespace, scan: Pass, begin: int, count: int
) -> tuple[dict[str, Any], list[Event]]:
    """What measure_slice printed, and the events between its two marks."""
    cells = [f"{length}:{wrap}" for length, wrap in scan.open_cells(begin)]
    slice_size = 0 if options.own_slices else count
    words = [options.program, options.method, options.burst, scan.degree, begin, count, slice_size]
    words += cells
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "trace")
        settings = {"PTXSIM_TRACE": str(trace), "PTXSIM_SMS": str(options.multiprocessors)}
        if options.own_slices:
            settings["PTXSIM_MEMORY_BYTES"] = str(H100_BYTES_EACH * options.multiprocessors)
        printed = subprocess.check_output(list(map(str, words)), env=os.environ | settings)
        result = json.loads(printed)
        if not result["stages"]:
            return result, []
        events = [json.loads(line) for line in trace.read_text().splitlines()]
    first, last = (at for at, event in enumerate(events) if event["event"] == "mark")
    return result, events[first + 1 : last]


class Counts:
    """Sums over sample slices, each weighted by how many slices it stands for."""

    def __init__(self) -> None:
        self.candidates = 0.0
        self.kernels: defaultdict[str, Sums] = defaultdict(lambda: defaultdict(float))
        self.stages: defaultdict[str, Sums] = defaultdict(lambda: defaultdict(float))

    def add(self, events: list[Event], weight: float, candidates: int, result: Event) -> None:
        self.candidates += weight * candidates
        for stage in result["stages"]:
            # The two kernels of the wrap test share their code, and so count as one.
            name = "wrap test" if "wrap" in stage["name"] else stage["name"]
            for figure in ("taken", "covered", "sampled", "seconds"):
                self.stages[name][figure] += weight * stage[figure]
        for launch in (event for event in events if event["event"] == "launch"):
            for name in (launch["kernel"], "all"):
                for figure in ("warp_instructions", "wide_instructions", "lane_instructions"):
                    self.kernels[name][figure] += weight * launch[figure]

    def report_instructions(self) -> None:
        print("active lanes, and warp instructions for a candidate")
        for name, sums in self.kernels.items():
            # An operation on 64 bits is one instruction of PTX, and two of the machine.
            instructions = sums["warp_instructions"] + sums["wide_instructions"]
            lanes = sums["lane_instructions"] / sums["warp_instructions"]
            print(f"{lanes:7.1f}{instructions / self.candidates:10.2f}  {name}", flush=True)

    def report_samples(self) -> None:
        print("candidates on a multiprocessor until 99% of faults in a thousand are caught")
        print(f"and millions of samples a second, at {FAST_GPU:.0e} candidates a second")
        for name, sums in self.stages.items():
            if 0 < sums["covered"] < sums["taken"]:
                needed = math.log(100) / SPOILT_SHARE * self.candidates / sums["covered"]
                rate = FAST_GPU * sums["sampled"] / self.candidates / 1e6
                print(f"{needed:9.2g}{rate:8.2f}  {name}", flush=True)

    def report_rechecks(self) -> None:
        print("nanoseconds in which this CPU rechecks a sample")
        for name, sums in self.stages.items():
            if sums["sampled"] > 0:
                print(f"{1e9 * sums['seconds'] / sums['sampled']:17.0f}  {name}", flush=True)


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="measure_slice")
    parser.add_argument("burst", type=int)
    job = parser.add_mutually_exclusive_group(required=True)
    job.add_argument("--catalogue", type=Path, help="data/catalogue, for guards 17..100")
    job.add_argument("--proof", type=int, nargs=3, metavar=("DEGREE", "LENGTH", "WRAP"))
    parser.add_argument("--method", choices=["lattice", "gray"], default="lattice")
    parser.add_argument("--slice-bits", type=int, default=22)
    parser.add_argument(
        "--own-slices",
        action="store_true",
        help="let the filter cut each sample into slices, and report on its sampled decisions",
    )
    parser.add_argument("--samples", type=int, default=2, help="for each pass")
    parser.add_argument("--multiprocessors", type=int, default=4, help="of the simulated device")
    return parser.parse_args()


def main() -> None:
    options = read_options()
    if options.proof:
        passes = [proof_pass(*options.proof)]
    else:
        passes = list(table_passes(options.catalogue, options.burst))
    counts = Counts()
    for scan in passes:
        count = min(scan.end, 1 << options.slice_bits)
        for sample in range(options.samples):
            # Round fractions would give sparse generators, which are not typical.
            fraction = (sample + GOLDEN * (sample + scan.degree) % 1) / options.samples
            begin = int((scan.end - count) * fraction) // 32 * 32
            result, events = measure(options, scan, begin, count)
            if events:
                print(f"degree {scan.degree} from {begin}: {result['survivors']} survivors")
                counts.add(events, scan.end / count / options.samples, count, result)
    if not counts.kernels:
        raise SystemExit("a bound rules out every cell, so no kernel ran")
    counts.report_instructions()
    if options.own_slices:
        counts.report_samples()
    else:
        # One multiprocessor's own samples are too few to time.
        counts.report_rechecks()


if __name__ == "__main__":
    main()
