"""Small problems that reach every knapsack kernel."""

from solver.knapsack.bounds import linear_bound
from solver.knapsack.entry import solve
from solver.knapsack.exact.core import survivors
from solver.knapsack.exact.search import ExactSearch
from solver.knapsack.incumbent import Incumbent
from solver.knapsack.instance import scale
from solver.knapsack.problem import read_problem
from solver.memory import DEFAULT_MEMORY_LIMIT
from solver.stop import Stop


def warm_up_knapsack() -> None:
    sizes = [2000 + item * item % 6991 for item in range(1, 600)]
    profits = [size - 500 for size in sizes]
    solve([*sizes, 3], [*profits, 1], 100_003, epsilon=0.05, method="fptas")
    solve(sizes[:2], profits[:2], 100_003, epsilon=0.05, method="fptas")
    solve(sizes, profits, 100_003)
    solve([size + 50_000 for size in sizes], profits, 100_003, epsilon=0.25)
    solve([1 / 3, 1e-30, 1 / 7000], [1.5, 1e-30, 1e-9], 1)
    # In a real solve, the first search to succeed would keep the others from running.
    instance = scale(read_problem(sizes[:9], profits[:9], 100_003))
    assert instance is not None
    for turn in (
        ExactSearch.branch,
        ExactSearch.step_off,
        ExactSearch.count_items,
        ExactSearch.refine_table,
        ExactSearch.relax_residues,
    ):
        incumbent = Incumbent(instance, 0, linear_bound(instance))
        turn(ExactSearch(incumbent, survivors(incumbent), Stop(), DEFAULT_MEMORY_LIMIT), 10**6)
