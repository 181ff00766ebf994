"""Compilation ahead of the first real solve."""

from solver.knapsack import solve


def warm_up() -> None:
    """Compile every kernel, or load it from the cache, by solving small problems that reach them all."""
    sizes = [*range(2000, 9000, 7), 3]
    profits = [size - 500 for size in sizes[:-1]] + [1]
    solve(sizes, profits, 100_003, epsilon=0.05, method="fptas")
    solve(sizes, profits, 100_003, epsilon=0.0001)
    solve([1 / 3, 1e-30, 1 / 7000], [1.5, 1e-30, 1e-9], 1)
