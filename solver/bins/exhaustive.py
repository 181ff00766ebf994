"""A complete search for small orders, where the LP bound is weakest and a shortage of stock is hardest to prove.

Some bin holds the longest piece that is left, and may be taken to have no room for any other. Under a certificate, a
plan costs the bound plus its bins' reduced costs, none of them negative; that prunes most patterns.
"""

from collections.abc import Iterator
from contextlib import suppress

from solver.bins.bounds import Certificate
from solver.bins.incumbent import Incumbent
from solver.bins.order import UNLIMITED, Contents, Cut
from solver.stop import Stop, check

MOST_PIECES = 60


class _OutOfSteps(Exception):
    pass


def search(incumbent: Incumbent, certificate: Certificate, steps: int, stop: Stop) -> None:
    """Prove the optimum, or that there is no complete plan, unless that takes more than `steps` steps."""
    with suppress(_OutOfSteps):
        _Search(incumbent, certificate, steps, stop).pack([], 0, 0)
        incumbent.tighten(None if incumbent.unplaced else incumbent.cost)


class _Search:
    """Values and reduced costs are multiplied by the denominator of the certificate's factor, to be integers."""

    def __init__(self, incumbent: Incumbent, certificate: Certificate, steps: int, stop: Stop) -> None:
        self._incumbent, self._steps, self._stop = incumbent, steps, stop
        order = self._order = incumbent.order
        top, self._unit = certificate.factor.as_integer_ratio()
        self._bound = int((certificate.bound or 0) * self._unit)
        self._values = [top * value for value in certificate.values]
        self._worth = [max(c * self._unit, top * held) for c, held in zip(order.costs, certificate.holds, strict=True)]
        self._sizes, self._demands, self._limits = order.sizes.tolist(), order.demands.tolist(), order.limits.tolist()
        rates = [-(-value // size) for value, size in zip(self._values, self._sizes, strict=True)]
        self._rates = [max(rates[kind:], default=0) for kind in range(len(rates) + 1)]
        self._cheapest: dict[tuple[int, ...], int] = {}

    def pack(self, cuts: list[Cut], cost: int, reduced: int) -> None:
        incumbent, demands, limits = self._incumbent, self._demands, self._limits
        longest = next((kind for kind, demand in enumerate(demands) if demand), None)
        if longest is None:
            incumbent.offer(cuts, "exhaustive")
            return
        state = (*demands, *limits)
        if self._cheapest.get(state, cost + 1) <= cost:
            return
        self._cheapest[state] = cost
        for stock, capacity in enumerate(self._order.capacities.tolist()):
            self._spend()
            price = cost + self._order.costs[stock]
            if (
                not limits[stock]
                or capacity < self._sizes[longest]
                or (not incumbent.unplaced and price >= incumbent.cost)
            ):
                continue
            allowance = (incumbent.cost - 1) * self._unit - self._bound - reduced
            needed = 0 if incumbent.unplaced else self._worth[stock] - allowance
            for value, contents in sorted(self._patterns(longest, capacity, needed, capacity + 1, 1), reverse=True):
                self._shift(stock, contents, -1)
                self.pack([*cuts, Cut(stock, 1, contents)], price, reduced + self._worth[stock] - value)
                self._shift(stock, contents, 1)

    def _shift(self, stock: int, contents: Contents, sign: int) -> None:
        self._limits[stock] += sign if self._limits[stock] != UNLIMITED else 0
        for kind, copies in contents:
            self._demands[kind] += sign * copies

    def _patterns(self, kind: int, room: int, needed: int, left_out: int, least: int) -> Iterator[tuple[int, Contents]]:
        """The fillings from `kind` on that are worth `needed` and leave less room than any piece that is left out."""
        self._spend()
        sizes, demands = self._sizes, self._demands
        while kind < len(sizes) and (sizes[kind] > room or not demands[kind]):
            kind += 1
        if room * self._rates[kind] < needed:
            return
        if kind == len(sizes):
            if room < left_out:
                yield 0, ()
            return
        for copies in range(min(demands[kind], room // sizes[kind]), least - 1, -1):
            gain, shortest = copies * self._values[kind], sizes[kind] if copies < demands[kind] else left_out
            for value, rest in self._patterns(kind + 1, room - copies * sizes[kind], needed - gain, shortest, 0):
                yield gain + value, ((kind, copies), *rest) if copies else rest

    def _spend(self) -> None:
        self._steps -= 1
        if self._steps < 0:
            raise _OutOfSteps
        if self._steps % 512 == 0:
            check(self._stop)
