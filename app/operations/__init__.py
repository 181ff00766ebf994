"""Every kind of solve that the service offers. Each entry of `OPERATIONS` becomes a POST route."""

from typing import Any

from app.operations.knapsack import KNAPSACK
from app.operations.operation import Answer, Operation

OPERATIONS: tuple[Operation[Any], ...] = (KNAPSACK,)

__all__ = ["KNAPSACK", "OPERATIONS", "Answer", "Operation"]
