"""Orders whose optimum is known by construction, beside first-fit decreasing, and very large orders over HTTP."""

import json
import time
from collections import Counter

import numpy as np

from benchmarks import report
from benchmarks.options import Options
from benchmarks.server import serving
from solver import Bin, Stop, pack_bins

# Bars, pieces in each, their length, and the share of it that the cutting leaves as waste.
PLANTED = (
    (20, 3, 1000, 0.0),
    (80, 3, 1000, 0.0),
    (160, 3, 1000, 0.0),
    (50, 4, 100_000, 0.002),
    (60, 6, 6000, 0.001),
    (400, 3, 12_000, 0.001),
)
# The range of the lengths, as shares of the bar.
RANGES = ((0.001, 1.0), (0.2, 0.5), (0.25, 0.5), (0.1, 0.4), (0.3, 0.7))
BAR = 10**6


def _planted(bars: int, pieces: int, length: int, waste: float, seed: int) -> Counter[int]:
    """Less than one bar is wasted in all, so `bars` is the optimum."""
    parts = np.random.default_rng(seed).integers(length * 3 // (4 * pieces), length * 9 // (8 * pieces), (bars, pieces))
    parts[:, -1] = int(length * (1 - waste)) - parts[:, :-1].sum(axis=1)
    return Counter(parts.ravel().tolist())


def _known_optima(seeds: int) -> None:
    rows, worst = [], 0
    for bars, pieces, length, waste in PLANTED:
        first_fit, over, seconds = list[int](), list[int](), list[float]()
        for seed in range(seeds):
            order = _planted(bars, pieces, length, waste, seed)
            for limit, excess in ((0, first_fit), (2, over)):
                plan = pack_bins(list(order), [Bin(length)], counts=list(order.values()), epsilon=0, stop=Stop(limit))
                excess.append(plan.bins_used - bars)
            seconds.append(plan.seconds)
        worst = max(worst, *over)
        name = f"{bars} bars of {length:,}, {pieces} pieces each"
        figures = [report.figure(float(np.mean(first_fit))), f"{over.count(0)} of {seeds}", str(max(over))]
        rows.append([name, *figures, report.duration(float(np.median(seconds)))])
    report.table(["Order", "First-fit decreasing, bars over", "Optimal", "Most bars over", "Median time"], rows)
    report.at_most("bars over the optimum at `time_limit: 2`", worst, 2)


def _large_orders(lengths: int) -> None:
    rows, unproven = [], 0
    with serving() as server:
        for low, high in RANGES:
            rng = np.random.default_rng(1)
            sizes = int(low * BAR) + rng.choice(int((high - low) * BAR), lengths, replace=False)
            counts = 1 + rng.multinomial(9 * lengths, np.full(lengths, 1 / lengths))
            items = [{"size": size, "count": n} for size, n in zip(sizes.tolist(), counts.tolist(), strict=True)]
            body = json.dumps({"bins": [{"size": BAR}], "items": items, "epsilon": 0.01}).encode()
            started = time.perf_counter()
            answer = json.loads(server.call("/pack/bins", body))
            seconds = report.duration(time.perf_counter() - started)
            unproven += answer["status"] not in ("optimal", "within_epsilon")
            rows.append([f"{low:g} to {high:g}", answer["status"], f"{answer['gap']:.2%}", seconds])
        peak = server.peak_bytes() or 0
    report.note(f"{10 * lengths:,} pieces of {lengths:,} lengths at ε = 0.01, over HTTP:")
    report.table(["Lengths, in bars", "Status", "Gap", "Request"], rows)
    report.at_most("large orders without a proof", unproven, 0)
    report.at_most("the server's peak RSS in MB", peak / 1e6, 1000)


def run(options: Options) -> None:
    _known_optima(1 if options.quick else 4)
    _large_orders(500 if options.quick else 10_000)
