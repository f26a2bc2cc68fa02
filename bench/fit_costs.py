"""Fits the tables of host/filters/device_costs.h to the lines that cost_samples prints.

Usage: cost_samples | python3 bench/fit_costs.py
"""

import statistics
import sys
from collections import defaultdict

Sample = tuple[float, list[float]]
TERMS = 3
STAGES = ["1", "2"]  # The two walls, as ReachStage numbers them.


def predicted(costs: list[float], terms: list[float]) -> float:
    return sum(cost * term for cost, term in zip(costs, terms, strict=True))


def fit(samples: list[Sample]) -> list[float]:
    """The costs, none negative, with the least sum of squared relative errors."""
    rows = [[term / measured for term in terms] for measured, terms in samples]
    costs = [0.0] * TERMS
    for turn in range(2000 * TERMS):
        at = turn % TERMS
        if weight := sum(row[at] ** 2 for row in rows):
            change = sum(row[at] * (1 - predicted(costs, row)) for row in rows) / weight
            costs[at] = max(costs[at] + change, 0)
    return costs


def main() -> None:
    samples: dict[str, dict[str, list[Sample]]] = defaultdict(lambda: defaultdict(list))
    for line in sys.stdin:
        device, stage, measured, *terms = line.split()
        samples[device][stage].append((float(measured), [float(term) for term in terms]))
    if not samples:
        raise SystemExit(__doc__)
    for device, by_stage in samples.items():
        fits = [fit(by_stage[stage]) for stage in STAGES]
        errors = [
            abs(predicted(costs, terms) / measured - 1)
            for costs, stage in zip(fits, STAGES, strict=True)
            for measured, terms in by_stage[stage]
        ]
        unit = 6 * (fits[0][0] + 14 * fits[0][1])
        table = ", ".join(
            "{" + ", ".join(f"{cost / unit:.3g}" for cost in costs) + "}" for costs in fits
        )
        print(f"// {len(errors)} samples; the median error is {statistics.median(errors):.0%}.")
        print(f"inline constexpr DeviceCosts {device}_costs = {{{table}}};")


if __name__ == "__main__":
    main()
