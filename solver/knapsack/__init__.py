"""The unbounded knapsack problem."""

from solver.knapsack.best_capacity import solve_best_capacity
from solver.knapsack.entry import solve
from solver.knapsack.result import Block, CapacitySolution, Choice, Solution

__all__ = ["Block", "CapacitySolution", "Choice", "Solution", "solve", "solve_best_capacity"]
