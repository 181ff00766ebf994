"""Every kind of solve that the service offers. Each entry of `OPERATIONS` becomes a POST route."""

from typing import Any

from app.operations.best_capacity import BEST_CAPACITY
from app.operations.bins import BINS
from app.operations.knapsack import KNAPSACK
from app.operations.operation import Answer, Format, Operation
from app.operations.strip import STRIP

OPERATIONS: tuple[Operation[Any], ...] = (KNAPSACK, BEST_CAPACITY, BINS, STRIP)

__all__ = ["BEST_CAPACITY", "BINS", "KNAPSACK", "OPERATIONS", "STRIP", "Answer", "Format", "Operation"]
