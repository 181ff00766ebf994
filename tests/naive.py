"""Slow, obvious oracles. Nothing here imports the code under test."""

from fractions import Fraction
from functools import cache


def optima(sizes, profits, capacity):
    """The optimum for every whole capacity up to `capacity`."""
    best = [0] * (capacity + 1)
    for size, profit in zip(sizes, profits, strict=True):
        for room in range(size, capacity + 1):
            best[room] = max(best[room], best[room - size] + profit)
    return best


def optimum(sizes, profits, capacity):
    return optima(sizes, profits, capacity)[-1]


def fraction(number):
    """A number as it was written."""
    return Fraction(str(number))


def enumerated_optimum(sizes, profits, capacity):
    """Try every count of every item. The smallest item comes last and simply fills up, so it may be tiny."""
    items = sorted(zip(map(fraction, sizes), map(fraction, profits), strict=True), reverse=True)
    items = [(size, profit) for size, profit in items if profit > 0]

    @cache
    def best(first, room):
        size, profit = items[first]
        if first == len(items) - 1:
            return room // size * profit
        return max(count * profit + best(first + 1, room - count * size) for count in range(room // size + 1))

    return best(0, fraction(capacity)) if items else 0


def undominated(pairs):
    """The (cell, size) pairs that no other pair matches in cell with a size as small, by rising cell."""
    pairs = set(pairs)
    return sorted(p for p in pairs if not any(q != p and q[0] >= p[0] and q[1] <= p[1] for q in pairs))


def smallest_per_cell(pairs):
    smallest = {}
    for cell, size in pairs:
        smallest[cell] = min(size, smallest.get(cell, size))
    return smallest


def joined(left, right, capacity):
    """Every pair of one member from each list that fits."""
    return [(i + j, s + t) for i, s in left for j, t in right if s + t <= capacity]
