"""A knapsack problem in the caller's own numbers, checked."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.errors import InvalidProblem
from solver.jit import Ints, kernel
from solver.numbers import Column, Exact, Numbers, exact


class Problem(NamedTuple):
    """`usable` lists the items that fit and have a positive profit. No other item is ever chosen."""

    sizes: Column
    profits: Column
    capacity: Exact
    usable: Ints


def read_problem(sizes: Numbers, profits: Numbers, capacity: object) -> Problem:
    size_column, profit_column = Column.of(sizes, "sizes"), Column.of(profits, "profits")
    room = exact(capacity, "capacity")
    if room < 0:
        raise InvalidProblem("capacity", "must not be negative")
    if len(size_column) != len(profit_column):
        raise InvalidProblem("profits", f"has {len(profit_column)} entries, but there are {len(size_column)} sizes")
    usable, fault = usable_items(size_column.digits, profit_column.digits, size_column.at_most(room))
    if fault >= 0:
        unbounded = "a size of 0 with a positive profit makes the profit unbounded"
        raise InvalidProblem("sizes", "must not be negative" if size_column[fault] < 0 else unbounded, fault)
    return Problem(size_column, profit_column, room, usable)


@kernel
def usable_items(size_digits: Ints, profit_digits: Ints, fits: NDArray[np.bool_]) -> tuple[Ints, int]:
    """Return the usable items, and the first item with an impossible size or -1."""
    usable = np.empty(len(fits), np.int64)
    found = 0
    for item in range(len(fits)):
        gains = profit_digits[item] > 0
        if size_digits[item] < 0 or (size_digits[item] == 0 and gains):
            return usable[:0], item
        usable[found] = item
        found += int(gains and fits[item])
    return usable[:found], -1
