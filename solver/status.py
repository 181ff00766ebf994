"""What an answer may claim, decided in one place from its value and its bound."""

from typing import Literal

from solver.errors import InvalidProblem
from solver.numbers import Exact, exact
from solver.stop import Stop

Status = Literal["optimal", "within_epsilon", "time_limit", "feasible"]


def read_epsilon(value: object) -> Exact:
    epsilon = exact(value, "epsilon")
    if not 0 <= epsilon < 1:
        raise InvalidProblem("epsilon", "must be at least 0 and below 1")
    return epsilon


def judge(value: Exact, bound: Exact, epsilon: Exact, stop: Stop, why_short: str) -> tuple[Status, float, str | None]:
    """Return (status, gap, message) for a bound that is positive or equals the value.

    The gap |value − bound| / bound is compared with ε exactly. `why_short` is the message for a search that ended by
    itself without a proof.
    """
    if value == bound:
        return "optimal", 0.0, None
    value_top, value_bottom = value.as_integer_ratio()
    bound_top, bound_bottom = bound.as_integer_ratio()
    epsilon_top, epsilon_bottom = epsilon.as_integer_ratio()
    gap_top, gap_bottom = abs(value_top * bound_bottom - bound_top * value_bottom), bound_top * value_bottom
    gap = gap_top / gap_bottom
    if gap_top * epsilon_bottom <= epsilon_top * gap_bottom:
        return "within_epsilon", gap, None
    if stop.cancelled:
        return "feasible", gap, "The solve was cancelled before a bound proved epsilon."
    if stop.due:
        return "time_limit", gap, None
    return "feasible", gap, why_short
