"""The exceptions that the solvers raise."""


class SolverError(Exception):
    """Base of every exception of this package."""


class InvalidProblem(SolverError, ValueError):
    """The input has no answer. `field` names the argument, and `index` the entry of it where it is a list."""

    def __init__(self, field: str, reason: str, index: int | None = None) -> None:
        super().__init__(field, reason, index)
        self.field = field
        self.reason = reason
        self.index = index

    def __str__(self) -> str:
        place = self.field if self.index is None else f"{self.field}[{self.index}]"
        return f"{place}: {self.reason}"


class VerificationFailed(SolverError):
    """An answer failed the exact check that precedes every return. This is a fault of the solver, not of the input."""
