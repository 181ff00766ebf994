"""Compilation ahead of the first real solve."""

from solver.bins.warm_up import warm_up_bins
from solver.knapsack.warm_up import warm_up_knapsack


def warm_up() -> None:
    """Compile every kernel, or load it from the cache. Compiling cannot be stopped, so call this before timed work."""
    warm_up_knapsack()
    warm_up_bins()
