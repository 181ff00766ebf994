"""Varied solves for tests that need a process of their own."""

import numpy as np

from solver import Stop, solve
from tests.solver.knapsack.support import close_race, every_level, unprovable, widened


def run_small():
    values = []
    for seed in range(24):
        sizes, profits, capacity = close_race(seed, capacity=300)
        for options in ({"epsilon": 0}, {"epsilon": 0, "memory_limit": 2**20}, {"epsilon": 0.25, "method": "fptas"}):
            values.append(solve(sizes, widened(profits, seed), capacity, **options).profit)
    return values


def run():
    run_small()
    for seed in range(40):
        sizes, profits, capacity = close_race(seed, count=900, capacity=10 ** (4 + seed % 5))
        solve(np.array(sizes), widened(profits, seed), capacity * 7 ** (seed % 3), epsilon=0, stop=Stop(0.03))
        solve([size / 7 for size in sizes], profits, capacity, stop=Stop(0.03))
    solve(*every_level(), epsilon=0.02)
    solve(*every_level(40_000))
    for problem in (every_level(), unprovable()):
        solve(*problem, epsilon=0, stop=Stop(0.2))
        solve(*problem, epsilon=0.01, method="fptas")
