"""Orders and checks that the bin packing tests share."""

import random
from collections import Counter
from fractions import Fraction

from solver import Bin
from tests.naive import cheapest_cutting, fraction


def small_order(seed):
    """At most eight pieces, with every feature of real orders now and then."""
    rng = random.Random(seed)
    priced, longest = rng.random() < 0.6, rng.randrange(30, 100)
    bins = [
        Bin(size, rng.choice([0, size, rng.randrange(1, 60)]) if priced else None, rng.choice([None, None, 0, 1, 2, 3]))
        for size in [longest, *rng.sample(range(10, longest), rng.randrange(3))]
    ]
    sizes = [rng.randrange(3, longest * 2 // 3) for _ in range(rng.randint(1, 4))]
    return sizes, bins, {"counts": [rng.randrange(3) for _ in sizes], "kerf": rng.choice([0, 2]), "trim": seed % 2}


def brute_force(sizes, bins, options):
    pieces = [size for size, count in zip(sizes, options["counts"], strict=True) for _ in range(count)]
    stock = [(b.size, b.size if b.cost is None else b.cost, b.count) for b in bins]
    return cheapest_cutting(pieces, stock, options["kerf"], options["trim"])


def perfect_order(seed, bars, pieces=3, length=1000):
    """Bars cut up without waste, so that `bars` is the optimum."""
    rng, sizes = random.Random(seed), Counter()
    for _ in range(bars):
        parts = [rng.randrange(length * 3 // (4 * pieces), length * 9 // (8 * pieces)) for _ in range(pieces - 1)]
        sizes.update([*parts, length - sum(parts)])
    return list(sizes), [Bin(length)], {"counts": list(sizes.values())}


def check(plan, sizes, bins, options, epsilon):
    """Assert all that a plan promises, apart from the truth of its bound."""
    kerf, trim = fraction(options.get("kerf", 0)), fraction(options.get("trim", 0))
    cut, used = Counter(dict(plan.unplaced)), Counter()
    for pattern in plan.patterns:
        length = sum((fraction(sizes[item]) + kerf) * copies for item, copies in pattern.items) - kerf
        assert 0 <= pattern.waste == fraction(bins[pattern.bin].size) - trim - length
        assert min(pattern.copies, *(copies for _, copies in pattern.items)) > 0
        used[pattern.bin] += pattern.copies
        cut.update({item: copies * pattern.copies for item, copies in pattern.items})
    assert len({(p.bin, frozenset(p.items)) for p in plan.patterns}) == len(plan.patterns)
    assert cut == Counter(dict(enumerate(options.get("counts") or [1] * len(sizes))))
    assert all(bins[index].count is None or count <= bins[index].count for index, count in used.items())
    prices = [fraction(stock.size if stock.cost is None else stock.cost) for stock in bins]
    assert (plan.cost, plan.bins_used) == (sum(prices[index] * n for index, n in used.items()), used.total())
    cost, bound = Fraction(plan.cost), Fraction(plan.lower_bound)
    assert bound <= cost
    assert plan.gap == (float(cost / bound - 1) if bound else None if cost else 0)
    proven = not plan.unplaced and cost <= (1 + fraction(epsilon)) * bound
    assert (plan.status in ("optimal", "within_epsilon")) == proven
    assert (plan.status == "optimal") == (proven and cost == bound)
    assert (plan.status == "feasible") == (plan.message is not None)
