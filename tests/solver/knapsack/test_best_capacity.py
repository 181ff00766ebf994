import random
from decimal import Decimal
from fractions import Fraction

import pytest

from solver import InvalidProblem, Stop, solve_best_capacity
from tests import naive
from tests.solver.knapsack.support import check_structure, close_race, widened


def check(found, sizes, profits, capacities, epsilon, optimum):
    assert found.capacity in capacities
    assert sum(sizes[c.item] * c.copies for c in found.items) == found.size <= found.capacity
    assert sum(profits[c.item] * c.copies for c in found.items) == found.profit
    score = Fraction(found.profit) / Fraction(found.capacity)
    assert 0 <= Fraction(found.score) - score <= score / 10**18
    assert score <= optimum <= found.upper_bound
    if found.status != "time_limit":
        assert score >= (1 - naive.fraction(epsilon)) * optimum
        assert found.status == ("optimal" if found.gap == 0 else "within_epsilon")


@pytest.mark.parametrize(("method", "epsilon"), [("auto", 0), ("auto", 0.001), ("auto", 0.05), ("fptas", 0.02)])
@pytest.mark.parametrize("seed", range(60))
def test_the_best_of_many_capacities(seed, method, epsilon):
    sizes, profits, capacity = close_race(seed, count=400 if seed % 10 == 0 else 6, capacity=900)
    profits, rng = widened(profits, seed), random.Random(seed)
    capacities = rng.sample(range(1, capacity + 1), rng.choice([1, 4, 40]))
    optima = naive.optima(sizes, profits, capacity)
    optimum = max(Fraction(optima[room], room) for room in capacities)
    found = solve_best_capacity(sizes, profits, capacities, epsilon=epsilon, method=method)
    check(found, sizes, profits, capacities, epsilon, optimum)
    if method == "fptas":
        check_structure(found)
    hurried = solve_best_capacity(sizes, profits, capacities, epsilon=epsilon, method=method, stop=Stop(0))
    check(hurried, sizes, profits, capacities, epsilon, optimum)


@pytest.mark.parametrize("seed", range(30))
def test_capacities_between_the_multiples_of_the_sizes(seed):
    rng = random.Random(seed)
    sizes = [10 * rng.randrange(2, 12) for _ in range(3)]
    profits, capacities = [size + rng.randrange(3) for size in sizes], rng.sample(range(1, 200), 12)
    optima = naive.optima(sizes, profits, 200)
    optimum = max(Fraction(optima[room], room) for room in capacities)
    check(solve_best_capacity(sizes, profits, capacities, epsilon=0), sizes, profits, capacities, 0, optimum)


def test_sizes_of_many_digits():
    found = solve_best_capacity([Decimal("0.50000000000000000001"), 0.3], [10, 4], [1, 0.6, 0.9], epsilon=0)
    assert (found.status, found.capacity, found.profit) == ("optimal", Decimal("0.6"), 10)


def test_nothing_fits():
    found = solve_best_capacity([9], [1], [2, 3])
    assert (found.status, found.score, found.items) == ("optimal", 0, ())


@pytest.mark.parametrize(("capacities", "place"), [([], "capacities: "), ([3, 0], r"capacities\[1\]")])
def test_capacities_must_be_positive(capacities, place):
    with pytest.raises(InvalidProblem, match=place):
        solve_best_capacity([1], [1], capacities)
