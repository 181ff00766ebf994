"""One call for 100 capacities against a solve for each, both from Python lists."""

from functools import partial

import numpy as np

from benchmarks import report
from benchmarks.families import FAMILIES, generate
from benchmarks.measure import timed
from benchmarks.options import Options
from solver import solve, solve_best_capacity


def run(options: Options) -> None:
    rows, ratios = [], []
    for family in FAMILIES:
        sizes, profits, largest = generate(family, 1000 if options.quick else 10_000)
        capacities = np.random.default_rng(1).integers(largest // 2, largest, 100).tolist()
        together, best = timed(partial(solve_best_capacity, sizes, profits, capacities))
        apart, each = timed(lambda: [solve(sizes, profits, capacity) for capacity in capacities])  # noqa: B023
        if any(one.profit > best.upper_bound * capacity for one, capacity in zip(each, capacities, strict=True)):
            raise SystemExit(f"on {family}, a single solve beats the bound of all")
        ratios.append(apart / together)
        rows.append([family, best.status, report.duration(together), report.duration(apart), report.figure(ratios[-1])])
    report.table(["Family", "Status", "One call", "100 solves", "Ratio"], rows)
    report.at_least("times cheaper than 100 solves, least", min(ratios), 5)
