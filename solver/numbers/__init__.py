"""Exact decimal numbers, one at a time and packed into columns."""

from solver.numbers.column import Column, Numbers
from solver.numbers.exact import Exact, Number, exact, join, split, total

__all__ = ["Column", "Exact", "Number", "Numbers", "exact", "join", "split", "total"]
