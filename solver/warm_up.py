"""Compilation ahead of the first real solve."""

from solver.knapsack.warm_up import warm_up_knapsack
from solver.strip.warm_up import warm_up_strip


def warm_up() -> None:
    """Compile every kernel, or load it from the cache. Compiling cannot be stopped, so call this before timed work."""
    warm_up_knapsack()
    warm_up_strip()  # and bin packing, on which it builds
