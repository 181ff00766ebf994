"""A problem in the form that kernels work on: int64 sizes, and profits both as exact integers and as floats.

Sizes and profits are counted in the largest units that keep them whole. Kernels steer by the float profits, and each
test that discards something leaves room for `ROUNDING`. Values and bounds are Python integers in profit units.
"""

import math
from dataclasses import dataclass

import numpy as np

from solver.jit import Floats, Ints, kernel
from solver.knapsack.problem import Problem
from solver.numbers import Column, Exact, join, split
from solver.numbers.column import leading_digits
from solver.numbers.grid import divide_by_gcd, exponent_range, floor_to_grid, to_floats

# Bounds the relative error of a short float expression over sizes and profits: 32 roundings.
ROUNDING = 2.0**-48


@dataclass(slots=True)
class Instance:
    """Item i is item origin[i] of the problem. It fits, and its profit is positive."""

    capacity: int  # below 10^18
    sizes: Ints
    profits: Floats  # in units of 10^shift profit units, which keeps every total below 10^18
    shift: int
    exact_profits: Column
    profit_unit: tuple[int, int]  # digits and exponent
    origin: Ints
    best: int  # the most efficient item, up to ROUNDING
    rivalled: bool  # whether another item may be more efficient still

    @property
    def rate(self) -> float:
        """A float profit per size that no item exceeds (r)."""
        return float(self.profits.item(self.best) / self.sizes.item(self.best) * (1 + ROUNDING))

    def profit(self, item: int) -> int:
        return int(self.exact_profits[item])

    def as_float(self, value: int) -> float:
        """`value` on the scale of `profits`."""
        return float(value / 10**self.shift)

    def as_bound(self, bound: float) -> int:
        """The bound in profit units that a float bound proves, given that it is accurate up to ROUNDING."""
        top, bottom = (bound * (1 + ROUNDING)).as_integer_ratio()
        return int(top * 10**self.shift // bottom)

    def as_written(self, value: int) -> Exact:
        """`value` in the caller's units."""
        return join(value * self.profit_unit[0], self.profit_unit[1])


def scale(problem: Problem) -> Instance | None:
    """Convert a problem that has usable items. None if the capacity needs more than 18 digits on the sizes' grid."""
    sizes, usable = problem.sizes, problem.usable
    grid, _ = exponent_range(sizes.exponents, usable)
    room, room_exponent = leading_digits(problem.capacity)
    if grid < room_exponent or (sizes.long and np.isin(list(sizes.long), usable).any()):
        return None
    whole_sizes = np.empty(len(usable), np.int64)
    floor_to_grid(sizes.digits, sizes.exponents, usable, grid, whole_sizes)
    capacity = room // 10 ** (grid - room_exponent) // int(divide_by_gcd(whole_sizes))
    exact_profits, unit, highest = _whole_profits(problem.profits, usable)
    profits = to_floats(exact_profits.digits, exact_profits.exponents, highest)
    best, rivalled = _most_efficient(whole_sizes, profits)
    magnitude = highest + math.floor(math.log10(profits.item(best) / whole_sizes.item(best) * capacity))
    shift = max(0, magnitude - 16)
    if shift != highest:
        profits = to_floats(exact_profits.digits, exact_profits.exponents, shift)
    return Instance(capacity, whole_sizes, profits, shift, exact_profits, unit, usable, best, rivalled)


def _whole_profits(profits: Column, usable: Ints) -> tuple[Column, tuple[int, int], int]:
    """Return the usable profits as integers, their unit, and the highest exponent among those integers."""
    grid, highest = map(int, exponent_range(profits.exponents, usable))
    long = {}
    if profits.long:
        places = np.flatnonzero(np.isin(usable, list(profits.long))).tolist()
        long = {place: split(profits.long[usable.item(place)]) for place in places}
        grid = min([grid, *(exponent for _, exponent in long.values())])
    whole = np.empty(len(usable), np.int64)
    if not long and floor_to_grid(profits.digits, profits.exponents, usable, grid, whole):
        return Column(whole, np.zeros(len(usable), np.int64), {}), (int(divide_by_gcd(whole)), grid), 0
    whole_long = {place: join(digits, exponent - grid) for place, (digits, exponent) in long.items()}
    return Column(profits.digits[usable], profits.exponents[usable] - grid, whole_long), (1, grid), highest - grid


@kernel
def _most_efficient(sizes: Ints, profits: Floats) -> tuple[int, bool]:
    """Return the smallest item of the highest float efficiency, and whether another comes within ROUNDING of it."""
    best, highest, second = 0, -1.0, -1.0
    for item in range(len(sizes)):
        efficiency = profits[item] / sizes[item]
        if efficiency > highest or (efficiency == highest and sizes[item] < sizes[best]):
            best, highest, second = item, efficiency, highest
        elif efficiency > second:
            second = efficiency
    return best, second >= highest * (1 - ROUNDING)
