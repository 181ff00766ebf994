import math
from decimal import Decimal

import pytest

from solver import Stop
from solver.status import judge


@pytest.mark.parametrize(
    ("value", "bound", "status"),
    [
        (1000, 1000, "optimal"),
        (999, 1000, "within_epsilon"),
        (1001, 1000, "within_epsilon"),
        (Decimal("998.99999999999999999999"), 1000, "feasible"),
        (1, 0, "feasible"),
    ],
)
def test_epsilon_is_compared_exactly(value, bound, status):
    assert judge(value, bound, Decimal("0.001"), Stop(), "stalled")[0] == status


def test_the_gap_is_infinite_only_where_the_bound_is_zero():
    assert judge(1, 0, 0, Stop(), "")[1] == math.inf
    assert 1e300 < judge(10**400, Decimal("1e-400"), 0, Stop(), "")[1] < math.inf
