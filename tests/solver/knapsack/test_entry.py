import random
import threading
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from solver import Column, InvalidProblem, Stop, solve
from tests import naive
from tests.solver.knapsack.support import check, check_structure, close_race, every_level, problems, unprovable

PROVEN = ("optimal", "within_epsilon")


@given(problems, st.sampled_from([0.9, 0.25, 0.1, 0.03125, 0.01]))
def test_fptas_proves_epsilon_with_a_structured_solution(problem, epsilon):
    solution = solve(*problem, epsilon=epsilon, method="fptas")
    check(solution, *problem, epsilon, naive.optimum(*problem))
    check_structure(solution)
    assert solution.status in PROVEN


@given(problems, st.sampled_from([0.5, 0.02, 0.001, 0.0001]))
def test_auto_proves_epsilon(problem, epsilon):
    solution = solve(*problem, epsilon=epsilon)
    check(solution, *problem, epsilon, naive.optimum(*problem))
    assert solution.status in PROVEN


@given(problems, st.integers(-25, 25), st.integers(-60, 60), st.sampled_from(["auto", "fptas"]))
def test_the_units_do_not_matter(problem, size_exponent, profit_exponent, method):
    sizes, profits, capacity = problem
    scaled = solve(
        [Decimal(size).scaleb(size_exponent) for size in sizes],
        [Decimal(profit).scaleb(profit_exponent) for profit in profits],
        Decimal(capacity).scaleb(size_exponent),
        epsilon=0.05,
        method=method,
    )
    plain = solve(*problem, epsilon=0.05, method=method)
    assert Fraction(scaled.profit) == plain.profit * Fraction(10) ** profit_exponent
    assert Fraction(scaled.upper_bound) == plain.upper_bound * Fraction(10) ** profit_exponent


@pytest.mark.parametrize("method", ["auto", "fptas"])
@pytest.mark.parametrize("seed", range(40))
def test_profits_of_any_width(seed, method):
    sizes, profits, capacity = close_race(seed)
    rng = random.Random(seed)
    profits = [profit * 10 ** rng.choice([17, 40]) + rng.randrange(10**17) for profit in profits]
    solution = solve(sizes, profits, capacity, epsilon=0.02, method=method)
    check(solution, sizes, profits, capacity, 0.02, naive.optimum(sizes, profits, capacity))
    assert solution.status in PROVEN


def test_floats_mean_their_decimals():
    solution = solve([0.1], [0.03])
    assert (solution.items[0].copies, solution.size, solution.profit) == (10, 1, Decimal("0.3"))


def test_the_decimal_context_of_the_caller_does_not_round_totals():
    with localcontext(prec=3):
        solution = solve([Decimal("0.000123457")], [Decimal("1.23456789")], 1)
    assert solution.profit == Decimal("9998.76534111")


@pytest.mark.parametrize("convert", [tuple, np.array, Column.of, lambda values: np.array(values, np.float32)])
def test_every_kind_of_sequence(convert):
    assert solve(convert([3, 5]), convert([4, 7]), 11).profit == 15


def test_counts_are_never_expanded():
    solution = solve([1, 7], [3, 20], 10**15, method="fptas", epsilon=0.01)
    assert [(choice.item, choice.copies) for choice in solution.items] == [(0, 10**15)]


def test_profits_that_floats_cannot_tell_from_twice_the_greedy_profit():
    half = 4 * 10**17
    problem = [half + 1, half], [10**18 + 9, 10**18 + 6], 2 * half
    solution = solve(*problem, method="fptas", epsilon=0.1)
    check(solution, *problem, 0.1, 2 * 10**18 + 12)
    assert solution.status in PROVEN


@pytest.mark.parametrize(
    ("arguments", "options", "place"),
    [
        (([3, -1], [1, 1], 5), {}, "sizes[1]"),
        (([3, 0], [1, 1], 5), {}, "sizes[1]"),
        (([3, True], [1, 1], 5), {}, "sizes[1]"),
        (([3], [float("nan")], 5), {}, "profits[0]"),
        (([3], ["4"], 5), {}, "profits[0]"),
        (([3], [[4]], 5), {}, "profits[0]"),
        (([3], [Decimal("1e999999999")], 5), {}, "profits[0]"),
        (([3], [1, 2], 5), {}, "profits"),
        ((3, [1], 5), {}, "sizes"),
        (([3], [1], -1), {}, "capacity"),
        (([3], [1], float("inf")), {}, "capacity"),
        (([3], [1], 5), {"epsilon": 1}, "epsilon"),
        (([3], [1], 5), {"epsilon": 0, "method": "fptas"}, "epsilon"),
        (([3], [1], 5), {"method": "fast"}, "method"),
    ],
)
def test_bad_input_is_named(arguments, options, place):
    with pytest.raises(InvalidProblem) as caught:
        solve(*arguments, **options)
    assert str(caught.value).startswith(f"{place}: ")


def test_fptas_names_the_smallest_epsilon_that_fits_the_memory():
    options = {"method": "fptas", "memory_limit": 2**23}
    with pytest.raises(InvalidProblem, match="smallest that fits is") as caught:
        solve([3], [4], 11, epsilon=1e-9, **options)
    smallest = Decimal(caught.value.reason.split()[-1])
    assert solve([3], [4], 11, epsilon=smallest, **options).profit == 12
    with pytest.raises(InvalidProblem):
        solve([3], [4], 11, epsilon=smallest * Decimal("0.999"), **options)


def test_fptas_takes_an_epsilon_of_two_in_ten_thousand_by_default():
    assert solve([3, 5], [4, 7], 11, epsilon=0.0002, method="fptas").profit == 15


@pytest.mark.parametrize("method", ["auto", "fptas"])
def test_a_passed_deadline_still_gives_a_solution_and_a_bound(method):
    problem = [51, 50, 7], [52, 50, 1], 100
    solution = solve(*problem, method=method, stop=Stop(0))
    check(solution, *problem, 0.001, 100)
    assert (solution.status, solution.profit >= 52) == ("time_limit", True)


@given(problems)
def test_an_interrupted_fptas_answer_is_still_structured(problem):
    solution = solve(*problem, method="fptas", epsilon=0.01, stop=Stop(0))
    check(solution, *problem, 0.01, naive.optimum(*problem))
    check_structure(solution)


@pytest.mark.parametrize(("make", "method", "epsilon"), [(unprovable, "auto", 0), (every_level, "fptas", 0.0002)])
def test_another_thread_cancels_a_long_solve(make, method, epsilon):
    problem, stop = make(), Stop()
    timer = threading.Timer(0.1, stop.cancel)
    timer.start()
    solution = solve(*problem, epsilon=epsilon, method=method, stop=stop)
    timer.join()
    check(solution, *problem, epsilon)
    assert "cancelled" in solution.message


@pytest.mark.parametrize("seed", range(30))
def test_progress_only_improves_and_ends_at_the_answer(seed):
    problem, heard = close_race(seed), []
    solution = solve(*problem, stop=Stop(on_progress=heard.append))
    values, bounds = zip(*heard, strict=True)
    assert list(values) == sorted(values)
    assert list(bounds) == sorted(bounds, reverse=True)
    assert heard[-1] == (solution.profit, solution.upper_bound)
