"""The unbounded knapsack problem."""

from solver.knapsack.entry import solve
from solver.knapsack.result import Block, Choice, Solution

__all__ = ["Block", "Choice", "Solution", "solve"]
