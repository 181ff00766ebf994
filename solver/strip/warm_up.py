"""A small problem that reaches every kernel of strip packing."""

from solver.bins.warm_up import warm_up_bins
from solver.strip.entry import pack_strip


def warm_up_strip() -> None:
    warm_up_bins()
    # No packing reaches the bound of these, so the search runs until it stalls.
    pack_strip([3, 2], [2, 3.5], 6, counts=[1, 2])
