"""Sums the simulator's counts, and turns them into a MODEL of an RTX 4090's time.

The counts are measured. The model has never been checked against a GPU.
"""

from collections import defaultdict
from typing import Any

Event = dict[str, Any]
Sums = defaultdict[str, float]

MULTIPROCESSORS = 128
CLOCK = 2.5e9
WARP_SLOTS = MULTIPROCESSORS * CLOCK * 2  # A second: 64 integer lanes are two warps.
MEMORY_RATE = 1e12  # Each launch is taken to find nothing in the L2 cache.
CLOCKS_PER_LONE_INSTRUCTION = 3  # A guess, for a warp with no others to hide behind.
# Each of a multiprocessor's four schedulers can issue every second clock. With fewer warps than
# this, they wait.
BUSY_WARPS = 4 * CLOCKS_PER_LONE_INSTRUCTION / 2
LAUNCH = 4e-6
WAIT = 10e-6
SECTOR_BYTES = 32
LARGEST_SLICE = 1 << 28  # CudaLimits::candidates


def new_sums() -> Sums:
    return defaultdict(float)


class Tally:
    """Sums over sample slices, each weighted by how many slices it stands for."""

    def __init__(self, simulated_multiprocessors: int, slots_per_instruction: float) -> None:
        self.scale = MULTIPROCESSORS / simulated_multiprocessors
        self.slots_per_instruction = slots_per_instruction
        self.whole = new_sums()
        self.kernels: defaultdict[str, Sums] = defaultdict(new_sums)

    def add(self, events: list[Event], weight: float, candidates: int, cpu_seconds: float) -> None:
        # The whole device runs `scale` such slices side by side, and pays once for a launch.
        fixed_share = candidates / min(candidates * self.scale, LARGEST_SLICE)
        self.whole["candidates"] += weight * candidates
        self.whole["cpu_seconds"] += weight * cpu_seconds
        self.whole["slices"] += weight
        for event in events:
            kind = event["event"]
            self.whole[kind] += weight
            if kind in ("launch", "fill", "copy on device"):
                self.whole["launching"] += weight * fixed_share * LAUNCH
            if kind == "synchronize":
                self.whole["waiting"] += weight * fixed_share * WAIT
            if kind == "launch":
                self.add_launch(event, weight, fixed_share)

    def add_launch(self, launch: Event, weight: float, fixed_share: float) -> None:
        sectors = launch["distinct_sectors_read"] + launch["distinct_sectors_written"]
        # An operation on 64 bits is one instruction of PTX, and two of the machine.
        instructions = launch["warp_instructions"] + launch["wide_instructions"]
        warps_each = launch["threads"] / 32 * self.scale / MULTIPROCESSORS
        filled = min(1.0, warps_each / BUSY_WARPS)
        issue = instructions * self.slots_per_instruction / WARP_SLOTS
        memory = SECTOR_BYTES * sectors / MEMORY_RATE
        tail = fixed_share * launch["longest_warp"] * CLOCKS_PER_LONE_INSTRUCTION / CLOCK
        figures = {
            "launches": 1,
            "instructions": instructions,
            "warp_instructions": launch["warp_instructions"],
            "lane_instructions": launch["lane_instructions"],
            "bytes": launch["bytes_read"] + launch["bytes_written"],
            "cached_bytes": SECTOR_BYTES * sectors,
            "warps": instructions * warps_each,
            "issue": issue,
            "time": max(issue / filled, memory, tail),
        }
        for sums in (self.whole, self.kernels[launch["kernel"]]):
            for name, value in figures.items():
                sums[name] += weight * value

    def report(self, title: str) -> None:
        whole = self.whole
        candidates, slices = whole["candidates"], whole["slices"]
        print(f"\n{title}: {candidates:.3g} candidates")
        print("launches  warps  lanes  instructions  bytes asked  with a perfect cache")
        print(" a slice  an SM  of 32  ---------------- a candidate ------------------")
        ordered = sorted(self.kernels.items(), key=lambda item: -item[1]["time"])
        for name, sums in [*ordered, ("all", whole)]:
            print(
                f"{sums['launches'] / slices:8.1f}"
                f"{sums['warps'] / sums['instructions']:7.1f}"
                f"{sums['lane_instructions'] / sums['warp_instructions']:7.1f}"
                f"{sums['instructions'] / candidates:14.2f}"
                f"{sums['bytes'] / candidates:13.1f}"
                f"{sums['cached_bytes'] / candidates:22.1f}  {name}"
            )
        print(f"waits by the host: {whole['synchronize'] / slices:.1f} a batch")
        modelled = whole["time"] + whole["launching"] + whole["waiting"]
        print(
            f"MODEL, candidates a second: {candidates / modelled:.2e} on one stream, "
            f"{candidates / whole['issue']:.2e} if only instructions counted"
        )
        print(f"measured on one core here: {candidates / whole['cpu_seconds']:.2e}", flush=True)
