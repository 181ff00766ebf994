"""`solve`: check the input, run a method, and verify what it found."""

import time
from functools import partial
from typing import Literal

from solver.errors import InvalidProblem
from solver.knapsack import auto, quick, wide
from solver.knapsack.answer import verified_blocks
from solver.knapsack.bounds import linear_bound
from solver.knapsack.fptas import scheme
from solver.knapsack.fptas.parameters import check_epsilon
from solver.knapsack.incumbent import Incumbent, Listener, Outcome
from solver.knapsack.instance import scale
from solver.knapsack.problem import Problem, read_problem
from solver.knapsack.result import Solution
from solver.memory import DEFAULT_MEMORY_LIMIT
from solver.numbers import Exact, Number, Numbers
from solver.status import judge, read_epsilon
from solver.stop import Progress, Stop

# The only way in which a search ends by itself without a proof.
_TOO_WIDE = "The sizes have more than 18 digits, and the digits beyond decide what fits."


def solve(
    sizes: Numbers,
    profits: Numbers,
    capacity: Number = 1,
    *,
    epsilon: Number = 0.001,
    method: Literal["auto", "fptas"] = "auto",
    stop: Stop | None = None,
    memory_limit: int = DEFAULT_MEMORY_LIMIT,
) -> Solution:
    """Choose any number of copies of each item so that they fit `capacity` and their profit is as high as possible.

    Numbers are exact decimals, and a float means its shortest decimal. The search ends once a bound proves that the
    profit is at least (1 − epsilon) times the optimum, or when `stop` is due; without `stop` it has no time limit.
    `method="fptas"` is one pass of Jansen and Kraft's scheme and nothing else. `memory_limit` is in bytes.

    Raises `InvalidProblem` for input that has no answer.
    """
    started = time.perf_counter()
    stop = stop or Stop()
    tolerance = read_epsilon(epsilon)
    if method == "fptas":
        check_epsilon(tolerance, memory_limit)
    elif method != "auto":
        raise InvalidProblem("method", "must be 'auto' or 'fptas'")
    problem = read_problem(sizes, profits, capacity)
    listener = None
    if report := stop.on_progress:
        listener = lambda outcome: report(Progress(outcome.value, outcome.bound))  # noqa: E731
    outcome = _search(problem, listener, tolerance, method, stop, memory_limit)
    outcome = outcome or _search_wide(problem, listener, tolerance, method, stop, memory_limit)
    items, blocks, size = verified_blocks(problem, outcome)
    status, gap, message = judge(outcome.value, outcome.bound, tolerance, stop, _TOO_WIDE)
    seconds = time.perf_counter() - started
    return Solution(status, outcome.value, size, outcome.bound, gap, items, blocks, outcome.method, seconds, message)


def _search(
    problem: Problem, listener: Listener | None, epsilon: Exact, method: str, stop: Stop, memory_limit: int
) -> Outcome | None:
    """Run the method. None if the sizes are too wide for the kernels."""
    if not len(problem.usable):
        return Outcome([], 0, 0, "greedy")
    if method == "auto" and not stop.due and (outcome := quick.attempt(problem, epsilon, memory_limit)):
        if listener:
            listener(outcome)
        return outcome
    instance = scale(problem)
    if instance is None:
        return None
    incumbent = Incumbent(instance, epsilon, linear_bound(instance), listener)
    if method == "fptas":
        scheme.search(incumbent, stop)
    else:
        auto.search(incumbent, stop, memory_limit)
    return incumbent.outcome()


def _search_wide(
    problem: Problem, listener: Listener | None, epsilon: Exact, method: str, stop: Stop, memory_limit: int
) -> Outcome:
    inner = epsilon if method == "fptas" else wide.tightened(epsilon)  # A pass of `fptas` has room to spare.
    search = partial(_search, epsilon=inner, method=method, stop=stop, memory_limit=memory_limit)
    best = wide.Best(problem, epsilon, listener)
    outcome = wide.search_rounded(problem, search, best)
    return outcome if method == "fptas" else wide.settle(problem, best, epsilon, stop)
