"""Unbounded knapsack with exactly feasible answers and proven bounds. The names below are the public interface."""

from solver.errors import InvalidProblem, SolverError
from solver.knapsack import Block, Choice, Solution, solve
from solver.memory import DEFAULT_MEMORY_LIMIT
from solver.numbers import Column
from solver.stop import Progress, Stop
from solver.warm_up import warm_up

__all__ = [
    "DEFAULT_MEMORY_LIMIT",
    "Block",
    "Choice",
    "Column",
    "InvalidProblem",
    "Progress",
    "Solution",
    "SolverError",
    "Stop",
    "solve",
    "warm_up",
]
